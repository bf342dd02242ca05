"""The bridge lends at run time what it shows to mypy and to a reviewer."""

import ast
import inspect
from importlib import import_module

from certqsp.model import bridge


def test_it_lends_what_it_lists_and_nothing_else():
    imports = [node for node in ast.walk(ast.parse(inspect.getsource(bridge))) if isinstance(node, ast.ImportFrom)]
    listed = {alias.asname or alias.name: (node.module, alias.name) for node in imports for alias in node.names}
    for name, (module, own_name) in listed.items():
        assert getattr(bridge, name) is getattr(import_module(module), own_name)
    assert {name for names in bridge._LENDERS.values() for name in names} <= set(listed)
