"""What a function is given in place of x, and what its comparisons give. Operators go the way of NumPy's ufuncs."""

from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from certqsp.errors import InputError
from certqsp.reading.expressions.conditions import Condition
from certqsp.reading.literals import Node


class Recorder:
    """One tracing. It keeps its first refusal, which the function may have caught."""

    def __init__(self, apply: Callable[..., Any]) -> None:
        self.apply = apply
        self.refusal: str | None = None

    def refuse(self, reason: str) -> NoReturn:
        self.refusal = self.refusal or reason
        raise InputError(reason)

    def call(self, function: Callable[..., Any], *operands: Any, **options: Any) -> Any:
        try:
            return self.apply(self, function, *operands, **options)
        except InputError as error:
            self.refuse(str(error))


def _operator(ufunc: np.ufunc, is_reflected: bool = False) -> Callable[..., Any]:
    def method(self: "StandIn", *other: Any) -> Any:
        return self.recorder.call(ufunc, *((*other, self) if is_reflected else (self, *other)))

    return method


def _both_ways(ufunc: np.ufunc) -> tuple[Callable[..., Any], Callable[..., Any]]:
    return _operator(ufunc), _operator(ufunc, is_reflected=True)


def _refusal(reason: str) -> Callable[..., Any]:
    return lambda self, *_, **__: self.recorder.refuse(reason)


class StandIn:
    recorder: Recorder

    __add__, __radd__ = _both_ways(np.add)
    __sub__, __rsub__ = _both_ways(np.subtract)
    __mul__, __rmul__ = _both_ways(np.multiply)
    __truediv__, __rtruediv__ = _both_ways(np.divide)
    __floordiv__, __rfloordiv__ = _both_ways(np.floor_divide)
    __mod__, __rmod__ = _both_ways(np.remainder)
    __pow__, __rpow__ = _both_ways(np.power)
    __and__, __rand__ = _both_ways(np.bitwise_and)
    __or__, __ror__ = _both_ways(np.bitwise_or)
    __neg__, __pos__, __abs__, __invert__ = map(_operator, (np.negative, np.positive, np.absolute, np.invert))
    __lt__, __le__, __gt__, __ge__ = map(_operator, (np.less, np.less_equal, np.greater, np.greater_equal))
    __eq__, __ne__ = map(_operator, (np.equal, np.not_equal))

    __bool__ = _refusal("it branches on x, as if, while, and, or, min and max do: use np.where")
    __float__ = __complex__ = _refusal("it turns x into a float, as the module math does: use NumPy's functions")
    __int__ = __index__ = __round__ = _refusal("it turns x into an integer")
    __array__ = _refusal("it turns x into an array, as np.asarray and np.vectorize do")
    __len__ = __iter__ = __getitem__ = __setitem__ = _refusal("it goes through the entries of x")
    __hash__ = _refusal("it looks x up, as a cache does")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            self.recorder.refuse(f"it uses {ufunc.__name__} with {next(iter(options), method)}")
        return self.recorder.call(ufunc, *operands)

    def __array_function__(self, function: Callable[..., Any], _: object, operands: Any, options: Any) -> Any:
        return self.recorder.call(function, *operands, **options)


class Value(StandIn):
    def __init__(self, recorder: Recorder, node: Node) -> None:
        self.recorder = recorder
        self.node = node


class Truth(StandIn):
    def __init__(self, recorder: Recorder, condition: Condition) -> None:
        self.recorder = recorder
        self.condition = condition

    def astype(self, kind: object) -> Value:
        if kind not in (float, int, np.float64):
            self.recorder.refuse("it turns a comparison into another type than float")
        return self * 1
