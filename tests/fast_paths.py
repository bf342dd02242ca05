"""A broken fast path only falls back, and the answer stays right. These make the way that was taken show."""

import pkgutil

import pytest


def forbid(monkeypatch, *names):
    """Fail the test if one of these, named from within certqsp, is called."""
    for name in names:
        monkeypatch.setattr(f"certqsp.{name}", lambda *_, name=name, **__: pytest.fail(f"fell back on {name}"))


def calls_of(monkeypatch, name):
    """A list that gains the arguments of each call."""
    calls = []
    function = pkgutil.resolve_name(f"certqsp.{name}")

    def counted(*arguments, **options):
        calls.append(arguments)
        return function(*arguments, **options)

    monkeypatch.setattr(f"certqsp.{name}", counted)
    return calls
