"""The time to say that a request is past a limit."""

from benchmarks.harness import python, row

SCRIPT = """
import certqsp
try:
    answer = certqsp.{call}.summary
except certqsp.InputError as error:
    answer = str(error)
assert {words!r} in answer, answer
"""
TO_1E6 = 'class_name="bounded", error="1e-6"'
REQUESTS = {
    "`cos(210000x)/2`": (f'approximate("cos(210000x)/2", {TO_1E6})', "past the limit"),
    "`exp(-210000ix)/2`": (f'approximate("exp(-210000*i*x)/2", parity="none", {TO_1E6})', "the limit"),
    "a step in P, across a gap of 0.0002": (
        'approximate("(1 + sign(x - 1/2))/2", on=["0:0.4999", "0.5001:1"], error="1e-6")',
        "the degree limit",
    ),
    "an inversion for ±99%, to 1e-15": ('pulses("inversion", amplitude="99%", infidelity="1e-15")', "at most 101"),
    "`(3T_1700(x) - T_1700(x)^3)/2`, which touches 1": (
        'certify("(3T_1700(x) - T_1700(x)^3)/2", "bounded")',
        "touching is decided up to",
    ),
}


def passed() -> None:
    for label, (call, words) in REQUESTS.items():
        answer = python(SCRIPT.format(call=call, words=words), repeat=3)
        row(f"past the limit: {label}", f"{answer.seconds:.2f} s, {answer.megabytes:.0f} MB", "", "")


SECTIONS = [passed]
