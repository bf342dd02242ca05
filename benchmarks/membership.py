"""Membership in P and Q, beside every root counter that is installed.

Our time includes finding and checking the proof. Against a program it is the whole command, which also writes the
proof; against a library's call it is our library call, on coefficients that are in memory.
"""

import json
import math
from functools import cache

from flint import fmpq_poly

from benchmarks.families import FAMILIES
from benchmarks.harness import FOLDER, MissingError, Run, certqsp, grows, python, row, times_as_fast
from benchmarks.root_counters import PEERS, SYMPY_STURM, Peer, odd_parts

LONGEST = 120  # seconds, for the first peer
PATIENCE = 1.25  # the next is stopped at this many times the best so far
SHORT = 3  # seconds, below which the fastest peer gets three runs, as we do
CALL = """
import sys, time
from flint import fmpq
from certqsp import certify
coefficients = [fmpq(line) for line in open(sys.argv[1]).read().split()]
times = []
for _ in range(3):
    start = time.perf_counter()
    assert certify(coefficients).verdict == "proved"
    times.append(time.perf_counter() - start)
print(min(times))
"""


@cache
def member(family: str, degree: int) -> fmpq_poly:
    return FAMILIES[family](degree)


def workload(family: str, degree: int) -> str:
    """The name of a file with the member's coefficients."""
    name = f"{family}-{degree}.txt"
    (FOLDER / name).write_text("\n".join(map(str, member(family, degree).coeffs())))
    return name


@cache
def command(family: str, degree: int) -> Run:
    return certqsp("certify", workload(family, degree), "-o", f"{family}-{degree}.json")


def race(family: str, degree: int, favourite: str) -> None:
    """A row against the fastest peer. The favourite runs first, so that the others can be stopped early."""
    halves = odd_parts(member(family, degree))
    best = math.inf
    fastest: Peer | None = None
    outcomes = {}
    for peer in sorted(PEERS.values(), key=lambda peer: peer.name != favourite):
        cap = min(LONGEST, PATIENCE * best)
        try:
            seconds = peer.seconds(halves, cap)
        except MissingError:
            outcomes[peer.name] = "not installed"
            continue
        outcomes[peer.name] = f"over {cap:.2f} s" if seconds is None else f"{seconds:.2f} s"
        if seconds is not None and seconds < best:
            best = seconds
            fastest = peer
    label = f"`{family}` {degree}"
    ours = command(family, degree).seconds
    if fastest is None:
        row(label, f"command, {ours:.2f} s", _listed(outcomes), "")
        return
    if best < SHORT:
        best = min(best, *(fastest.seconds(halves, LONGEST) or LONGEST for _ in range(2)))
    figure = f"command, {ours:.2f} s"
    if fastest.is_call:
        ours = float(python(CALL, workload(family, degree)).output)
        figure = f"call, {ours:.2f} s ({figure})"
    del outcomes[fastest.name]
    row(label, figure, f"{fastest.name}, {best:.2f} s ({_listed(outcomes)})", times_as_fast(ours, best))


def _listed(outcomes: dict[str, str]) -> str:
    return ", ".join(f"{name} {outcome}" for name, outcome in outcomes.items())


def _verify(family: str, degree: int) -> None:
    name = f"{family}-{degree}.json"
    proof = json.loads((FOLDER / name).read_text())
    claim, evidence = (len(json.dumps(proof[key])) / 1000 for key in ("claim", "evidence"))
    label = f"`verify` of it (polynomial {claim:.0f} kB, evidence {evidence:.0f} kB)"
    row(label, f"{certqsp('verify', name).seconds:.2f} s", "", "")


def ripple() -> None:
    race("ripple", 501, "MPSolve")
    _verify("ripple", 501)


def growth() -> None:
    small = command("ripple", 501)
    large = command("ripple", 1001)
    figures = f"command, {large.seconds:.2f} s, {large.megabytes:.0f} MB"
    row("`ripple` 1001", figures, f"itself at 501, {small.seconds:.2f} s", grows(small.seconds, large.seconds))


def pulses() -> None:
    race("pulses", 201, "MPSolve")
    race("pulses", 501, "MPSolve")
    _verify("pulses", 501)


def bernstein() -> None:
    race("bernstein", 1001, "PARI")


def fixedpoint() -> None:
    race("fixedpoint", 501, "PARI")


def sturm() -> None:
    cap = 30
    ours = certqsp("certify", workload("ripple", 101), "--method", "sturm", "-o", "proof.json").seconds
    theirs = SYMPY_STURM.seconds(odd_parts(member("ripple", 101)), cap)
    over = "over " if theirs is None else ""
    peer = f"{SYMPY_STURM.name}, {over}{theirs or cap:.2f} s"
    row("`ripple` 101, `--method sturm`", f"command, {ours:.2f} s", peer, over + times_as_fast(ours, theirs or cap))


def startup() -> None:
    ours = certqsp("certify", "10x^3 - 15x^4 + 6x^5", "-o", "proof.json", repeat=9).seconds
    theirs = python("import flint, gmpy2, numpy", repeat=9).seconds
    peer = f"importing FLINT, gmpy2 and NumPy, {theirs:.2f} s"
    row("degree 5", f"command, {ours:.2f} s", peer, times_as_fast(ours, theirs))


SECTIONS = [ripple, growth, pulses, bernstein, fixedpoint, sturm, startup]
