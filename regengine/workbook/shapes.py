"""The shapes in which terms are written out: sums, runs of cells, and chains of 'and' or 'or'."""

from collections.abc import Sequence
from typing import Any

from regengine.workbook.terms import Term, applied, has_failed, is_written_out

AGGREGATES = ("sum", "mean", "sd", "population_sd", "any", "all", "count", "min", "max")
_SHORTEST_RUN = 3


def summands(term: Term) -> list[tuple[int, list[Any]]]:
    """Returns what a sum adds (1) and takes away (-1): a single part, or a run of cells."""
    by_sign: list[tuple[int, list[Any]]] = []
    waiting: list[tuple[int, Any]] = [(1, term)]
    while waiting:
        sign, part = waiting.pop()
        if part is term or is_written_out(part, "+", "-", "negate"):
            waiting.append((sign if part.operator == "+" else -sign, part.parts[-1]))
            if part.operator != "negate":
                waiting.append((sign, part.parts[0]))
        elif by_sign and by_sign[-1][0] == sign:
            by_sign[-1][1].append(part)
        else:
            by_sign.append((sign, [part]))
    found = []
    for sign, parts in by_sign:
        for run in runs_of(parts):
            is_a_range = len(run) >= _SHORTEST_RUN and run[0].figure and run[0].figure.is_in_a_table
            if is_a_range and not any(has_failed(each.value) for each in run):
                found.append((sign, run))
            else:
                found += [(sign, [each]) for each in run]
    return found


def runs_of(parts: Sequence[Any]) -> list[list[Any]]:
    """Returns the parts in order, with those together whose cells stand one below another."""
    runs: list[list[Any]] = []
    below = None
    for part in parts:
        address = part.address if isinstance(part, Term) else None
        if address and address == below:
            runs[-1].append(part)
        else:
            runs.append([part])
        below = address and (address.sheet, address.row + 1, address.column)
    return runs


def runs_across(numbers: Sequence[int]) -> list[tuple[int, int]]:
    """Returns the first and the last of each run of numbers that follow one another."""
    runs: list[tuple[int, int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1] = (runs[-1][0], number)
        else:
            runs.append((number, number))
    return runs


def flattened(term: Term) -> list[Any]:
    """Returns the arguments of a minimum or a maximum, with those of the same within it."""
    parts = []
    for part in term.parts:
        is_alike = term.operator in ("min", "max") and is_written_out(part, term.operator)
        parts += flattened(part) if is_alike else [part]
    return parts


def connective_of(term: Term) -> tuple[str, list[Any]] | None:
    """Returns 'and' or 'or' with its tests, if the term is such a chain."""
    if term.operator != "if":
        return None
    test, then, otherwise = term.parts
    if otherwise is False:
        word, tests = "and", [test, then]
    elif then is True and not is_written_out(otherwise, "failure") and isinstance(otherwise, Term):
        word, tests = "or", [test, otherwise]
    elif then is False and not is_written_out(otherwise, "failure") and isinstance(otherwise, Term):
        word, tests = "and", [applied("not", [test]), otherwise]
    else:
        return None
    chain = []
    for each in tests:
        inner = connective_of(each) if is_written_out(each, "if") else None
        chain += inner[1] if inner and inner[0] == word else [each]
    return word, chain
