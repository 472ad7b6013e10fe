"""Refuses a paper that a spreadsheet program could not hold, before any of it is made."""

from collections.abc import Iterable

from regengine.errors import InputError, refusal
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.messages import Message, mention
from regengine.workbook.grid import Sheet

MOST_SHEETS = 250
MOST_FIGURES = 300_000
_MOST_ROWS = 200_000
_LONGEST_FORMULA = 8_000
_MOST_ARGUMENTS = 255


def too_large(what: str) -> InputError:
    """Returns the error for a paper of which a part is too large."""
    hint = Message(
        "choose one company with ",
        mention("company"),
        ", or close one year, or write the results alone, without formulas",
    )
    message = f"the working paper is too large: {what}"
    return refusal(message, mention("output"), hint, code="limit_exceeded")


def require_room(case: Case, show_from: int | None) -> None:
    """Raises InputError if the case has too many rows, sheets or figures for a paper."""
    rules = case.rules
    by_level = dict.fromkeys(Level, 0)  # the figures of one year
    for level in (
        *(each.column.level for each in rules.inputs.values()),
        *(each.formula.tree.level for each in rules.values.values()),
        *(each.level for each in rules.steps for _ in (*each.limits, each)),
        *(each.level for each in rules.accounts.values() for _ in range(5)),
    ):
        by_level[level] += 1
    finest = max(account.level for account in rules.accounts.values())
    if rules.windows:
        finest = Level.LINE
    rows = sheets = figures = 0
    for name, company in case.companies.items():
        rows += sum(1 for _ in case.experience.companies[name].rows())
        years = [year for year in case.years(name) if year >= (show_from or 0)]
        if years:
            sheets += len(set(company.within(finest)))
        for level, count in by_level.items():
            figures += count * len(years) * len(set(company.within(level)))
    if rows > _MOST_ROWS:
        raise too_large(f"the table has {rows:,} rows, and can have {_MOST_ROWS:,}")
    if sheets > MOST_SHEETS:
        raise too_large(f"it needs {sheets:,} sheets, and can have {MOST_SHEETS}")
    if figures > MOST_FIGURES:
        raise too_large(f"it needs about {figures:,} figures, and can have {MOST_FIGURES:,}")


def require_short_formulas(sheets: Iterable[Sheet]) -> None:
    """Raises InputError for a formula that Excel would refuse."""
    for sheet in sheets:
        for cell in sheet.cells:
            formula = cell.formula
            if len(formula) > _LONGEST_FORMULA or formula.count(",") >= _MOST_ARGUMENTS:
                raise too_large(f"a formula in row {cell.row + 1} of '{sheet.name}' is too long")
