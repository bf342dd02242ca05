"""Calls from threads, and from programs with settings of their own, give what plain calls give."""

import decimal
import inspect
import os
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

import gmpy2
import numpy as np
import pytest
from flint import ctx
from support.circuits import library
from support.claims_files import write
from support.programs import PATIENCE, linux_only, run_script

import certqsp
from certqsp import checker, lemmas
from certqsp.isolation import isolated
from certqsp.processes.pickling import dumps

SMOOTH = "10x^3 - 15x^4 + 6x^5"
ZEROS = ["1/5"]
CALLS = {
    "approximate": lambda _: certqsp.approximate("sqrt(x)", degree=3),
    "bound": lambda _: certqsp.bound("x - x^3/6", on="-1:1", target="sin(x)"),
    "certify": lambda _: certqsp.certify("0 0.1 0.89 0.013", rounded=True),
    "phases": lambda _: certqsp.phases(SMOOTH),
    "pulses": lambda _: certqsp.pulses("X", amplitude="10%", length=3),
    "response": lambda _: certqsp.response("0.1, 0.2, 0.3", convention="wx"),
    "step": lambda _: certqsp.step("1/10", degree=5),
    "verify": lambda proof: certqsp.verify(proof),
    "check": lambda proof: checker.check(proof),
    "export": lambda proof: certqsp.export(proof, "latex"),
    "plot": lambda proof: certqsp.plot(proof).images,
    "bernstein_approximation": lambda _: lemmas.bernstein_approximation("x^2", "1/4"),
    "bernstein_step": lambda _: lemmas.bernstein_step(5),
    "bernstein_step_error": lambda _: lemmas.bernstein_step_error(5, "1/10"),
    "constructible": lambda _: lemmas.constructible("(z + 1/z)/2", "(z - 1/z)/(2*i)", "0", "0"),
    "corrected": lambda _: lemmas.corrected("x", "1/4"),
    "correction": lambda _: lemmas.correction(1, 2),
    "decompose": lambda _: dumps(lemmas.decompose(SMOOTH)),
    "equiripple": lambda _: lemmas.equiripple(ZEROS, "1/10"),
    "level_peaks": lambda _: lemmas.level_peaks(ZEROS, "1/100"),
    "monotone_approximation": lambda _: lemmas.monotone_approximation("x", "1/4"),
    "monotone_interpolation": lambda _: lemmas.monotone_interpolation([(0, 0), ("1/2", "1/3"), (1, 1)]),
    "ripple": lambda _: lemmas.ripple(ZEROS),
    "ripple_in_p": lambda _: lemmas.ripple_in_p(1),
    "ripple_peak_bounds": lambda _: lemmas.ripple_peak_bounds(ZEROS),
    "ripple_peaks": lambda _: lemmas.ripple_peaks(ZEROS),
}


@pytest.fixture(scope="module")
def proof():
    """One that rests on Arb's series."""
    return certqsp.bound("x - x^3/6", on="-1:1", target="sin(x)", error="1/100").proof


def settings():
    libraries = (repr(ctx), repr(gmpy2.get_context()), np.geterr(), repr(decimal.getcontext()))
    return (*libraries, list(warnings.filters), sys.getrecursionlimit(), sys.get_int_max_str_digits())


@contextmanager
def awkward_settings():
    frames, digits = sys.getrecursionlimit(), sys.get_int_max_str_digits()
    with (
        gmpy2.context(precision=2, round=gmpy2.RoundUp, emax=8, trap_inexact=True, trap_overflow=True),
        decimal.localcontext(prec=1, traps=[decimal.Inexact, decimal.FloatOperation]),
        np.errstate(all="raise"),
        warnings.catch_warnings(action="error"),
    ):
        ctx.prec, ctx.cap, ctx.unicode = 2, 1, True
        sys.setrecursionlimit(len(inspect.stack(0)) + 40)
        sys.set_int_max_str_digits(640)
        try:
            yield
        finally:
            sys.setrecursionlimit(frames)
            sys.set_int_max_str_digits(digits)
            ctx.default()


def test_every_public_function_is_tried_here():
    names = {name for module in (certqsp, lemmas) for name in module.__all__ if name.islower()}
    assert names == CALLS.keys() - {"check"} | {"audit", "circuit"}


@pytest.mark.parametrize("name", CALLS)
def test_the_callers_settings_neither_matter_nor_change(name, proof):
    plain = CALLS[name](proof)
    with awkward_settings():
        before = settings()
        result = CALLS[name](proof)
        after = settings()
    assert result == plain and after == before


def test_settings_and_audits(tmp_path):
    claims = write(tmp_path / "a.toml", 'build = "step"; gap = "1/10"; degree = 5')
    plain = certqsp.audit(claims).results[0]
    with awkward_settings():
        finding = certqsp.audit(claims).results[0]
    assert finding.outcome == "ok" and finding.details == plain.details


def test_settings_and_circuits():
    encoding = library("qiskit").QuantumCircuit(1)
    encoding.ry(0.3, 0)
    angles = certqsp.phases("x^3/2", class_name="bounded", unit="degrees")
    plain = certqsp.circuit(angles, encoding, [0])
    with awkward_settings():
        before = settings()
        built = certqsp.circuit(angles, encoding, [0])
        after = settings()
    assert built == plain and after == before


def test_settings_come_back_after_bad_input():
    with awkward_settings():
        before = settings()
        with pytest.raises(certqsp.InputError):
            certqsp.certify("x^")
        assert settings() == before


def test_threads_give_what_serial_calls_give(proof):
    names = ["step", "verify", "check", "bound", "phases", "decompose", "level_peaks"]
    serial = [CALLS[name](proof) for name in names]
    before, interval = settings(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            threaded = list(pool.map(lambda name: CALLS[name](proof), names * 3))
    finally:
        sys.setswitchinterval(interval)
    assert threaded == serial * 3 and settings() == before


def test_another_thread_keeps_its_warnings():
    with warnings.catch_warnings(action="error"), ThreadPoolExecutor(1) as pool, isolated():
        warnings.warn("ours", stacklevel=1)
        assert isinstance(pool.submit(warnings.warn, "theirs").exception(), UserWarning)


@contextmanager
def a_call_in_another_thread():
    begun, ended = threading.Event(), threading.Event()

    def call():
        with isolated(), ctx.workprec(2):
            begun.set()
            ended.wait()

    with ThreadPoolExecutor(1) as pool:
        pool.submit(call)
        begun.wait()
        try:
            yield
        finally:
            ended.set()


@linux_only
def test_a_call_with_a_time_limit_never_touches_the_callers_precision(monkeypatch):
    plain = certqsp.step("1/10", degree=5)
    seen = []
    fork = os.fork
    monkeypatch.setattr(os, "fork", lambda: seen.append(ctx.prec) or fork())
    with ctx.workprec(2):
        assert certqsp.step("1/10", degree=5, timeout=PATIENCE) == plain
    assert seen == [2]


def test_a_call_with_a_time_limit_does_not_wait_for_its_turn():
    plain = certqsp.step("1/10", degree=5)
    with a_call_in_another_thread():
        assert certqsp.step("1/10", degree=5, timeout=100) == plain


@linux_only
def test_the_time_limit_covers_the_wait_of_input_that_does_not_pickle():
    with a_call_in_another_thread():
        result = certqsp.certify((c for c in (0, 1)), timeout=0.3)
    assert result.verdict == "undecided" and "another thread" in result.summary
    assert certqsp.certify((c for c in (0, 1)), timeout=100)


@linux_only
def test_the_caller_may_fork_during_a_call():
    assert certqsp.certify("x")
    with a_call_in_another_thread(), get_context("fork").Pool(1) as pool:
        assert pool.apply_async(certqsp.certify, ["x"]).get(PATIENCE)


@linux_only
def test_flint_with_threads(tmp_path):
    script = """
        import multiprocessing, certqsp, flint
        from certqsp.processes import both, supervised

        def product():
            p = flint.fmpz_poly([3**400] * 2000)
            return (p * p).degree()

        flint.ctx.threads = 2
        print(product(), supervised(product, 100), *both(product, product, heavy=True), flint.ctx.threads)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply(certqsp.certify, ["x"]).verdict)
    """
    assert run_script(tmp_path, script).split() == ["3998"] * 4 + ["2", "proved"]


def test_highs_with_threads_in_either_order(tmp_path):
    script = """
        import certqsp, highspy

        def solve():
            solver = highspy.Highs()
            solver.setOptionValue("output_flag", False)
            solver.setOptionValue("threads", 2)
            solver.addVar(0, 1)
            print(solver.run() == highspy.HighsStatus.kOk)

        for timeout in (None, None, 100):
            print(bool(certqsp.approximate("sqrt(x)", degree=3, timeout=timeout)))
            solve()
    """
    assert run_script(tmp_path, script).split() == ["True"] * 6
