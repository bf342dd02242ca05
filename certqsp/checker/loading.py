"""From a file to JSON in which no key appears twice."""

import json
from os import PathLike
from typing import Any

from certqsp.checker.core.fields import require

MAX_FILE_BYTES = 2**28


class UnreadableProofError(Exception):
    """The file is missing, too large or not JSON."""


def load(path: str | PathLike[str]) -> Any:
    try:
        with open(path, "rb") as file:
            large = file.seekable() and file.seek(0, 2) > MAX_FILE_BYTES
            if file.seekable():
                file.seek(0)
            data = b"" if large else file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise UnreadableProofError(getattr(error, "strerror", None) or "not a file name") from None
    if large or len(data) > MAX_FILE_BYTES:
        raise UnreadableProofError(f"larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    return parse(data)


def parse(data: bytes) -> Any:
    try:
        return json.loads(data, object_pairs_hook=_unique_keys)
    except json.JSONDecodeError as error:
        raise UnreadableProofError(f"not JSON at line {error.lineno}, column {error.colno}") from None
    except (ValueError, RecursionError):
        raise UnreadableProofError("not JSON text of a readable size and depth") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    seen = {}
    for key, value in pairs:
        require(key not in seen, "file", f"the key {key[:40]!a} appears twice")
        seen[key] = value
    return seen
