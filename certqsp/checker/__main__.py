"""`python -m certqsp.checker PROOF...`: the checker alone, without the rest of the command line."""

import sys

from certqsp.checker import InvalidProofError, UnreadableProofError, check, load


def run(paths: list[str]) -> int:
    if not paths:
        print("usage: python -m certqsp.checker PROOF...", file=sys.stderr)
        return 2
    status = 0
    for path in paths:
        try:
            statement = check(load(path))
            print(f"{path}: valid", *statement.lines, *(f"rests on {x}" for x in statement.rests_on), sep="\n  ")
        except InvalidProofError as error:
            print(f"{path}: invalid: {error}")
            status = max(status, 1)
        except UnreadableProofError as error:
            print(f"{path}: unreadable: {error}")
            status = 2
    return status


sys.exit(run(sys.argv[1:]))
