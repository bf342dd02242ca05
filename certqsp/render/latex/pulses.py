"""A table of pulses, its profile and their model, in LaTeX."""

from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.render.latex.notation import angle, display, listing, paragraph, unit

MODEL = (
    r"With the Pauli matrices $X$, $Y$ and $Z$, a relative amplitude error $\varepsilon$ and a detuning $\delta$ in "
    r"units of the full Rabi frequency, a table of $n$ pulses, with its angles in radians, gives",
    display(r"U = U_n \cdots U_1,"),
    display(r"U_k = \exp\bigl(-i A_k (r_k (1 + \varepsilon)(X\cos\phi_k + Y\sin\phi_k) + (d_k + \delta) Z)/2\bigr)."),
    "Unless the table says otherwise, every amplitude $r_k$ is $1$ and every detuning $d_k$ is $0$.",
)
MEASURES = {
    "transition": r"|U_{10}(x)|^2",
    "fidelity": r"|\mathrm{Tr}(U(0)^\dagger U(x))|^2/4",
}
VARIATIONS = {
    "amplitude": r"$\varepsilon = x$ and $\delta = 0$",
    "detuning": r"$\delta = x$ and $\varepsilon = 0$",
}


def table(pulses: PulseTable, name: str) -> list[str]:
    columns = {"A_k": pulses.areas, r"\phi_k": pulses.phases}
    words = f"the areas $A_k$, {unit(pulses.area_unit)}, and the phases $\\phi_k$, {unit(pulses.phase_unit)}"
    if not pulses.is_plain:
        columns |= {"r_k": pulses.amplitudes, "d_k": pulses.detunings}
        words += ", the amplitudes $r_k$ and the detunings $d_k$; an area is that at amplitude $1$"
    rows = [display(f"{letter} = {listing(column, angle, 'numbers')}") for letter, column in columns.items()]
    return [paragraph(f"Let ${name}$ be the table of pulses, the first applied first, with {words}:"), *rows]


def profile(item: Profile, name: str, table_name: str) -> list[str]:
    product = f"$U(x)$ be the product of the pulses ${table_name}$ at {VARIATIONS[item.variation.name]}"
    lead = paragraph(f"Let {product}, and ${name}$ its {item.measure.words},")
    return [lead, display(f"{name}(x) = {MEASURES[item.measure.name]}.")]
