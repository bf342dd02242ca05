"""An audit as on macOS and Windows, where each worker is a new interpreter."""

from benchmarks.harness import PROJECT, certqsp, python, row

WITHOUT_FORK = "import os; del os.fork; from certqsp.cli.main import main; main()"


def without_fork() -> None:
    arguments = ("audit", PROJECT / "proofs" / "pulses.toml")
    forked = certqsp(*arguments, repeat=1).seconds
    fresh = python(WITHOUT_FORK, *arguments).seconds
    ratio = f"{fresh / forked:.2f} times as long"
    row("`audit proofs/pulses.toml` without `fork`", f"{fresh:.2f} s", f"itself with it, {forked:.2f} s", ratio)


SECTIONS = [without_fork]
