"""An independent spreadsheet program, on changed inputs, gives the engine's run on them."""

import os
import random
from decimal import Decimal

import pytest

import regengine
from tests.histories import LAST_YEAR, company, settings_for
from tests.workbook.spreadsheets import (
    Calculated,
    differences,
    edits_between,
    in_libreoffice,
    opened,
)

NAMES = [each.id for each in regengine.rules()]
WITHOUT_LIMITS = ("none", "fi-motor")  # whatever the figures are, the same steps post
FIRST_SHOWN = LAST_YEAR - 3
SEEDS = int(os.environ.get("PAPERS", "1"))


def changed(table, chance):
    """Disasters, years without claims, and jumps in premium, in the last years and before them."""
    rows = [dict(row) for row in table]
    for row in rows:
        if row["year"] < FIRST_SHOWN - 8 or chance.random() < 0.5:
            continue
        for name, value in row.items():
            factors = ["0", "0.3", "4"] if name == "claims" else ["0.5", "1", "1", "1.7"]
            if isinstance(value, Decimal):
                row[name] = round(value * Decimal(chance.choice(factors)), 2)
    return rows


def what_bound(run):
    return {(each.year, each.account, each.segment, each.step, each.limit) for each in run.journal}


def case_of(name, seed):
    """A run, another table on which other steps or limits decide, and the run on that one."""
    for attempt in range(20):
        chance = random.Random(f"{name} {seed} {attempt}")
        table, options = company(name, chance, elections=True), {"set": settings_for(name)}
        options["opening"] = regengine.run(name, table, to_year=FIRST_SHOWN - 1, **options).closing
        other_table = changed(table, chance)
        run, other = (regengine.run(name, each, **options) for each in (table, other_table))
        is_whole = run.balances and not (run.not_computed or other.not_computed)
        has_limits = name not in WITHOUT_LIMITS
        if is_whole and (what_bound(run) != what_bound(other)) == has_limits:
            return run, other_table, other
    raise AssertionError("no company on which the changes matter")


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("name", NAMES)
def test_ironcalc_follows_the_engine(name, seed, tmp_path):
    run, other_table, other = case_of(name, seed)
    paper = Calculated(regengine.working_paper(run), tmp_path)
    assert differences(paper.rows("Roll-forward"), run) == []
    assert paper.status == "Every figure agrees with the engine's."
    paper.edit("Inputs", edits_between(paper.rows("Inputs"), other_table))
    assert differences(paper.rows("Roll-forward"), other) == []
    assert paper.status.startswith("CHANGED") == (name != "none")


@pytest.mark.skipif("LIBREOFFICE" not in os.environ, reason="'make test-libreoffice' runs it")
def test_libreoffice_follows_the_engine(tmp_path):
    workbooks, runs = [], []
    for name in NAMES:
        run, other_table, other = case_of(name, 0)
        workbook = opened(regengine.working_paper(run))
        inputs = list(workbook["Inputs"].iter_rows(values_only=True))
        for (row, column), value in edits_between(inputs, other_table).items():
            workbook["Inputs"].cell(row, column).value = value
        workbooks.append(workbook)
        runs.append(other)
    roll_forwards = in_libreoffice(workbooks, tmp_path)
    found = dict(zip(NAMES, map(differences, roll_forwards, runs), strict=True))
    assert {name: faults for name, faults in found.items() if faults} == {}
