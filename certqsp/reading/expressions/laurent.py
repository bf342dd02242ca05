"""A Laurent polynomial with complex rational coefficients."""

from collections.abc import Mapping

from flint import fmpq

from certqsp.algebra.limits import MAX_DEGREE
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.expansion import Expander, is_rational
from certqsp.reading.expressions.folding import fold
from certqsp.reading.joining import join_columns
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.sources import load
from certqsp.reading.table import Formula


def read_laurent(source: object) -> dict[int, tuple[fmpq, fmpq]]:
    """From text such as "(z + 1/z)/2", a number, a dict from powers to numbers, or nlft-qsp's JSON."""
    budget = Allowance()
    if isinstance(source, Mapping) and all(isinstance(power, int) for power in source):
        numbers = {power: read_scalar(value, budget) for power, value in source.items()}
    elif isinstance(content := load(source, budget).chosen("coefficients", budget), Formula):
        if not is_rational(folded := fold(content.node, budget)):
            raise InputError("expected a sum of powers with rational or complex rational coefficients")
        if (cleared := Expander(budget).laurent(folded)) is None:
            raise InputError("only a power of the variable may divide")
        real, imaginary, shift = cleared
        powers = range(max(real.length(), imaginary.length()))
        return {k - shift: (real[k], imaginary[k]) for k in powers if real[k] or imaginary[k]}
    else:
        joined = join_columns(content)
        if len(joined.numbers) > 1 and content.tag is None and joined.powers is None:
            raise InputError("a bare list does not say where its powers start; give a dict from powers to numbers")
        start = content.first_power
        numbers = {k + start: n for k, n in zip(joined.powers or range(len(joined.numbers)), joined.numbers)}
    if any(n.tree is not None or n.radius for n in numbers.values()) or max(map(abs, numbers), default=0) > MAX_DEGREE:
        raise InputError(f"expected exact coefficients, and powers up to {MAX_DEGREE} in size")
    return {k: (n.value, n.imaginary) for k, n in numbers.items() if n.value or n.imaginary}
