"""The limits on a binary file, and the report of a damaged one."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from certqsp.algebra.limits import MAX_COEFFICIENTS
from certqsp.errors import InputError
from certqsp.reading.messages import REASON_WIDTH, clip, mebibytes

MAX_UNPACKED_BYTES = 32 * MAX_COEFFICIENTS
MAX_MEMBERS = 2**14
MAX_TEXT = 4096


def too_many_members() -> InputError:
    return InputError(f"the file passes the limit of {MAX_MEMBERS} variables")


def too_large_unpacked() -> InputError:
    return InputError(f"unpacked, the file passes the limit of {mebibytes(MAX_UNPACKED_BYTES)}")


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # The libraries raise errors of many classes on damaged files.
        raise InputError(f"damaged {kind} file: {clip(str(error) or type(error).__name__, REASON_WIDTH)}") from None
