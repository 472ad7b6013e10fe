import json
import shlex
from decimal import Decimal
from pathlib import Path

import pytest

import regengine
from tests.support import amendment, problem_of, rule_set

PLAIN = """
    parameters: {share: {value: 50%}, large: {unit: money, value: 123456}}
    values: {result: {is: earned_premium - claims}}
    accounts: {equalisation: {per: line, maximum: "max(0, 2 * earned_premium)"}}
    steps:
      - {id: meet_loss, release: -result}
      - {id: save, cite: art. 1, when: earned_premium > large, add: share * result}
      - {id: cut, release: balance - maximum}
"""


def search(old, new, **keywords):
    return regengine.diff(rule_set(old), rule_set(new), search=True, **keywords)


def edited(before, after):
    assert before in PLAIN
    return PLAIN.replace(before, after)


def test_it_names_the_first_step_with_the_amounts_that_the_shares_give():
    diff = search(PLAIN, edited("50%", "60%"))
    company = diff.search.company
    (row,) = company.rows
    result = Decimal(row["earned_premium"]) - Decimal(row["claims"])
    parting = company.parting
    assert (diff.differs, parting.step, parting.new.cite) == (True, "save", "art. 1")
    assert (parting.old.amount, parting.new.amount) == (result / 2, result * Decimal("0.6"))
    assert "share: 60%" in parting.new.lines


def test_a_figure_is_put_exactly_on_a_threshold():
    company = search(PLAIN, edited("> large", ">= large")).search.company
    assert company.rows[-1]["earned_premium"] == "123456"


def test_a_computed_figure_is_moved_between_two_thresholds():
    old = edited("earned_premium > large", "result > 3 * large")
    row = search(old, old.replace("result >", "result >=")).search.company.rows[-1]
    assert Decimal(row["earned_premium"]) - Decimal(row["claims"]) == 3 * 123456


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("result", "margin"),
        ("id: save", "id: put_by"),
        ("equalisation", "reserve"),
        ("share * result", "result / 3 * share * 3"),
        ("{id: meet_loss,", "{id: first, release: rounded(-result / 2)}\n      - {id: meet_loss,"),
    ],
)
def test_a_tidy_up_is_no_difference(before, after):
    new = edited(before, after)
    if "id: first" in new:
        new = new.replace("release: -result}", "release: -result - posted(first)}")
    diff = search(PLAIN, new, companies=15)
    assert (diff.differs, diff.search.companies) == (False, 15)


def test_files_that_mean_the_same_are_not_searched():
    diff = search(PLAIN, edited("50%", "0.5"))
    assert (diff.differs, diff.search.mean_the_same, diff.search.companies) == (False, True, 0)


def test_a_setting_can_undo_or_make_a_difference():
    assert not search(PLAIN, edited("50%", "60%"), set={"share": "10%"}).differs
    new = amendment("eu-credit-1", "title: Another")
    name = next(name for name, each in new.parameters.items() if each.unit.name == "ratio")
    assert regengine.diff("eu-credit-1", new, search=True, set={f"{new.id}:{name}": "1%"}).differs


@pytest.mark.parametrize(
    ("new", "what"),
    [
        (PLAIN + "    requirements: [{id: r, that: closing < large, otherwise: High.}]", "finding"),
        (edited("-result}", "-result / (year - year)}"), "not computed"),
    ],
)
def test_other_differences_than_balances(new, what):
    assert search(PLAIN, new, companies=5).search.company.difference.what == what


def test_changes_that_nothing_reached_are_named():
    new = PLAIN + "      - {id: late, when: year < 0, release: balance}"
    assert search(PLAIN, new, companies=5).search.not_reached == ("the step 'late' never posted",)


def test_a_seed_gives_one_result():
    new = edited("2 * earned", "3 * earned")
    assert search(PLAIN, new, seed=4).search == search(PLAIN, new, seed=4).search


def test_the_saved_company_shows_the_difference_again(cli):
    arguments = ("diff", "fr-cgi@2023", "fr-cgi@2024", "--search")
    found = json.loads(cli(*arguments, "--format", "json").out)
    difference = found["search"]["company"]["difference"]
    done = cli(*arguments, "--save", "found.csv")
    assert (done.status, found["differs"], Path("found.csv").exists()) == (0, True, True)
    commands = [line for line in done.out.splitlines() if "regengine run" in line]
    for side, command in zip(("old", "new"), commands, strict=True):
        run = json.loads(cli(*shlex.split(command)[1:], "--format", "json").out)
        closings = [each["closing"] for each in run["balances"]] or ["0"]
        assert Decimal(closings[-1]) == Decimal(difference[side] or 0)


@pytest.mark.parametrize(
    "keywords", [{"seed": 1}, {"search": True, "scale": 1000}, {"search": True, "data": "t.csv"}]
)
def test_an_option_that_would_be_ignored_is_refused(keywords):
    assert problem_of(regengine.diff, "none", "none", **keywords).code == "conflicting_options"
