"""Moves a company's figures until a comparison in the law is an exact tie, or as near as can be.

Chance hardly ever puts a mean or a ratio on a threshold, or between an old and a new one.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

from regengine.checking.histories import History, Row, money_text, number_text
from regengine.comparison.aims import Sighting
from regengine.formula.units import COUNT, MONEY, NUMBER, RATIO, Unit
from regengine.rulefile.ruleset import RuleSet

Distances = Mapping[Sighting, Decimal]

_MOST_MOVES = 4
_YEARS_AFTER = 3  # an effect may show only later
_FIRST_MOVE = Decimal("0.5")
_LARGEST_MOVE = Decimal("1e9")
_LARGEST_CELL = Decimal("1e18")
_FINEST_RATIO = Decimal("1e-8")


@dataclass(frozen=True, slots=True)
class _Lever:
    """Cells that move together: those of some columns, in one year or in all."""

    units: Mapping[str, Unit]  # by column
    year: int | None

    def moved(self, history: History, move: Decimal) -> History:
        """Each cell grows by `move` times itself. A single zero grows as if it were 1000."""
        rows: list[Row] = []
        for row in history.rows:
            cells = dict(row)
            for column, unit in self.units.items():
                if row.get(column) and self.year in (None, int(row["year"])):
                    value = Decimal(row[column])
                    base = Decimal(1000) if self.year and not value else value
                    cells[column] = _cell_text(value + move * base, unit)
            rows.append(cells)
        return replace(history, rows=rows)


def _cell_text(value: Decimal, unit: Unit) -> str:
    value = max(-_LARGEST_CELL, min(value, _LARGEST_CELL))
    if unit == MONEY:
        return money_text(value)
    return number_text(value.quantize(Decimal(1) if unit == COUNT else _FINEST_RATIO))


def move_to_a_threshold(
    history: History,
    distances: Distances,
    rule_sets: Sequence[RuleSet],
    random: Random,
    try_company: Callable[[History], Distances],
) -> None:
    """Picks one comparison that the company met, and tries companies ever nearer to its tie.

    Each move is where a straight line through the last two tries would meet the threshold.
    """
    sighting = _any_sighting(distances, random)
    lever = _any_lever(history, sighting, rule_sets, random) if sighting else None
    if sighting is None or lever is None:
        return
    _, _, year = sighting
    rows = [row for row in history.rows if int(row["year"]) <= year + _YEARS_AFTER]
    history = replace(history, rows=rows)
    last_move, last_distance = Decimal(0), distances[sighting]
    move = _FIRST_MOVE
    for _ in range(_MOST_MOVES):
        distance = try_company(lever.moved(history, move)).get(sighting)
        if not distance or distance == last_distance:
            return
        next_move = move - distance * (move - last_move) / (distance - last_distance)
        if abs(next_move) > _LARGEST_MOVE:
            return
        last_move, last_distance, move = move, distance, next_move


def _any_sighting(distances: Distances, random: Random) -> Sighting | None:
    """Each comparison is as likely as any other, however often it is made."""
    by_comparison: dict[object, list[Sighting]] = {}
    for sighting, distance in distances.items():
        node, _, _ = sighting
        if distance and (node.reads_ledger or any(read.what == "input" for read in node.reads)):
            by_comparison.setdefault(node, []).append(sighting)
    if not by_comparison:
        return None
    sightings = random.choice(list(by_comparison.values()))
    if random.random() < 0.5:
        return min(sightings, key=lambda each: abs(distances[each]))
    return random.choice(sightings)


def _any_lever(
    history: History, sighting: Sighting, rule_sets: Sequence[RuleSet], random: Random
) -> _Lever | None:
    node, _, year = sighting
    given = {column for row in history.rows for column in row}
    units = {}
    for rules in rule_sets:
        for name, entry in rules.inputs.items():
            if name in given and (entry.column.unit in (MONEY, RATIO, COUNT, NUMBER)):
                units[name] = entry.column.unit
    read = {read.name for read in node.reads if read.what == "input"}
    columns = [name for name in units if name in read or node.reads_ledger]
    if not columns:
        return None
    if random.random() < 0.25:  # the same company at another size
        return _Lever({name: unit for name, unit in units.items() if unit == MONEY}, None)
    column = random.choice(columns)
    return _Lever({column: units[column]}, random.choice([year, None]))
