import html
import re

import pytest

from urncore.words.glossary import GLOSSARY, with_terms


def marked(text):
    return re.findall(r'aria-description="([^"]*)">([^<]*)<', with_terms(text))


@pytest.mark.parametrize("term", GLOSSARY, ids=lambda term: term.name)
def test_each_term_finds_its_own_definition_of_one_sentence(term):
    written = {"p": "p = 0.2", "Limit": "its limit"}.get(term.name, term.name)
    assert [html.unescape(definition) for definition, _ in marked(written)] == [term.definition]
    assert len(re.findall(r"\.( |$)", term.definition)) == 1


def test_a_term_is_marked_once_and_only_as_a_whole_word():
    assert [word for _, word in marked("Moves remove a move; the net κ turns κ, 6.1 to 1")] == [
        "Moves",
        "net κ",
        "κ",
        "6.1 to 1",
    ]
    assert with_terms("a < b") == "a &lt; b"
