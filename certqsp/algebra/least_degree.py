"""The search for the least degree that is enough, when each trial is costly.

It gallops away from an estimate in doubling strides, then bisects (Bentley and Yao, "An almost optimal algorithm for
unbounded searching", 1976). An estimate that is d places off costs about 2 log2(d) trials.
"""

from bisect import bisect_left
from collections.abc import Callable


def least_degree(degrees: range, is_enough: Callable[[int], bool], *, estimate: int = 0) -> int | None:
    """The first of the rising `degrees` that is enough, or None if the last is not.

    Every degree above one that is enough must be enough too. No degree is tried twice, and both the answer and the
    degree before it are tried.
    """
    last = len(degrees) - 1
    too_low = -1  # this and `enough` are places in `degrees`
    enough = last + 1
    place = min(bisect_left(degrees, estimate), last)
    stride = 1
    while enough - too_low > 1:
        if is_enough(degrees[place]):
            enough = place
        else:
            too_low = place
        upwards = min(too_low + stride, last)
        downwards = max(enough - stride, (too_low + enough) // 2)
        place = upwards if enough > last else downwards
        stride *= 2
    return degrees[enough] if enough <= last else None
