"""Membership beside PARI, FLINT and SymPy: `python benchmarks/membership.py [SECTION...]`.

CERTQSP_WORKLOADS names a script that prints a family's coefficients: `SCRIPT FAMILY DEGREE SEED`.
Our time is the whole command, with the proof found, checked and written. A peer's time is its call alone.
"""

import json
import os
import sys

from harness import FOLDER, certqsp, main, python, row, run

HALVES = """
import math, sys, time
from flint import fmpq, fmpq_poly, fmpz_poly
x, p = fmpq_poly([0, 1]), fmpq_poly([fmpq(line) for line in open(sys.argv[1]).read().split()])
halves = (p / x, (1 - p) / (1 - x)) if p(1) else (p / (x * (1 - x)), 1 - p)
halves = [math.prod((f for f, m in g.numer().factor_squarefree()[1] if m % 2), start=fmpz_poly([1])) for g in halves]
"""
PEERS = {
    "PARI": """
from cypari import pari
pari.allocatemem(2**30, 2**34, silent=True)
halves = [pari.Polrev([pari(str(c)) for c in g.coeffs()]) for g in halves]
start = time.perf_counter()
assert not any(g.polsturm() for g in halves)
""",
    "FLINT complex_roots": """
start = time.perf_counter()
assert not any(z.imag.is_zero() for g in halves for z, _ in g.complex_roots())
""",
    "SymPy count_roots": """
import sympy
halves = [sympy.Poly([int(c) for c in g.coeffs()[::-1]], sympy.Symbol("x")) for g in halves]
start = time.perf_counter()
assert not any(g.count_roots() for g in halves)
""",
}


def workload(family: str, degree: int) -> str:
    if "CERTQSP_WORKLOADS" not in os.environ:
        sys.exit(__doc__)
    script, name = os.path.abspath(os.environ["CERTQSP_WORKLOADS"]), f"{family}-{degree}.txt"
    (FOLDER / name).write_text(run(sys.executable, script, family, degree, os.environ.get("SEED", 0)).output)
    return name


def peer(name: str, path: str, cap: float = 300) -> tuple[float, str]:
    """A peer's seconds, and "over " if it was stopped at the cap."""
    done = python(HALVES + PEERS[name] + "print(time.perf_counter() - start)", path, cap=cap + 2)
    return (float(done.output), "") if done.finished else (cap, "over ")


def compare(label: str, ours: float, name: str, theirs: tuple[float, str]) -> None:
    seconds, over = theirs
    row(label, f"{ours:.2f} s", f"{name}, {over}{seconds:.2f} s", f"{over}{seconds / ours:.2f} times as fast")


def sizes() -> str:
    proof = json.loads((FOLDER / "proof.json").read_text())
    claim, evidence = (len(json.dumps(proof[key])) / 1000 for key in ("claim", "evidence"))
    return f"polynomial {claim:.0f} kB, evidence {evidence:.0f} kB"


def race(family: str, degree: int, *peers: str) -> None:
    path = workload(family, degree)
    ours = certqsp("certify", path, "-o", "proof.json")
    for name in peers:
        theirs = peer(name, path)
        compare(f"`{family}` {degree}", ours.seconds, name, theirs)
        if family == "ripple":
            compare(f"`verify` of it ({sizes()})", certqsp("verify", "proof.json").seconds, name, theirs)


def ripple() -> None:
    race("ripple", 501, "PARI")


def pulses() -> None:
    for degree in (201, 200):
        race("pulses", degree, "PARI", "FLINT complex_roots")


def easy() -> None:
    race("bernstein", 1001, "PARI")
    race("fixedpoint", 501, "PARI")


def large() -> None:
    for family, degree in (("ripple", 1001), ("pulses", 501)):
        ours = certqsp("certify", workload(family, degree), "-o", "proof.json", repeat=1)
        row(f"`{family}` {degree} ({sizes()})", f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB", "", "")


def sturm() -> None:
    path, name = workload("ripple", 101), "SymPy count_roots"
    ours = certqsp("certify", path, "--method", "sturm", "-o", "proof.json")
    compare("`--method sturm`, `ripple` 101", ours.seconds, name, peer(name, path, cap=60))


def startup() -> None:
    ours = certqsp("certify", "10x^3 - 15x^4 + 6x^5", "-o", "proof.json", repeat=9)
    compare("degree 5", ours.seconds, "importing FLINT, gmpy2 and NumPy", (python(IMPORTS, repeat=9).seconds, ""))


IMPORTS = "import flint, gmpy2, numpy"

if __name__ == "__main__":
    main({section.__name__: section for section in (ripple, pulses, easy, large, sturm, startup)})
