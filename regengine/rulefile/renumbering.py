"""Gives new numbers to the articles that inherited entries cite, as a recast law needs."""

import re
from collections.abc import Mapping

from regengine.errors import Problem
from regengine.rulefile.model import PROSE_KEYS
from regengine.yamlfile.text import Map, Seq, Text, Tree

_NUMBER = r"\d+(?:\(\w+\))*"  # such as 4, or 4(1)(b)

# By the word before a number, such as 'art.': the new number for each old one.
Renumbering = dict[str, dict[str, str]]


def renumber(base: Map, entries: Map, problems: list[Problem]) -> None:
    """Changes the prose of the file `base` in place, by the entries of an amendment's 'renumber'.

    'art. 4: art. 9' also turns 4(1)(b) into 9(1)(b), and reaches into 'art. 3, 4 and 7'. An entry
    of another form is added to `problems`.
    """
    _renumber_tree(base, _renumbering(entries, problems))


def _renumbering(entries: Map, problems: list[Problem]) -> Renumbering:
    renumbering: Renumbering = {}
    for old, new in entries.items():
        word, _, old_number = old.rpartition(" ")
        new_word, _, new_number = str(new).rpartition(" ")
        are_numbers = re.fullmatch(_NUMBER, old_number) and re.fullmatch(_NUMBER, new_number)
        if word and word == new_word and are_numbers:
            renumbering.setdefault(word, {})[old_number] = new_number
        else:
            hint = "write the same word and a number on both sides, as in 'art. 3(2): art. 8(2)'"
            message = "this is not a renumbering"
            problems.append(Problem(message, new.place, hint, code="bad_amendment"))
    return renumbering


def _renumber_tree(tree: Tree, renumbering: Renumbering) -> None:
    if isinstance(tree, Seq):
        for item in tree:
            _renumber_tree(item, renumbering)
    elif isinstance(tree, Map):
        for key, value in tree.items():
            if key in PROSE_KEYS and isinstance(value, Text):
                text: str = value
                for word, numbers in renumbering.items():
                    text = _renumbered_text(text, word, numbers)
                tree[key] = value.reworded(text)
            elif key != "sources":  # the earlier texts keep their own numbers
                _renumber_tree(value, renumbering)


def _renumbered_text(text: str, word: str, numbers: Mapping[str, str]) -> str:
    def renumbered_citation(citation: re.Match[str]) -> str:
        return re.sub(_NUMBER, lambda number: _new_number(number[0], numbers), citation[0])

    pattern = rf"{re.escape(word)} {_NUMBER}(?:(?:, | and | to ){_NUMBER})*"
    return re.sub(pattern, renumbered_citation, text, flags=re.IGNORECASE)


def _new_number(number: str, numbers: Mapping[str, str]) -> str:
    """The most exact entry decides: for 4(1)(b), one for 4(1) goes before one for 4."""
    fitting = [old for old in numbers if number == old or number.startswith(f"{old}(")]
    if not fitting:
        return number
    old = max(fitting, key=len)
    return numbers[old] + number.removeprefix(old)
