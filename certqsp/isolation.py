"""Keep the calling program's settings out of our work, and ours out of that program."""

import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from certqsp.checker.settings import loaded, standard_settings

_is_inside: ContextVar[bool] = ContextVar("is_inside", default=False)


class _OursOnly(type):
    def __subclasscheck__(cls, category: type) -> bool:
        return category is cls or _is_inside.get()


class _WarningInside(Warning, metaclass=_OursOnly):
    """Matches any warning that arises in our work. Filters are process-wide, and other threads must keep theirs."""


@contextmanager
def isolated() -> Iterator[None]:
    """The block, or the decorated function, runs with every library's defaults and in one thread at a time.

    Every public function does its work inside this, most of them through `arguments.options.limited`.
    """
    with standard_settings(), warnings.catch_warnings(), ExitStack() as undo:
        undo.callback(_is_inside.reset, _is_inside.set(True))
        warnings.simplefilter("ignore", _WarningInside)
        if decimal := loaded("decimal"):
            undo.enter_context(decimal.localcontext(decimal.Context()))
        if numpy := loaded("numpy"):
            undo.enter_context(numpy.errstate(all="ignore"))
        dismiss_highs_threads()
        undo.callback(dismiss_highs_threads)
        yield


def dismiss_highs_threads() -> None:
    """HiGHS keeps the threads of its first solve, and refuses a later one that asks for another number of them."""
    if highspy := loaded("highspy"):
        highspy.Highs.resetGlobalScheduler(True)
