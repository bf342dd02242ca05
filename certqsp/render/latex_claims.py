"""A claim, the polynomial that it is about, and a refutation's witness, in LaTeX."""

from gmpy2 import mpq

from certqsp.checker.fields import Field, Interval
from certqsp.checker.polynomial import Powers, bit_size
from certqsp.checker.subject import read_polynomial
from certqsp.checker.trees import read_tree
from certqsp.render import latex_notation as tex
from certqsp.render.latex_notation import display, formula, listing, number
from certqsp.render.outline import Part

CLASS_NAMES = {"P": "P", "Q": "Q", "P-strict": "P'", "Q-strict": "Q'"}
ENTRIES = {
    "transition": r"$|U_{10}|^2$ as a function of $x = \sin^2(\theta/2)$",
    "real": r"$\operatorname{Re} U_{00}$ as a function of $x = \cos(\theta/2)$",
    "imag": r"$\operatorname{Im} U_{00}$ as a function of $x = \cos(\theta/2)$",
    "survival": r"$|U_{00}|^2$ as a function of $x = \cos(\theta/2)$",
}
MAX_VALUE_BITS = 2**22


def subject(field: Field, name: str) -> list[str]:
    """The sentence that introduces a polynomial."""
    if "phases" not in field:
        return [f"Let ${name}$ be {'any' if 'radii' in field else 'the'} polynomial", _polynomial(field, name)]
    unit = "units of $\\pi$" if field["unit"].value == "pi" else field["unit"].value
    reduced = f", reduced as in {tex.text(field['reduced'].value)}" if "reduced" in field else ""
    which = "any" if "radii" in field else "the"
    return [
        f"Let ${name}$ be {ENTRIES[field['entry'].value]}, for {which} sequence $U$ whose phases, in {unit} and the "
        f"convention {tex.text(field['convention'].value)}{reduced}, are",
        _phases(field, "phases"),
    ]


def member(part: Part, name: str) -> list[str]:
    if isinstance(part.get("member"), list):
        return [f"From here on, ${name}$ has these phases from among them:", _phases(part.claim, "member")]
    return [f"From here on, ${name}$ is this one of them:", _polynomial(part.claim["member"], name)]


def _entry(field: Field, key: str, k: int) -> str:
    """The k-th number of a list, with its imaginary part or its radius."""

    def at(column: str) -> str:
        return formula(read_tree(Field(field[column].value[k], column))) if column in field else "0"

    centre, radius, imaginary = at(key), at("radii"), at("imaginary")
    if imaginary != "0":
        return "(" + tex.total([centre] * (centre != "0") + [tex.term(imaginary, "i")]) + ")"
    if radius != "0":
        return rf"({centre} \pm {radius})"
    return f"({centre})" if isinstance(field[key].value[k], list) and key == "coefficients" else centre


def _phases(field: Field, key: str) -> str:
    return display(listing(len(field[key].value), lambda k: _entry(field, key, k), "phases") + ".")


def _polynomial(field: Field, name: str) -> str:
    if "formula" in field:
        return display(f"{name}(x) = {formula(read_tree(field['formula']))}.")
    columns = [field[key].value for key in ("coefficients", "radii", "imaginary") if key in field]
    used = [k for k, entries in enumerate(zip(*columns)) if any(entry != "0" for entry in entries)]

    def term(j: int) -> str:
        element = tex.basis_element(field["basis"].value, used[j], len(columns[0]) - 1)
        return tex.term(_entry(field, "coefficients", used[j]), element)

    return display(f"{name}(x) = {tex.total(tex.abridged(len(used), term, 'terms'))}.")


def statement(part: Part, name: str) -> list[str]:
    """The claim with its quantifier and its hypotheses."""
    p = name + "'" * part.get("derivative", 0)
    if part.kind == "approximation":
        degree = f" of degree at most {part.get('degree')}" if "degree" in part.claim else ""
        bound = _distance(part.claim, "q", None, part.claim["error"].rational())
        return [f"No member $q$ of the class ${part.get('class')}${degree} has", *bound]
    condition = _condition(part, p)
    if not condition:
        return []
    if part.get("for") == "every":
        pinned = " and ".join(f"${p}({x}) = {y}$" for x, y in (part.conditions.pinned if part.conditions else ()))
        lead = f"for every such ${p}$" + (f" with {pinned}, and there is one," if pinned else ",")
    elif part.holds:
        lead = "it holds that"
    else:
        lead = f"for no such ${p}$ does it hold that" if "for" in part.claim else r"it is \emph{false} that"
    if assumed := part.get("assuming"):
        equalities = listing(len(assumed), lambda k: _assumption(Field(assumed[k], "assuming"), p), "equalities")
        lead = f"if ${equalities}$, which is assumed and not checked, then {lead}"
    lead = lead[0].upper() + lead[1:]
    return [tex.paragraph(lead) if assumed else lead, *condition]


def _assumption(entry: Field, p: str) -> str:
    if "at" in entry:
        return f"{p}({number(entry['at'].rational())}) = {number(entry['value'].rational())}"
    return rf"\text{{coefficient {entry['coefficient'].value}}} = {number(entry['value'].rational())}"


def _between(bounds: Interval, middle: str, less: str = r"\le") -> str:
    low, high = bounds
    if low is not None and low == high and less != "<":
        return f"{middle} = {number(low)}"
    return (
        ("" if low is None else f"{number(low)} {less} ") + middle + ("" if high is None else f" {less} {number(high)}")
    )


def _enclosed(field: Field, middle: str) -> str:
    if field["lower"].value in ("inf", "-inf"):
        return f"{middle} = " + field["lower"].value.replace("inf", r"\infty")
    return _between(Interval(field["lower"].rational(), field["upper"].rational()), middle)


def _condition(part: Part, p: str) -> list[str]:
    """What the claim says when it is not negated."""
    claim, name = part.claim, part.get("class")
    on = tex.union(claim["on"].intervals()) if "on" in claim else ""
    if part.kind == "membership" and name in CLASS_NAMES:
        less, more = ("<", ">") if name.endswith("strict") else (r"\le", r"\ge")
        right = f"{more} 1" if name[0] == "P" else f"{less} 0"
        lines = [
            rf"{p} \in {CLASS_NAMES[name]}\text{{, that is: }} {p}(0) = 0,\ {p}(1) = {int(name[0] == 'P')},",
            rf"{p}(x) {less} 0 \text{{ for }} x < 0,",
            rf"0 {less} {p}(x) {less} 1 \text{{ for }} 0 < x < 1, \text{{ and}}",
            rf"{p}(x) {right} \text{{ for }} x > 1.",
        ]
        return [display("$\\\\\n$".join(lines))]
    if "maximum" in claim and name:
        greatest = rf"\max_{{|z| = 1}} |{p}(z)|" if name == "circle" else rf"\max_{{-1 \le x \le 1}} |{p}(x)|"
        enclosure = display(_enclosed(claim["maximum"], greatest) + ".")
        return [enclosure] if part.kind == "maximum" else [display(rf"{greatest} \le 1."), "In fact", enclosure]
    if part.kind == "range" and part.conditions:
        bounds = _between(part.conditions.regions[0][1], f"{p}(x)", "<" if part.get("strict") else r"\le")
        ends = r"\text{, but for the ends of each interval}" if part.get("strict") else ""
        return [display(rf"{bounds} \quad\text{{for all }} x \in {on}{ends}.")]
    if part.kind == "extremes":
        least, greatest = (_enclosed(claim[f"{key}imum"], rf"\{sup}_{{x \in D}} {p}(x)") for key, sup in _EXTREMES)
        return [display(least + ","), display(rf"{greatest}, \quad\text{{where }} D = {on}.")]
    if part.kind == "distance":
        return _distance(claim, p, claim["lower"].rational() if "lower" in claim else None, claim["upper"].rational())
    return [display(f"{p}(x) + {p}(1-x) = 1.")] if part.kind == "symmetry" else []


_EXTREMES = (("min", "inf"), ("max", "sup"))


def _distance(claim: Field, p: str, lower: mpq | None, upper: mpq) -> list[str]:
    target, where = claim["target"], ""
    if "formula" in target:
        f, where = f"f(x) = {formula(read_tree(target['formula']))}", r"\text{, wherever that is defined}"
    elif "points" in target:
        rows = target["points"].entries()
        points = listing(
            len(rows), lambda k: "({},\\allowbreak {})".format(*map(number, rows[k].rationals(2))), "points"
        )
        f = rf"f \text{{ is the broken line through }}\allowbreak {points}"
    else:
        f = f"f(x) = {tex.polynomial(read_polynomial(target))}"
    bound = _between(Interval(lower, upper), rf"\sup_{{x \in D}} |{p}(x) - f(x)|")
    on = tex.union(claim["on"].intervals())
    return [display(f"{bound},"), tex.paragraph(f"where $D = {on}$ and ${f}{where}$.")]


def witness(part: Part, name: str) -> list[str]:
    """What shows that a negated claim fails."""
    evidence, p = part.evidence, name + "'" * part.get("derivative", 0)
    if "re" in evidence:
        z = tex.total([number(evidence["re"].rational()), tex.term(number(evidence["im"].rational()), "i")])
        return [f"The witness is this point of the unit circle, where $|{p}(z)| > 1$:", display(f"z = {z}.")]
    if "x" in evidence:
        x = evidence["x"].rational()
        return ["The claim fails at the witness", display(f"x_0 = {number(x)}."), *_value(part, p, x)]
    if "factor" in evidence:
        factor = tex.polynomial(Powers.of(evidence["factor"].rationals(10**6)))
        return [
            tex.paragraph(
                f"The polynomial below divides ${p} - {evidence['level'].value}$ and changes sign in "
                f"${tex.interval(evidence['interval'].interval())}$, so ${p}$ meets a strict bound there."
            ),
            display(f"{factor}."),
        ]
    if "weights" in evidence:
        columns = (("x_j", evidence["points"].rationals(10**6)), ("w_j", evidence["weights"].rationals(10**6)))
        return [
            rf"The witness is a sum $\sum_j w_j\,{p}(x_j)$. The claim bounds it from below, and for every "
            f"such ${p}$ it is less than that bound. Its points and weights are",
            *(display(f"{letter} = {_numbers(values)}") for letter, values in columns),
        ]
    return []


def _numbers(values: list[mpq]) -> str:
    return listing(len(values), lambda k: number(values[k]), "numbers")


def _value(part: Part, p: str, x: mpq) -> list[str]:
    """The exact value at the witness, and by how much it passes its bound."""
    if not (part.subject and part.is_exact) or "derivative" in part.claim:
        return []
    if part.subject.exact.degree > 5000 or part.subject.exact.degree * bit_size(x) > MAX_VALUE_BITS:
        return []
    value = part.subject.exact(x)
    bounded = Interval(mpq(-1), mpq(1)) if part.get("class") == "bounded" else Interval(None, None)
    low, high = part.conditions.allowed(x) if part.conditions else bounded
    line = f"{p}(x_0) = {number(value)}"
    for bound, sign, relation in ((low, -1, "<"), (high, 1, ">")):
        if bound is not None and sign * (value - bound) > 0:
            parts = tex.total([number(bound), number(value - bound)]) if bound else number(value)
            line = f"{p}(x_0) = {parts} {relation} {number(bound)}"
    return ["There, in exact arithmetic,", display(f"{line}.")]
