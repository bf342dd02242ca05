"""Preparing to keep the proofs of an audit."""

import os

from support.claims_files import write

from certqsp.auditing import claims_files
from certqsp.auditing.audit import _prepare


def test_a_second_audit_looks_at_each_file_a_few_times(tmp_path, monkeypatch):
    count = 200
    for k in range(count):
        (tmp_path / f"{k}.txt").write_text("0 1")
        (tmp_path / f"c{k}.json").write_text("{}")
    claims = claims_files.find_claims(
        [write(tmp_path / "a.toml", *(f'file = "{k}.txt"; class = "P"' for k in range(count)))]
    )
    looks = []
    stat = os.stat
    monkeypatch.setattr(os, "stat", lambda *given, **options: looks.append(given) or stat(*given, **options))
    _prepare(tmp_path, claims)
    assert count < len(looks) < 30 * count
