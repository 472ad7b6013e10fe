"""The result of `check`, as text."""

import shlex
from collections.abc import Iterator
from itertools import groupby

from regengine.analysis.check import Check
from regengine.analysis.search import Counterexample, Search
from regengine.errors import Problem
from regengine.formula.numbers import BadValueError, parse_number
from regengine.report.machine import csv_text
from regengine.report.text import Cell, table, wrapped
from regengine.words import counted, printable, year_spans


def problem_lines(check: Check) -> list[str]:
    warnings = (
        Problem(f"warning: {each.message}", each.place, each.hint) for each in check.warnings
    )
    return [str(each) for each in (*check.faults, *warnings)]


def check_lines(check: Check, saved_as: str | None) -> list[str]:
    counts = [
        counted(len(check.faults), "fault") if check.faults else "",
        counted(len(check.warnings), "warning") if check.warnings else "",
    ]
    verdict = "ok" if check.ok else "FAILED" if check.loads else "does not load"
    lines = [printable(", ".join(filter(None, [f"{check.name}: {verdict}", *counts])))]
    if check.loads:
        passed = check.examples - check.examples_failed
        lines.append(
            f"  examples: {passed} of {check.examples} pass"
            if check.examples
            else "  examples: it has none"
        )
        lines += (
            _search_lines(check.name, check.search, saved_as)
            if check.search
            else ["  search: not run"]
        )
    return lines


def _search_lines(name: str, search: Search, saved_as: str | None) -> Iterator[str]:
    tried = (
        f"{counted(search.companies, 'company', 'companies')} (synthetic;"
        f" {counted(search.years, 'year')}; seed {search.seed})"
    )
    if found := search.counterexample:
        yield f"  search: a breach found after {tried}"
        yield from wrapped(f"{found.reason}: {found.detail}", "    ")
        yield from ["", *(f"    {line}" for line in _history(found)), ""]
        settings = "".join(f" --set {key}={value}" for key, value in found.settings.items())
        start = "to see it" if saved_as else "--save FILE writes this table for"
        yield printable(
            f"    {start}: regengine run {shlex.quote(name)}"
            f" {shlex.quote(saved_as or 'FILE')}{settings}"
        )
        return
    yield f"  search for a broken invariant: none found in {tried}"
    rows: list[list[Cell]] = [
        [step, f"{times:,}" if times else "never"] for step, times in search.fired.items()
    ]
    yield from (
        f"    {line}" for line in (table(["step", "fired"], rows, right=["fired"]) if rows else ())
    )
    for reason, times in list(search.not_computed.items())[:3]:
        yield from wrapped(
            f"{counted(times, 'company', 'companies')} stopped early: {reason}", "    ", "      "
        )


def _columns(found: Counterexample) -> list[str]:
    return list({column: None for row in found.rows for column in row})


def _figure(text: str) -> Cell:
    try:
        return parse_number(text)
    except BadValueError:
        return text


def _history(found: Counterexample) -> list[str]:
    """Like years in a row share a line."""
    columns, rows = _columns(found), []
    for _, group in groupby(
        found.rows, lambda row: {key: cell for key, cell in row.items() if key != "year"}
    ):
        alike = list(group)
        years = year_spans(int(row["year"]) for row in alike)
        rows.append(
            [years if column == "year" else _figure(alike[0].get(column, "")) for column in columns]
        )
    return table(columns, rows)


def counterexample_csv(found: Counterexample) -> str:
    columns = _columns(found)
    return csv_text(
        columns, ([_figure(row.get(column, "")) for column in columns] for row in found.rows)
    )
