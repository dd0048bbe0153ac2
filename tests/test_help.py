"""`help()` is enough in a notebook: each public function names every option, and has an example that is true."""

import doctest
import inspect
import re

import pytest

import urncore
from urncore.reading.options import InputOptions

PUBLIC = [name for name in urncore.__all__ if name != "__version__"]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_gives_what_it_shows(name):
    (example,) = doctest.DocTestFinder(recurse=False).find(getattr(urncore, name), globs={})
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 1) == (0, True)


@pytest.mark.parametrize("name", [name for name in PUBLIC if name != "InputError"])
def test_every_option_has_an_entry(name):
    function = getattr(urncore, name)
    options = set(inspect.signature(function).parameters)
    if name == "analyze":
        options |= InputOptions.__optional_keys__
    entries = re.findall(r"^(?:\*\*)?([a-z_, ]+?)(?: : .*)?$", inspect.getdoc(function), re.MULTILINE)
    assert options <= {option for entry in entries for option in entry.split(", ")}
