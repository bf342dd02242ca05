"""A table of pulses, its profile and their model, in LaTeX."""

from gmpy2 import mpq

from certqsp.checker.language.facts import Extreme, Extremes, Range
from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.render.latex.notation import angle, display, listing, number, paragraph, unit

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
    "both": r"$(\varepsilon, \delta) = x$",
}
HADAMARD = r"(X + Z)/\sqrt{2}"


def table(pulses: PulseTable, name: str) -> list[str]:
    columns = {"A_k": pulses.areas, r"\phi_k": pulses.phases}
    words = f"the areas $A_k$, {unit(pulses.area_unit)}, and the phases $\\phi_k$, {unit(pulses.phase_unit)}"
    if not pulses.is_plain:
        columns |= {"r_k": pulses.amplitudes, "d_k": pulses.detunings}
        words += ", the amplitudes $r_k$ and the detunings $d_k$; an area is that at amplitude $1$"
    rows = [display(f"{letter} = {listing(column, angle, 'numbers')}") for letter, column in columns.items()]
    return [paragraph(f"Let ${name}$ be the table of pulses, the first applied first, with {words}:"), *rows]


def profile(item: Profile, name: str, table_name: str, gate_name: str) -> list[str]:
    """`gate_name` is that of a gate that is given as pulses."""
    product = f"$U(x)$ be the product of the pulses ${table_name}$ at {VARIATIONS[item.variation.name]}"
    if item.radii:
        radii = number(item.radii[0]) if len(set(item.radii)) == 1 else listing(item.radii, number, "numbers")
        product += f", with any phases within ${radii}$ of theirs, {unit(item.table.phase_unit)}"
    if item.gate is None:
        lead = paragraph(f"Let {product}, and ${name}$ its {item.measure.words},")
        return [lead, display(f"{name}(x) = {MEASURES[item.measure.name]}.")]
    gate = f"the product $G$ of the pulses ${gate_name}$ without error"
    if isinstance(item.gate, str):
        gate = f"the gate $G = {HADAMARD if item.gate == 'H' else item.gate}$"
    lead = paragraph(f"Let {product}, and ${name}$ its fidelity with {gate},")
    return [lead, display(rf"{name}(x) = |\mathrm{{Tr}}(G^\dagger U(x))|^2/4.")]


def infidelity(fact: Range | Extremes, p: str) -> list[str]:
    """The lower bound in the terms of a designer of pulses."""
    match fact:
        case Extremes(Profile(), minimum=Extreme(lower, upper)):
            return [
                "So the greatest infidelity is enclosed:",
                display(rf"{number(1 - upper)} \le \sup_{{x \in D}}\,(1 - {p}(x)) \le {number(1 - lower)}."),
            ]
        case Range(Profile(), bounds=(mpq() as low, _), holds=True):
            return [paragraph(f"So the infidelity $1 - {p}(x)$ is at most ${number(1 - low)}$ there.")]
    return []
