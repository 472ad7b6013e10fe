"""Finds the terms that a paper needs, and gives cells to those too long to be written out."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from regengine.formula.units import YES_NO
from regengine.language import Language
from regengine.workbook.terms import Figure, Section, Term

# Sizes count the operators of a formula.
_MOST_TO_REPEAT = 3
_LARGEST = 14
_LARGEST_IN_A_TABLE = 80


def terms_behind(shown: Iterable[Term]) -> list[Term]:
    """Returns the terms and all that they are made of, each after its parts."""
    found = set(shown)
    waiting = list(found)
    while waiting:
        for part in waiting.pop().parts:
            if isinstance(part, Term) and part not in found:
                found.add(part)
                waiting.append(part)
    return sorted(found, key=lambda term: term.serial)


def name_interim_figures(terms: list[Term], language: Language) -> None:
    """Gives a cell to each term that is long, or would be written several times.

    It is named after the first figure that uses it, and so is a cell that has no label yet.
    """
    uses: Counter[Term] = Counter()
    users: dict[Term, Figure] = {}
    for term in reversed(terms):
        if term.figure and not term.figure.label:
            term.figure.label = users[term].label if term in users else ""
            term.figure.is_auxiliary = True
        if term.figure and term.figure.rank is None:
            is_a_part = term in users and term.figure.section == users[term].section
            term.figure.rank = users[term].rank if is_a_part else 0
        user = term.figure or users.get(term)
        for part in term.parts:
            if isinstance(part, Term) and user:
                uses[part] += 1
                users[part] = user
    sizes: dict[Term, int] = {}
    for term in terms:
        if term.has_cell:
            continue
        size = sum(sizes.get(part, 0) for part in term.parts if isinstance(part, Term))
        if term.operator not in ("+", "-", "negate", "failure"):
            size += 1
        user = users[term]
        if user.is_of_history or (user.table and uses[term] == 1):
            needs_a_cell = size > _LARGEST_IN_A_TABLE
        else:
            needs_a_cell = size > (_MOST_TO_REPEAT if uses[term] > 1 else _LARGEST)
        if needs_a_cell:
            term.figure = _interim_figure(term, user, language)
        else:
            sizes[term] = size


def _interim_figure(term: Term, user: Figure, language: Language) -> Figure:
    stays_beside_it = user.section not in (Section.RESULT, Section.REQUIREMENTS)
    return replace(
        user,
        label=language.say("interim figure for: {figure}", figure=user.label),
        unit=YES_NO if term.is_test else None,
        section=user.section if stays_beside_it else Section.STEPS,
        column=None,
        table=None,
        order=term.serial,
        is_of_history=False,
        is_strong=False,
        sign="",
        rule="",
        note="",
    )
