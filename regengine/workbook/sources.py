"""The plain values that a paper's formulas read: inputs, parameters and opening balances."""

from typing import NamedTuple

from regengine.formula.units import LINE_NAME, MONEY
from regengine.ledger.workings import RunWorkings
from regengine.rulefile.ruleset import Account, Parameter, Setting
from regengine.workbook.terms import Source
from regengine.workbook.vocabulary import Vocabulary


class OpeningCell(NamedTuple):
    """A balance that the paper starts from, or one of its layers."""

    company: str
    account: Account
    segment: str
    year: int  # that it closes
    layer: int | None
    source: Source


class Sources:
    """Gives one Source for each such cell, and remembers which were asked for."""

    def __init__(self, workings: RunWorkings, vocabulary: Vocabulary) -> None:
        self.rows = workings.inputs
        self.columns = list(dict.fromkeys(name for row in self.rows for name in row.figures))
        self.units = {name: each.column.unit for name, each in workings.rules.inputs.items()}
        self.inputs: dict[tuple[str, str, int, str], Source] = {}
        self.openings: list[OpeningCell] = []
        self._vocabulary = vocabulary
        self._rows = {(row.company, row.line, row.year): row for row in self.rows}
        self._settings: dict[tuple[Parameter, int], Source] = {}

    def input(self, company: str, line: str, year: int, column: str) -> Source | None:
        """Returns a cell of the inputs, which may be empty. It is None if there is no such cell."""
        key = (company, line, year, column)
        if key not in self.inputs:
            row = self._rows.get((company, line, year))
            unit = self.units.get(column, MONEY)
            if row is None or column not in self.columns or unit == LINE_NAME:
                return None
            label, origin = self._vocabulary.label(column), self._vocabulary.say("from the inputs")
            self.inputs[key] = Source(label, row.figures.get(column), unit, origin)
        return self.inputs[key]

    def setting(self, parameter: Parameter, setting: Setting) -> Source:
        """Returns the cell of one entry of a parameter's table."""
        key = (parameter, id(setting))  # two kinds with equal values still have a cell each
        if key not in self._settings:
            label = self._vocabulary.label(parameter.name)
            self._settings[key] = Source(label, setting.value, parameter.unit)
        return self._settings[key]

    def used_setting(self, parameter: Parameter, setting: Setting) -> Source | None:
        """Returns the cell of such an entry, or None if the calculation never asked for it."""
        return self._settings.get((parameter, id(setting)))
