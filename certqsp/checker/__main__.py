"""`python -m certqsp.checker PROOF...`: the checker alone, without the rest of the command line."""

import sys

from certqsp.checker import InvalidProofError, UnreadableProofError, check, load
from certqsp.checker.wording import parts_line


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


sys.exit(run(sys.argv[1:]))
