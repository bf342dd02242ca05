"""`python -m certqsp.checker PROOF...`: the checker alone, without the rest of the command line."""

import os
import sys
from contextlib import suppress
from typing import NoReturn

from certqsp.checker import InvalidProofError, UnreadableProofError, check, load
from certqsp.checker.meaning.wording import parts_line


def run(paths: list[str]) -> int:
    if not paths:
        print("usage: python -m certqsp.checker PROOF...", file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            statement = check(load(path))
            needs = [f"rests on {need}" for need in statement.rests_on]
            print(f"{path}: valid", *statement.lines, *needs, parts_line(statement.parts), sep="\n  ")
        except InvalidProofError as error:
            print(f"{path}: invalid: {error}")
            status = max(status, 1)
        except UnreadableProofError as error:
            print(f"{path}: unreadable: {error}")
            status = 2
    return status


def main() -> NoReturn:
    """Status 1 is for an invalid proof alone, which Python's own status for an exception would blur."""
    try:
        status = run(sys.argv[1:])
        print(end="", flush=True)
    except Exception as error:
        status = 2 if isinstance(error, OSError) else 4
        with suppress(OSError):
            print(f"error: {type(error).__name__}: {error}", file=sys.stderr, flush=True)
    os._exit(status)  # a stream that has failed is not flushed again


main()
