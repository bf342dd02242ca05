"""A long list of numbers stays as it came, an array or texts, since most uses never need each exact value."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, Self, TypeVar, overload

Item = TypeVar("Item")


class OnDemand(Sequence[Item]):
    """Its entries are converted when they are asked for. A subclass is made from its entries alone."""

    def __init__(self, entries: Any) -> None:
        self.entries = entries

    @abstractmethod
    def converted(self, entry: Any) -> Item: ...

    def __len__(self) -> int:
        return len(self.entries)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: int | slice) -> Item | Self:
        if isinstance(index, slice):
            return type(self)(self.entries[index])
        return self.converted(self.entries[index])
