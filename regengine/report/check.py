"""The document of `check`."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from regengine.checking.check import Check
from regengine.checking.search import Search
from regengine.errors import Problem
from regengine.messages import Message, joined, mention
from regengine.render.document import Block, Document, Line, Outline, Row, Section, Table
from regengine.render.machine import columns_of, number_or_text
from regengine.words import counted, year_spans

_REASONS_SHOWN = 3

Rows = Sequence[Mapping[str, str]]


def check_document(checks: Sequence[Check], saved_as: str | None = None) -> Document:
    """Returns a verdict on each rule file, with its faults and what the search found.

    `saved_as` is the file to which a company that breaks an invariant was written.
    """
    problems: list[Problem] = []
    for check in checks:
        problems += check.faults
        for warning in check.warnings:
            problems.append(replace(warning, message=Message("warning: ", warning.message)))
    return Document(
        title="Check of rule files",
        sections=[Section(_verdict(check), _blocks(check, saved_as)) for check in checks],
        problems=problems,
    )


def _verdict(check: Check) -> str:
    if check.ok:
        parts = [f"{check.name}: ok"]
    elif check.loads:
        parts = [f"{check.name}: FAILED"]
    else:
        parts = [f"{check.name}: does not load"]
    if check.faults:
        parts.append(counted(len(check.faults), "fault"))
    if check.warnings:
        parts.append(counted(len(check.warnings), "warning"))
    return ", ".join(parts)


def _blocks(check: Check, saved_as: str | None) -> list[Block]:
    if not check.loads:
        return [Outline([Line("Its examples and the search are not run until it loads.", 1)])]
    examples = Line("examples: it has none", 1)
    if check.examples:
        examples = Line(f"examples: {check.examples_passed} of {check.examples} pass", 1)
    search = check.search
    if search is None:
        return [Outline([examples, Line("search: not run", 1)])]
    if found := search.counterexample:
        breach = Line(f"search: a breach found after {_tried(search)}", 1)
        reason = Line(f"{found.reason}: {found.detail}", 2)
        how_to_see = _how_to_see(check.name, found.settings, saved_as)
        return [Outline([examples, breach, reason]), company_table(found.rows), how_to_see]
    verdict = Line(f"search for a broken invariant: none found in {_tried(search)}", 1)
    fired: list[Row] = [[step, times or "never"] for step, times in search.fired.items()]
    return [
        Outline([examples, verdict, *stopped_lines(search.stopped, search.not_computed, depth=1)]),
        Table(["step", "times it posted"], fired),
    ]


def stopped_lines(stopped: int, reasons: Mapping[str, int], depth: int) -> list[Line]:
    """Returns how many companies of a search were not computed to their end, and why."""
    if not stopped:
        return []
    lines = [Line(f"{stopped:,} of them stopped early, in one line or in all:", depth)]
    for reason, times in list(reasons.items())[:_REASONS_SHOWN]:
        lines.append(Line(f"{counted(times, 'company', 'companies')}: {reason}", depth + 1))
    if len(reasons) > _REASONS_SHOWN:
        others = counted(len(reasons) - _REASONS_SHOWN, "other reason")
        lines.append(
            Line(Message(f"and {others}; ", mention("format", "json"), " has all"), depth + 1)
        )
    return lines


def _tried(search: Search) -> str:
    companies = counted(search.companies, "company", "companies")
    return f"{companies} (synthetic; {counted(search.years, 'year')}; seed {search.seed})"


def _how_to_see(name: str, settings: Mapping[str, str], saved_as: str | None) -> str:
    words = [f"regengine run {shlex.quote(name)} {shlex.quote(saved_as or 'FILE')}"]
    words += [mention("set", {parameter: value}) for parameter, value in settings.items()]
    if saved_as:
        return Message("to see it: ", joined(" ", words))
    return Message(mention("save", "FILE"), " writes this table for: ", joined(" ", words))


def company_table(rows: Rows) -> Table:
    """Returns a synthetic company. Years that follow each other and are alike share a row."""
    columns, shown = columns_of(rows), []
    for _, group in groupby(rows, lambda row: {**row, "year": ""}):
        alike = list(group)
        cells = {column: number_or_text(alike[0].get(column, "")) for column in columns}
        cells["year"] = year_spans(int(row["year"]) for row in alike)
        shown.append(list(cells.values()))
    return Table(columns, shown, key_columns=columns.index("year") + 1)
