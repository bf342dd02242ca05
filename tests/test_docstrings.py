"""Every public function and result documents itself in NumPy's style, with an example that runs."""

import doctest
import inspect
import re

import pytest
from support.circuits import library

import certqsp
from certqsp import lemmas

EVERYTHING = [getattr(module, name) for module in (certqsp, lemmas) for name in module.__all__]
FUNCTIONS = [item for item in EVERYTHING if not inspect.isclass(item)]
RESULTS = [item for item in EVERYTHING if inspect.isclass(item) and not issubclass(item, Exception)]


def names_in(section, item):
    """The names that head the entries of a section."""
    text = re.search(rf"^{section}\n-+\n(.*?)\n\n", inspect.getdoc(item), re.MULTILINE | re.DOTALL)[1]
    heads = (line.partition(" : ")[0] for line in text.splitlines() if not line.startswith(" "))
    return {name.strip("* ") for head in heads for name in head.split(",")}


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_a_function_documents_exactly_its_parameters(function):
    assert names_in("Parameters", function) == set(inspect.signature(function).parameters)
    assert names_in("Returns", function)


@pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.__name__)
def test_a_result_documents_exactly_its_fields(result):
    assert names_in("Attributes", result) == set(inspect.signature(result).parameters)


@pytest.mark.parametrize("item", FUNCTIONS + RESULTS, ids=lambda item: item.__name__)
def test_the_example_runs(item, tmp_path, monkeypatch):
    if item is certqsp.circuit:
        library("pennylane")
    monkeypatch.chdir(tmp_path)
    names = {"certqsp": certqsp, "lemmas": lemmas}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(item), names, item.__name__, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed
