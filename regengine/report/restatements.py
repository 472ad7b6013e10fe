"""The parts of a `diff` that are about restated data."""

from collections.abc import Sequence
from decimal import Decimal

from regengine.comparison.diff import Diff, StepEffect
from regengine.ledger.restatements import Restatement
from regengine.render.document import Row, Section, Table
from regengine.report.sheets import records_table, run_sheets
from regengine.words import counted

_MOST_IN_A_TERMINAL = 40


def restatement_sentence(diff: Diff) -> str:
    """Returns the sentence that says how much was restated."""
    if not diff.restatements:
        return "The two tables have the same figures in all the columns that are read."
    return f"The new data differs from the old in {counted(len(diff.restatements), 'place')}."


def restatement_section(diff: Diff) -> Section:
    """Returns the list of the restated cells."""
    rows: list[Row] = []
    for each in diff.restatements:
        old, new = _figure(each.old), _figure(each.new)
        rows.append([each.company, each.line, each.year, each.column, old, new])
    header = ("company", "line", "year", "column", "old", "new")
    table = Table(header, rows, most_rows=_MOST_IN_A_TERMINAL, key_columns=4)
    sources = f"The old data is {diff.old_data}. The new data is {diff.new_data}."
    return Section("What changed in the data", [sources, table])


def _figure(figure: Decimal | str | None) -> Decimal | str:
    return "not given" if figure is None else figure


def steps_table(effects: Sequence[StepEffect]) -> Table:
    """Returns the postings of one company that differ, by year and step."""
    rows: list[Row] = []
    has_accounts = len({each.account for each in effects}) > 1
    for each in effects:
        keys: Row = [each.year, each.account if has_accounts else "", each.segment, each.step]
        rows.append([*keys, each.old, each.new, each.difference, each.cite])
    header = ("year", "account", "segment", "step", "old", "new", "difference", "article")
    return Table(header, rows, most_rows=_MOST_IN_A_TERMINAL, key_columns=4, optional_columns=1)


def restatement_sheets(diff: Diff) -> dict[str, Table]:
    """Returns the restated cells, the effect by step, and the inputs of each side apart."""
    old_run, new_run = diff.runs
    return {
        "Restated": records_table(diff.restatements, Restatement),
        "Effect by step": records_table(diff.step_effects, StepEffect),
        "Inputs": run_sheets(old_run)["Inputs"],
        "New inputs": run_sheets(new_run)["Inputs"],
    }
