"""The exact value of a formula that is a polynomial in x with real algebraic coefficients.

Every operand is evaluated, so a formula with an undefined part is refused even if that part is multiplied by 0.
"""

from collections.abc import Callable
from functools import reduce
from operator import add, mul

from gmpy2 import mpq

from certqsp.checker.algebraic.angles import PI, Angle, Arc, Summand
from certqsp.checker.algebraic.atoms import Atom
from certqsp.checker.algebraic.number_field import FieldPolynomial, NumberField, chebyshev_t, chebyshev_u, size_of
from certqsp.checker.core.budget import InvalidProofError, afford, limit
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import X
from certqsp.checker.language.formulas import MAX_POWER, Tree, degree_of, has_variable, nesting, whole

Pair = tuple[FieldPolynomial, FieldPolynomial]

MAX_NESTING = 100  # a level takes up to five frames of Python's stack
CURVATURE = {"cos": 1, "cosh": -1}  # the k in cos² + k sin² = 1, for the circular and the hyperbolic functions
KIND_OF = dict.fromkeys(("cos", "sin", "tan", "acos", "asin", "atan"), "cos") | dict.fromkeys(
    ("cosh", "sinh", "tanh", "exp", "acosh", "asinh", "atanh", "log"), "cosh"
)


def shallow(tree: Tree) -> Tree:
    limit(nesting(tree) <= MAX_NESTING, f"a formula over a number field is nested more than {MAX_NESTING} deep")
    return tree


class Evaluator:
    def __init__(self, field: NumberField, value_of: Callable[[Atom], FieldPolynomial]) -> None:
        self.field = field
        self.value_of = value_of
        self.one = field.number([1])
        self._bits_made = 0

    def polynomial(self, tree: Tree) -> FieldPolynomial:
        return self._paid(self._evaluated(tree))

    def _paid(self, value: FieldPolynomial) -> FieldPolynomial:
        """A value may have to wait for others, so all that are made share one limit."""
        self._bits_made += size_of(value.flat)
        afford(self._bits_made)
        return value

    def _evaluated(self, tree: Tree) -> FieldPolynomial:
        if isinstance(tree, mpq):
            return self.one * tree
        if isinstance(tree, str):
            require(tree == "x", "algebraic", "π stands outside an angle")
            return self.field.rational(X)
        operation = tree[0]
        first, last = tree[1], tree[-1]
        match operation:
            case "+":
                return reduce(add, map(self.polynomial, tree[1:]))
            case "*":
                return reduce(mul, map(self.polynomial, tree[1:]))
            case "neg":
                return -self.polynomial(first)
            case "/":
                return self.polynomial(first) * self.inverse(self.constant(last))
            case "^":
                return self._power(first, last)
            case "T":
                return chebyshev_t(degree_of(tree), self.polynomial(last))
            case "sqrt":
                return self.root(2, self.constant(first))
            case "cos" | "sin" | "tan" | "cosh" | "sinh" | "tanh" | "exp":
                return self._of_angle(operation, self.angle(first))
            case "sign":
                return self.one * self.constant(first).sign()
            case "abs":
                a = self.constant(first)
                return a * a.sign()
            case "min" | "max":
                a, b = self.constant(first), self.constant(last)
                least, greatest = (a, b) if (b - a).sign() >= 0 else (b, a)
                return least if operation == "min" else greatest
        raise InvalidProofError(f"algebraic: {operation} has no algebraic value here")

    def constant(self, tree: Tree) -> FieldPolynomial:
        require(not has_variable(tree), "algebraic", "the formula is not a polynomial")
        return self.polynomial(tree)

    def _rational(self, tree: Tree) -> mpq:
        value = self.constant(tree).flat
        require(value.degree <= 0, "algebraic", "an exponent, or a factor of an angle, is not rational")
        return value[0]

    def inverse(self, a: FieldPolynomial) -> FieldPolynomial:
        require(not a.is_zero, "algebraic", "division by zero")
        if a.flat.degree == 0:
            return self.one * (1 / a.flat[0])
        return self.value_of(Atom("inverse", 1, a))

    def root(self, n: int, a: FieldPolynomial) -> FieldPolynomial:
        require(a.sign() >= 0, "algebraic", "a root of a negative number")
        return a if a.is_zero or n == 1 else self.value_of(Atom("root", n, a))

    def _power(self, base: Tree, written: Tree) -> FieldPolynomial:
        n = whole(written)
        if n is not None:
            return self.polynomial(base) ** n if n >= 0 else self.inverse(self.constant(base)) ** -n
        exponent = self._rational(written)
        limit(abs(exponent.numerator) <= MAX_POWER, "a power or a degree is above 2^64")
        root = self.root(int(exponent.denominator), self.constant(base))
        return (root if exponent > 0 else self.inverse(root)) ** abs(int(exponent.numerator))

    def angle(self, tree: Tree) -> Angle:
        if isinstance(tree, str) and tree == "pi":
            return PI
        if isinstance(tree, tuple):
            match tree[0]:
                case "+":
                    return reduce(add, map(self.angle, tree[1:]))
                case "*":
                    return reduce(mul, map(self.angle, tree[1:]))
                case "neg":
                    return -self.angle(tree[1])
                case "/":
                    return self.angle(tree[1]) / self.angle(tree[-1])
                case "acos" | "asin" | "atan" | "acosh" | "asinh" | "atanh" | "log":
                    return self._arc(tree[0], self.constant(tree[1]))
        return Angle.of(self._rational(tree))

    def _arc(self, function: str, a: FieldPolynomial) -> Angle:
        """Each inverse function is a multiple of an acos or an acosh. Going by the double angle spares a root."""
        kind = KIND_OF[function]
        if function in ("acos", "acosh"):
            multiple = mpq(1)
            cosine = a
        elif function == "log":
            multiple = mpq((a - 1).sign())
            cosine = (a + self.inverse(a)) * mpq(1, 2)
        else:
            multiple = mpq(a.sign(), 2)
            square = a * a * CURVATURE[kind]
            cosine = 1 - square * 2 if function in ("asin", "asinh") else (1 - square) * self.inverse(square + 1)
        room = 1 - cosine * cosine if kind == "cos" else cosine - 1
        require(room.sign() >= 0, "algebraic", f"the argument of {function} is outside its domain")
        return Angle({Summand(0, Arc(kind, self._paid(cosine))): multiple})

    def _of_angle(self, function: str, angle: Angle) -> FieldPolynomial:
        kind = KIND_OF[function]
        parts = self._parts(kind, angle)
        if len(parts) == 1 and function in ("cos", "cosh"):
            return self._cosine(*parts[0])
        if len(parts) == 1 and function in ("sin", "sinh"):
            return self._sine(*parts[0])
        cosine, sine = self.cosine_and_sine(angle, kind)
        if function in ("tan", "tanh"):
            return sine * self.inverse(cosine)
        return {"cos": cosine, "cosh": cosine, "sin": sine, "sinh": sine, "exp": cosine + sine}[function]

    def cosine_and_sine(self, angle: Angle, kind: str = "cos") -> Pair:
        """By the addition formulas."""
        cosine, sine = self.one, self.one * 0
        for arc, multiple in self._parts(kind, angle):
            c, s = self._cosine(arc, multiple), self._sine(arc, multiple)
            cosine, sine = cosine * c - sine * s * CURVATURE[kind], sine * c + cosine * s
        return self._paid(cosine), self._paid(sine)

    def _parts(self, kind: str, angle: Angle) -> list[tuple[Arc, mpq]]:
        """The angle as a sum of rational multiples of arcs of one kind, where π is acos(-1)."""
        parts = []
        for (power_of_pi, arc), multiple in angle.multiples.items():
            if arc is None and power_of_pi == 1:
                arc, power_of_pi = Arc("cos", -self.one), 0
                multiple -= 2 * ((multiple + 1) // 2)
            if arc is None or power_of_pi != 0 or arc.kind != kind:
                raise InvalidProofError("algebraic: an angle is no sum of rational multiples of π and of arcs")
            limit(abs(multiple.numerator) <= MAX_POWER, "a power or a degree is above 2^64")
            parts.append((arc, multiple))
        return parts

    def _divided(self, arc: Arc, n: int) -> FieldPolynomial:
        """The cosine of the arc over n."""
        return arc.a if n == 1 else self.value_of(Atom(arc.kind, n, arc.a))

    def _cosine(self, arc: Arc, multiple: mpq) -> FieldPolynomial:
        return chebyshev_t(abs(int(multiple.numerator)), self._divided(arc, int(multiple.denominator)))

    def _sine(self, arc: Arc, multiple: mpq) -> FieldPolynomial:
        """sin kt = U_(k-1)(cos t) sin t, and the sine of an arc over n is not negative."""
        if arc.a == -self.one:
            return self._cosine(arc, mpq(1, 2) - multiple)
        cosine = self._divided(arc, int(multiple.denominator))
        sine = self.root(2, (1 - cosine * cosine) * CURVATURE[arc.kind])
        size = chebyshev_u(abs(int(multiple.numerator)) - 1, cosine) * sine
        return size if multiple > 0 else -size
