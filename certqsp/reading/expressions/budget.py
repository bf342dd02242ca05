"""Size checks that run before the arithmetic they guard."""

from certqsp.algebra.limits import MAX_COEFFICIENTS, MAX_DEGREE, MAX_DIGITS, MAX_NESTING, MAX_POLYNOMIAL_BITS
from certqsp.errors import InputError

MAX_BITS = MAX_DIGITS * 3322 // 1000  # log2(10) is just under 3.322
MAX_TREE_DEPTH = 4 * MAX_NESTING + 8  # one bracket can hold a sum of negated quotients of products
NODE_COST = 2048  # a heuristic, like the weights below: the bits of memory that one node of a tree takes
NUMBER_WEIGHT = 8
_COEFFICIENT_OVERHEAD = 16


class Allowance:
    """The work that one input may cause, counted in bits produced.

    Each step of a short text can be within the limits while all of them together fill the memory.
    """

    def __init__(self) -> None:
        self.left = 4 * MAX_POLYNOMIAL_BITS

    def spend(self, bits: float) -> None:
        self.left -= int(bits)
        if self.left < 0:
            raise InputError("the input passes the limit on the total size of its expressions and numbers")

    def number(self, bits: float) -> None:
        """Allow for a number of this size."""
        check_bits(bits)
        self.spend(NUMBER_WEIGHT * bits)

    def polynomial(self, degree: int, bits: float, weight: float = 1) -> None:
        """Allow for a polynomial whose coefficients have this size."""
        check_degree(degree)
        check_bits(bits)
        if (degree + 1) * bits > MAX_POLYNOMIAL_BITS:
            raise InputError(f"expanded, the polynomial passes the limit of {MAX_POLYNOMIAL_BITS} bits")
        self.spend(weight * (degree + 1) * (bits + _COEFFICIENT_OVERHEAD))


def check_bits(bits: float) -> None:
    if bits > MAX_BITS:
        raise InputError(f"a number passes the limit of {MAX_DIGITS} digits")


def check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        shown = f" {degree}" if degree < 10**18 else ""
        raise InputError(f"the degree{shown} is above the limit of {MAX_DEGREE}")


def check_count(count: int) -> None:
    if count > MAX_COEFFICIENTS:
        raise InputError(f"the list passes the limit of {MAX_COEFFICIENTS} numbers")


def too_deep() -> InputError:
    return InputError(f"the nesting passes the limit of {MAX_NESTING} levels")
