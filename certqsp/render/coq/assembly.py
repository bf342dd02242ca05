"""The files of the Coq development that a theorem needs, joined into one text."""

import re
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

_REQUIRE = re.compile(r"^From Certqsp Require (?:Import|Export) ([\w ]+)\.\n+", re.MULTILINE)
_BITS = re.compile(r"(?<=^Definition bits : nat := )\d+", re.MULTILINE)


@cache
def _source(name: str) -> str:
    return files(__package__).joinpath("development").joinpath(f"{name}.v").read_text("ascii")


def closure(names: Iterable[str]) -> list[str]:
    """These files and all that they require, each after its own requirements."""
    found: list[str] = []
    for name in names:
        required = " ".join(_REQUIRE.findall(_source(name))).split()
        found += [other for other in (*closure(required), name) if other not in found]
    return found


def development(names: Iterable[str], bits: int = 64) -> str:
    """One self-contained text, which ends by importing the module of each named file."""
    names = sorted(set(names), key=lambda name: (name != "statements", name))  # later names hide its `plus` and so on
    texts = (_BITS.sub(str(bits), _REQUIRE.sub("", _source(name))).strip() for name in closure(names))
    modules = [module for name in names for module in re.findall(r"^End (\w+)\.\s*\Z", _source(name), re.MULTILINE)]
    return "\n\n".join([*texts, *([f"Import {' '.join(modules)}."] if modules else [])])
