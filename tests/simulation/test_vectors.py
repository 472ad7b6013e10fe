"""The vector evaluation against the exact one."""

import copy
from collections import Counter
from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regengine
from regengine.api.keywords import run_options
from regengine.data.experience import Cell
from regengine.data.sources import read_sheets
from regengine.formula.functions import FUNCTIONS
from regengine.formula.numbers import EXACT, NO_ROUNDING
from regengine.ledger.case import prepare
from regengine.simulation.arrays.evaluator import PathEvaluator
from regengine.simulation.arrays.machine import Machine, plan_of
from regengine.simulation.arrays.program import Program, fault_of
from regengine.simulation.futures import NOWHERE
from regengine.simulation.projection import closing_states
from tests.histories import LAST_YEAR, company, settings_for
from tests.support import SHIPPED, rule_set


def on_vectors(rules, tables, start, end, **choices):
    """Each balance, on a path for each table. The tables differ only in their claims."""
    case = prepare(rules, read_sheets(tables[0], None), run_options(choices), None)
    ((name, root),) = case.companies.items()
    program, inputs = Program(), []
    for rows in zip(*tables, strict=True):
        if "claims" in rows[0]:
            row = case.experience.companies[name].lines[rows[0]["line"]].years[rows[0]["year"]]
            row["claims"] = Cell(program.input(len(inputs)), NOWHERE)
            inputs.append([float(each["claims"]) for each in rows])
    evaluator, years = PathEvaluator(case.rules, None, program), range(start, end + 1)
    with localcontext(EXACT):
        states = closing_states(evaluator, root.groups, years, {})
        found = {
            (*key, year): held.balance
            for year, state in zip(years, states, strict=True)
            for key, held in state.items()
        }
        outputs = [*found.values(), *map(fault_of, found.values())]
    values, faults = np.split(Machine(plan_of(program, outputs), np.array(inputs)).run(), 2)
    return dict(zip(found, np.where(faults, np.nan, values), strict=True))


def with_other_claims(rows, random):
    rows = copy.deepcopy(rows)
    for row in rows:
        if "claims" in row:
            row["claims"] = round(row["claims"] * Decimal(random.uniform(0.3, 2)), 2)
    return rows


@pytest.mark.parametrize("name", SHIPPED)
@settings(max_examples=max(3, settings().max_examples // 4))
@given(random=st.randoms(use_true_random=True))
def test_both_evaluations_give_the_same_balances(name, random):
    """No allowance is made for ties here: random cents do not land on a threshold."""
    rules, own = regengine.rules(name), settings_for(name)
    tables = [rows := company(name, random), with_other_claims(rows, random)]
    firsts = {}
    whole = regengine.run(rules, rows, set=own)
    for each in whole.balances:
        firsts.setdefault(each.segment, each.year)
    for wait in whole.late_starts:  # a line that was small at first may have waited again
        firsts[wait.segment] = wait.years[-1] + 1
    start = max(LAST_YEAR - 17, *firsts.values())
    vectors = on_vectors(rules, tables, start, LAST_YEAR, set=own)

    unrounded = replace(rules, rounding=NO_ROUNDING)
    size = max(float(row.get("earned_premium", 0)) for row in rows)
    strict = regengine.run(unrounded, tables[1], set=own, from_year=start)
    assert strict.balances
    for each in strict.balances:
        found = vectors[each.account, each.segment, each.year][1]
        assert found == pytest.approx(float(each.closing), abs=size * 1e-10, rel=1e-10), each

    # With rounding, a cent for each posting and maximum so far. Sharing by tiny weights can magnify
    # a cent between lines, so this holds for each account's total.
    run, gaps = regengine.run(rules, tables[0], set=own, from_year=start), Counter()
    for each in run.balances:
        found = vectors[each.account, each.segment, each.year][0]
        gaps[each.account, each.year] += found - float(each.closing)
    for (account, year), gap in gaps.items():
        cents = sum(each.year <= year for each in (*run.journal, *run.balances))
        assert abs(gap) <= size * 1e-10 + 0.01 * cents, (account, year)


def test_at_a_tie_the_vector_result_is_that_of_one_side():
    """The deviation is exactly 5%. Floating point may see it a hair below, and no further off."""

    def history(hair):
        claims = [750_000 + hair] * 7 + [850_000 - hair] * 7 + [800_000] * 2
        row = {"line": "fire", "earned_premium": 10**6, "expenses": 200_000}
        return [{**row, "year": 1964 + age, "claims": each} for age, each in enumerate(claims)]

    tables = [history(Decimal(hair)) for hair in ("-0.01", "0", "0.01")]
    rules = regengine.rules("de-1978")
    above, at, below = on_vectors(rules, tables, 1979, 1979)["equalisation", "fire", 1979]
    assert (above, below) == pytest.approx((7875, 0), abs=0.01)  # 3.5% of 4.5 x 5% of premium
    assert at in (pytest.approx(7875), 0)


FORMULAS = [
    "abs(claims - 50 * one)",
    "sqrt(claims / one) * one",
    "(claims / one) ^ 2 * one + (claims / one) ^ 0.5 * one",
    "one * one / claims",
    "if claims > 0 then one * one / claims else one",
    "if claims == 0 or one / claims < 0.1 then one else -claims + 99 * one",
    "poisson_quantile(claims / one, 99%) * one",
    "max(claims over recent) - min(claims over recent)",
    "sd(claims over recent) + population_sd(claims over recent)",
    "mean(claims over recent where claims > 40 * one)",
    "max(claims over recent where claims < 10 * one)",
    "sum(claims over recent where claims != 0)",
    "count(claims >= 50 * one over recent) * one",
    "if all(claims > 0 over recent) and not any(claims > 80 * one over recent) then one else 0",
    "next_year(mean(claims over recent), claims > 30 * one) + previous(claims)",
    "round(claims / 4, 5) + round_up(claims / 3, 10) + round_down(claims / 7, 0.5)",
    "199 * one + round(-claims, 20) + round_down(-claims / 9, 4)",
    "round_up(claims / one / 90, 1/3) * one",
    "if ever(claims > 80 * one and year > 2003) then one else 0",
    "(year - first_year(claims > 80 * one and year > 2002)) * one",
    "count(ever(mean(claims over recent) > 45 * one) over recent) * one",
    "sum(sum(claims over recent) over recent where has_history(sum(claims over recent)))",
    "by_band * one + on_line * one",
    "mean(claims + one over filled)",
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_each_function_agrees_and_fails_on_the_same_paths(formula):
    rules = rule_set(f"""
        parameters:
          one: {{unit: money, value: 1}}
          by_band: {{by: claims, value: {{otherwise: 1, 30: 2, above 50: 3}}}}
          on_line: {{by: claims, interpolate: yes, value: {{10: 1, 50: 9, 80: 4}}}}
        windows:
          recent: {{years: 5}}
          filled:
            {{years: 5, at_least: 3, where: claims > 60 * one, filled_up_from: claims > 10 * one}}
        values:
          history: sum(claims over recent) + one
        start_needs: [history]
        accounts:
          equalisation: {{per: line, maximum: 1e6 * earned_premium}}
        steps:
          - {{id: follow, set_to: "{formula}"}}
        """)
    claims = np.random.default_rng(1).choice([0, 5, 30, 50, 70, 90], (12, 8)).tolist()
    tables = [
        [
            {"line": "fire", "year": 2000 + age, "earned_premium": 100, "claims": amount}
            for age, amount in enumerate(path)
        ]
        for path in claims
    ]
    vectors = on_vectors(rules, tables, 2005, 2007)
    for path, table in enumerate(tables):
        exact = {each.year: float(each.closing) for each in regengine.run(rules, table).balances}
        for year in range(2005, 2008):
            found = vectors["equalisation", "fire", year][path]
            if year not in exact:
                assert np.isnan(found)
                break
            assert found == pytest.approx(exact[year], abs=0.0051)


def test_a_function_with_one_evaluation_has_both():
    assert [name for name, each in FUNCTIONS.items() if bool(each.exact) != bool(each.vector)] == []
