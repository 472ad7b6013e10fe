"""Turns a worked example into a case to run, and places that case's faults in the rule file."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from regengine.data.table import made_table
from regengine.errors import Problem, RowPlace, refusal, suggest
from regengine.formula.numbers import BadValueError, parse_year
from regengine.ledger.case import Case, prepare
from regengine.messages import Mention, Message
from regengine.options.model import RunOptions
from regengine.rulefile.example_model import Example
from regengine.rulefile.ruleset import RuleSet
from regengine.yamlfile.text import Text

MOST_ROWS = 5_000
_KEY_COLUMNS = ("line", "year", "kind")
_OPENING_COLUMNS = ("account", "segment", "layer", "opening")


def years_of(text: Text) -> range:
    """Returns the years that a text such as '1979' or '1964..1978' stands for."""
    first, _, last = text.partition("..")
    try:
        years = range(parse_year(first), parse_year(last or first) + 1)
    except BadValueError as error:
        hint = "write 1979, or a run such as 1964..1978"
        raise refusal(str(error), text.place, hint, code=error.code) from None
    if not years:
        hint = "write the earlier one first"
        raise refusal("the years run backwards", text.place, hint, code="bad_dates")
    return years


def require_known(name: Text, known: Collection[str], what: str) -> None:
    """Refuses a name that is not among the known ones. `what` is such as 'column' or 'step'."""
    if name not in known:
        hint = suggest(name, known)
        raise refusal(f"unknown {what} '{name}'", name.place, hint, code="unknown_name")


class ExampleCase:
    """Makes an example's tables, and remembers where each of their rows stands in the rule file."""

    def __init__(self, rules: RuleSet, example: Example) -> None:
        self._rules = rules
        self._example = example
        self._written_rows: list[dict[str, Text]] = []  # the rows, and then the opening balances
        self._whole_example = example.expect[0].year  # where a fault of no one cell is shown

    def prepared(self) -> Case:
        """Returns the case of the example's rows, settings and opening balances."""
        example = self._example
        rows = []
        for written in example.rows:
            rows += self._rows_of(written)
        opening_rows = self._opening_rows()
        opening = None
        if opening_rows:
            opening = made_table("the example", opening_rows, first_row=len(rows) + 1)
        settings = {str(name): str(value) for name, value in example.settings.items()}
        options = RunOptions(from_year=example.first, set=settings)
        return prepare(self._rules, [made_table("the example", rows)], options, opening)

    def placed(self, problem: Problem) -> Problem:
        """Returns a fault of the case's tables or settings with its place in the rule file."""
        place = problem.place
        if isinstance(place, RowPlace):
            cells = self._written_rows[place.row - 1]
            first_cell = next(iter(cells.values()), self._whole_example)
            return replace(problem, place=cells.get(place.column, first_cell).place)
        if isinstance(place, str):
            text = self._setting_at(place) or self._whole_example
            # Further lines of a hint are about files and options, which an example does not have.
            return replace(problem, place=text.place, hint=_first_line(problem.hint))
        return problem

    def _setting_at(self, place: str) -> Text | None:
        """The key under the example's 'set' that a place mentions, if it mentions one."""
        if not isinstance(place, Message):
            return None
        option = place.parts[0]
        if not isinstance(option, Mention) or option.name != "set":
            return None
        mentioned = option.value if isinstance(option.value, Mapping) else [option.entry]
        return next((name for name in self._example.settings if name in mentioned), None)

    def _rows_of(self, written: Mapping[Text, Text]) -> list[dict[str, str]]:
        """A row of the file stands for one row for each of its lines and years."""
        complete = dict(written)
        for column, cell in self._example.each_row.items():
            complete.setdefault(column, cell)
        for column in complete:
            require_known(column, [*_KEY_COLUMNS, *self._rules.inputs], "column")
        cells = {str(column): cell for column, cell in complete.items()}
        if "year" not in cells:
            place = next(iter(complete), self._whole_example).place
            raise refusal("a row has no year", place, "add 'year'", code="bad_example")
        rows = []
        for line in cells.get("line", "").split(","):
            for year in years_of(cells["year"]):
                rows.append(self._add_row(cells) | {"line": line.strip(), "year": str(year)})
        return rows

    def _opening_rows(self) -> list[dict[str, str]]:
        rows = []
        for written in self._example.opening:
            for column in written:
                require_known(column, _OPENING_COLUMNS, "column")
            rows.append(self._add_row({str(column): cell for column, cell in written.items()}))
        if rows and self._example.first is None:
            message = "opening balances need a first year"
            raise refusal(message, self._whole_example.place, "add 'from'", code="bad_example")
        return rows

    def _add_row(self, cells: dict[str, Text]) -> dict[str, str]:
        """Notes where the next row is written, and returns its cells as plain strings."""
        self._written_rows.append(cells)
        if len(self._written_rows) > MOST_ROWS:
            message = f"more rows than the limit of {MOST_ROWS:,}"
            raise refusal(message, self._whole_example.place, "use fewer", code="limit_exceeded")
        return {column: str(cell) for column, cell in cells.items()}


def _first_line(hint: str) -> str:
    """The first line of a hint, with any options that it mentions."""
    parts: list[str | Mention] = []
    for part in Message(hint).parts:
        if isinstance(part, str) and "\n" in part:
            parts.append(part.partition("\n")[0])
            break
        parts.append(part)
    return Message(*parts)
