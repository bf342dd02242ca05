"""Text to expression trees, by recursive descent. Numbers stay as they were written."""

import re
from functools import reduce
from typing import NoReturn

from flint import fmpq

from certqsp.algebra.expression import BESSEL
from certqsp.algebra.limits import MAX_NESTING
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import NODE_COST, Allowance, too_deep
from certqsp.reading.expressions.conditions import RELATIONS, both, comparison, heaviside, paid
from certqsp.reading.expressions.tokens import CONSTANTS, FUNCTION_NAMES, GREEK, Token, tokenize
from certqsp.reading.literals import ONE, ZERO, Node, literal
from certqsp.reading.messages import position, quote
from certqsp.reading.patterns import deferred

CLOSING = {"(": ")", "[": "]", "{": "}"}
NOT_FINITE = frozenset({"nan", "inf", "infinity", "indeterminate", "oo", "infty", "na", "null", "none"})
_LEFT_SIDE = deferred(r"[\s$]*+(?:\\[(\[]\s*+)?\\?[^\W\d][\w{}']*+ *+(?:[(\[] *+\\?\w++ *+[)\]])? *+:?=")
_FAMILIES = {"T": "T", "U": "U", "J": "besselj", "I": "besseli"}
_INDEXED = deferred(r"([TUJI]|(?:np|numpy|(?:scipy\.)?special)\.[ij])([0-9]{1,18})")  # a bare j0 may be spherical


def product(factors: list[Node]) -> Node:
    if not factors:
        return ONE
    return factors[0] if len(factors) == 1 else ("*", *factors)


class Parser:
    """Reads one text. Afterwards `variable` is the name that the text used for "x", if any.

    With `polynomial`, 3/8x means (3/8)x and 2^-3x means (2^-3)x, since the other readings are no polynomials.
    `doubt` then holds the refusal for a caller that takes other functions too.
    Without `places`, messages leave the position to the caller.
    """

    def __init__(self, text: str, budget: Allowance, *, polynomial: bool = True, places: bool = True) -> None:
        self.text = text.rstrip()
        self.budget = budget
        self.polynomial = polynomial
        self.places = places
        left_side = _LEFT_SIDE.match(text) if places else None
        self.tokens = tokenize(self.text, left_side.end() if left_side else 0)
        self.next = next(self.tokens)
        self.variable: str | None = None
        self.variable_uses = 0
        self.depth = 0
        self.in_bars = False
        self.last = self.next
        self.doubt: str | None = None

    def parse(self) -> Node:
        node = self.ball()
        if self.places and self.next.kind in (";", ",", "."):
            mark = self.take()
            if self.next.kind != "end":
                self.unexpected(mark)
        if self.next.kind != "end":
            self.unexpected(self.next)
        return node

    def fail(self, message: str, token: Token) -> NoReturn:
        raise InputError(f"{position(self.text, token.offset)}: {message}" if self.places else message)

    def ambiguous(self, message: str, token: Token) -> None:
        """Refuse what only a polynomial would settle, or note it if a polynomial is expected."""
        if not self.polynomial:
            self.fail(message, token)
        self.doubt = self.doubt or f"{position(self.text, token.offset)}: {message}"

    def unexpected(self, token: Token) -> NoReturn:
        if token.kind == "end":
            self.fail("the expression ends too early", token)
        if token.kind == "number":
            self.fail(f"an operator or a separator is missing before {quote(token.text)}", token)
        if token.kind == "…" or self.text.startswith("...", token.offset):
            self.fail('terms are left out at "..."', token)
        self.fail(f"unexpected {quote(token.text)}", token)

    def take(self) -> Token:
        self.budget.spend(NODE_COST)
        self.last, self.next = self.next, next(self.tokens)
        return self.last

    def accept(self, kind: str) -> bool:
        return self.next.kind == kind and bool(self.take())

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.fail(str(too_deep()), self.next)

    def ball(self) -> Node:
        middle = ZERO if self.next.kind == "±" else self.sum()
        return ("ball", middle, self.term()) if self.accept("±") else middle

    def sum(self) -> Node:
        terms = [self.term()]
        while self.next.kind in ("+", "-"):
            terms.append(self.term())
        return terms[0] if len(terms) == 1 else ("+", *terms)

    def negative(self) -> bool:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        return negative

    def term(self) -> Node:
        negative = self.negative()
        above: list[Node] = [self.power()]
        below: list[Node] = []
        divided = False
        while True:
            token = self.next
            uses = self.variable_uses
            if token.kind in ("*", "/"):
                divided = self.take().kind == "/"
                negative ^= self.negative()
                factors = below if divided else above
                factors.append(self.power())
            elif self.factor_follows():
                above.append(self.power())
                if divided and not token.spaced:
                    settle = self.ambiguous if self.variable_uses > uses else self.fail
                    settle("a/bc is ambiguous; write a/(b*c) or a/b*c", token)
                divided = False
            else:
                node = ("/", product(above), product(below)) if below else product(above)
                return ("neg", node) if negative else node

    def factor_follows(self) -> bool:
        return self.next.kind in ("name", "frac", *CLOSING) or (self.next.kind == "|" and not self.in_bars)

    def power(self) -> Node:
        uses = self.variable_uses
        base = self.atom()
        is_exponential = self.variable_uses == uses and self.next.kind == "^"
        exponent = self.exponent()
        if is_exponential and self.last.kind not in CLOSING.values() and self.factor_follows() and not self.next.spaced:
            self.ambiguous("a^bc is ambiguous; write a^(b*c) or a^b*c", self.next)
        return base if exponent is None else ("^", base, exponent)

    def exponent(self) -> "Node | None":
        if self.next.kind == "superscript":
            return self.number(self.take())
        return self.after_caret() if self.accept("^") else None

    def after_caret(self) -> Node:
        negative = self.negative()
        if self.next.kind in CLOSING:
            node = self.atom()
        else:
            self.descend()
            node = self.atom()
            self.depth -= 1
        if self.next.kind in ("^", "superscript"):
            self.descend()
            mark = self.take()
            node = ("^", node, self.after_caret() if mark.kind == "^" else self.number(mark))
            self.depth -= 1
        return ("neg", node) if negative else node

    def number(self, token: Token) -> Node:
        try:
            number = literal(token.text, self.budget)
        except InputError as error:
            self.fail(str(error), token)
        if number is None:
            self.fail(f"{quote(token.text)} is not a number", token)
        return number

    def atom(self) -> Node:
        if self.next.kind in CLOSING:
            return self.group()
        token = self.take()
        if token.kind == "number":
            node = self.number(token)
            if self.next[:2] in (("name", "i"), ("name", "j")) and not self.next.spaced:
                self.take()
                return ("*", node, "i")
            return node
        if token.kind == "vulgar":
            return fmpq(*map(int, token.text.split("⁄")))
        if token.kind == "name":
            return self.name(token)
        if token.kind == "frac":
            return self.fraction()
        if token.kind == "|":
            return ("abs", *self.enclosed(token, "|", 1))
        self.unexpected(token)

    def enclosed(self, opening: Token, closing: str, most: int | None) -> list[Node]:
        """Up to `most` operands and the closing bracket."""
        self.descend()
        outer = self.in_bars
        self.in_bars = closing == "|"
        operands = [self.ball()]
        while len(operands) != most and self.accept(","):
            operands.append(self.ball())
        if self.next.kind == "end":
            self.fail(f"{quote(opening.text)} is never closed", opening)
        if not self.accept(closing):
            self.unexpected(self.next)
        self.in_bars = outer
        self.depth -= 1
        return operands

    def arguments(self, most: int | None) -> list[Node]:
        if self.next.kind not in CLOSING:
            self.fail("a bracket must open here", self.next)
        opening = self.take()
        return self.enclosed(opening, CLOSING[opening.kind], most)

    def group(self) -> Node:
        return self.arguments(1)[0]

    def fraction(self) -> Node:
        if self.next.kind == "number" and re.fullmatch("[0-9]{2}", self.next.text):
            return ("/", *(fmpq(int(digit)) for digit in self.take().text))
        return ("/", self.group(), self.group())

    def name(self, token: Token) -> Node:
        name = GREEK.get(token.text, token.text)
        if name in _FAMILIES and self.accept("_"):
            return self.indexed(name, self.number(self.take()) if self.next.kind == "number" else self.group())
        if name in CONSTANTS:
            return ("exp", ONE) if CONSTANTS[name] == "e" else CONSTANTS[name]
        if name.lower() in FUNCTION_NAMES:
            return self.call(FUNCTION_NAMES[name.lower()], token)
        if match := _INDEXED.fullmatch(name):
            return self.indexed(match[1][-1].upper(), fmpq(int(match[2])))
        if name.lower() in NOT_FINITE:
            self.fail(f"{quote(name)} is not a finite number", token)
        if len(name) > 1:
            hint = f"; for a power write {name[0]}^{name[1:]}" if re.fullmatch(r".\d{1,5}", name) else ""
            self.fail(f"unknown name {quote(name)}{hint}", token)
        if self.variable not in (None, name):
            self.fail(f"two variables, {self.variable} and {name}; only one is allowed", token)
        self.variable = name
        self.variable_uses += 1
        return "x"

    def indexed(self, letter: str, index: Node) -> Node:
        exponent = self.outer_power()
        node = (_FAMILIES[letter], index, self.group())
        return node if exponent is None else ("^", node, exponent)

    def outer_power(self) -> "Node | None":
        """The 2 of sin^2(x)."""
        token = self.next
        self.descend()
        exponent = self.exponent()
        self.depth -= 1
        if exponent is not None and (isinstance(exponent, str | tuple) or token.text.startswith("-")):
            self.fail("a power on a function's name is ambiguous; write asin(x) or sin(x)^-1", token)
        return exponent

    def call(self, function: str, token: Token) -> Node:
        exponent = self.outer_power()
        if function == "sqrt" and self.text.startswith("\\sqrt[", token.offset):
            index = self.group()
            return ("^", self.group(), ("/", ONE, index))
        if function == "where":
            node = self.where()
        elif function == "heaviside":
            node = paid(heaviside(*self.arguments(2)), self.budget)
        elif function in ("min", "max", "T", "U", "^", "/", *BESSEL):
            operands = self.arguments(None if function in ("min", "max") else 2)
            if len(operands) < 2:
                self.fail(f"{token.text} needs two arguments", token)
            node = pairwise(function, operands)
        elif self.next.kind in CLOSING:
            node = apply(function, self.group())
        else:
            self.descend()
            node = apply(function, self.power())
            self.depth -= 1
            if function == "sqrt":
                unclear = self.factor_follows() and not self.next.spaced
            else:
                unclear = self.factor_follows() or self.next.kind == "/"
            if unclear:
                self.fail(f"put the argument of {token.text} in brackets", token)
        return node if exponent is None else ("^", node, exponent)

    def where(self) -> Node:
        """(a < b, yes, no). Comparisons may be chained, as in 0 < x <= 1/2."""
        opening = self.take()
        if opening.kind not in CLOSING:
            self.fail("a bracket must open here", opening)
        self.descend()
        left = self.sum()
        conditions = []
        while self.next.kind in RELATIONS:
            self.descend()
            relation, right = self.take().kind, self.sum()
            conditions.append(comparison(left, relation, right))
            left = right
        self.depth -= 1 + len(conditions)
        has_logic = re.search("[&~]", self.text[opening.offset : self.next.offset])  # these pass for spaces in LaTeX
        if not conditions or has_logic or not self.accept(","):
            self.fail("where needs a comparison and two values, as in where(0 < x <= 1/2, 1/x, 0)", opening)
        values = self.enclosed(opening, CLOSING[opening.kind], 2)
        if len(values) < 2:
            self.fail("where needs a second value, for where the comparison fails", opening)
        return paid(reduce(both, conditions)(*values), self.budget)


def pairwise(function: str, operands: list[Node]) -> Node:
    """A balanced tree of two-operand nodes."""
    if len(operands) == 1:
        return operands[0]
    middle = len(operands) // 2
    return (function, pairwise(function, operands[:middle]), pairwise(function, operands[middle:]))


def apply(function: str, a: Node) -> Node:
    """A function of one argument, in terms of those that trees hold."""
    match function:
        case "cast":
            return a
        case "sec" | "csc":
            return ("/", ONE, ("cos" if function == "sec" else "sin", a))
        case "cot":
            return ("tan", ("+", ("/", "pi", fmpq(2)), ("neg", a)))
        case "acot":
            return ("atan", ("/", ONE, a))
        case "cbrt":
            return ("^", a, fmpq(1, 3))
        case "sincpi":
            return ("sinc", ("*", "pi", a))
        case "erfc":
            return ("+", ONE, ("neg", ("erf", a)))
        case "log2" | "log10":
            return ("/", ("log", a), ("log", fmpq(int(function[3:]))))
    return (function, a)
