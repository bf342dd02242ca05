"""Python's collector of cycles, in a process that is ours alone. The library leaves it as its caller set it."""

import gc

OBJECTS_BETWEEN_COLLECTIONS = 10**6


def collect_rarely() -> None:
    """Modules and long lists of numbers hold no garbage, and scanning them again and again is slow."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)


def skip_last_collection() -> None:
    """The one at exit would take every module apart, only for the system to free the memory anyway."""
    gc.freeze()
