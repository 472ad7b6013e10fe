"""All sides of a comparison start in the same year, from the same balances and assumptions."""

import io
from decimal import Decimal
from pathlib import Path

import pytest

import regengine
from regengine.rulefile.loader import load_text
from tests.support import problem_of, rows

COMPANY = Path(__file__).parents[1] / "faults" / "books" / "company.csv"


def saver(name, per="line", waits=0, more=""):
    """Adds a tenth of the premium each year, once there are `waits` earlier years."""
    text = f"""
format: 1
id: {name}
title: A trial
inputs: {{earned_premium: {{unit: money, per: line}}}}
accounts: {{equalisation: {{per: {per}}}}}
steps: [{{id: save, per: line, add: 10% * earned_premium}}]
{more}
"""
    if waits:
        text += f"windows: {{past: {{years: {waits}}}}}\n"
        text += "start_needs: [mean(earned_premium over past)]\n"
    return load_text(text, f"{name}.yaml")


def table(**spans):
    return [
        {"line": line, "year": year, "earned_premium": 1000, "claims": 700, "expenses": 200}
        for line, (first, last) in spans.items()
        for year in range(first, last + 1)
    ]


def balances(year=2003, **amounts):
    return [{"year": year, "segment": line, "closing": amount} for line, amount in amounts.items()]


def totals(diff):
    return {each.year: (each.old, each.new) for each in diff.totals}


def closings(comparison):
    return {each.rule_set: each.closing for each in comparison.summaries}


TWO_LINES = table(fire=(2000, 2005), hail=(2002, 2005))
HAIL_ONLY = "classes: {weather: {kinds: [hail]}}"


def test_a_longer_wait_is_no_difference():
    diff = regengine.diff(saver("slow", waits=2), saver("quick"), TWO_LINES)
    assert totals(diff) == {2002: (100, 100), 2003: (200, 200), 2004: (400, 400), 2005: (600, 600)}
    assert (diff.partings, diff.ok) == ((), True)
    moves = [each.text for each in diff.assumptions if each.name == "start"]
    assert "in 2004 under quick, although they could start earlier: hail." in moves[1]


def test_lines_that_share_an_account_on_one_side_start_together():
    diff = regengine.diff(saver("slow", waits=2), saver("pooled", per="company"), TWO_LINES)
    assert totals(diff) == {2004: (200, 200), 2005: (400, 400)}


def test_sides_with_the_same_needs_are_not_moved():
    diff = regengine.diff(saver("old", waits=2), saver("new", waits=2), TWO_LINES)
    assert diff.runs[0].balances == regengine.run(saver("old", waits=2), TWO_LINES).balances
    assert "start" not in [each.name for each in diff.assumptions]


@pytest.mark.parametrize("per", ["line", "company"])
def test_a_line_that_ended_before_one_side_could_compute_it_is_no_difference(per):
    data = table(fire=(2000, 2005), hail=(2003, 2003))
    data.append({"line": "hail", "year": 2004, "earned_premium": 0, "claims": 0, "expenses": 0})
    diff = regengine.diff(saver("slow", waits=2), saver("quick", per=per), data)
    assert [each.difference for each in diff.totals] == [0, None, None, None]
    assert (diff.last_total(""), diff.ok) == (None, False)
    assert all(each.year < 2003 for each in diff.partings)


def test_an_account_with_an_opening_balance_is_not_moved():
    sides = saver("slow", waits=2), saver("pooled", per="company")
    diff = regengine.diff(*sides, TWO_LINES, opening=balances(2002, fire=50))
    assert totals(diff) == {2003: (None, 250), 2004: (None, 450), 2005: (None, 650)}
    assert diff.not_computed[0].reason == "the two sides cannot start alike"


def test_german_hail_starts_after_thirty_years_on_both_sides():
    diff = regengine.diff("de-1978", "de-rechversv", COMPANY)
    for run in diff.runs:
        assert [each.year for each in run.balances if each.segment == "Hagel"] == [1995 + 30]
        assert min(each.year for each in run.balances) == 1995 + 15


def test_one_long_window_does_not_cut_the_years_of_the_others():
    result = regengine.compare(COMPANY)
    assert {each.year for each in result.years} == set(range(1995 + 10, 2026))
    assert {"none", "de-rechversv", "fr-cgi"} <= set(result.rule_sets)
    statuses = [regengine.rules(name).status == "in_force" for name in result.rule_sets[1:]]
    assert statuses == sorted(statuses, reverse=True)
    assert (result.left_out[0].rule_set, "2025" in result.left_out[0].detail) == ("de-1978", True)


def test_each_side_gets_the_opening_in_its_own_form():
    sides = [saver("lines"), saver("pooled", "company"), saver("weather", "class", more=HAIL_ONLY)]
    opening = iter(balances(fire=3, hail=2))
    result = regengine.compare(TWO_LINES, rules=sides, opening=opening, opening_scale=1000)
    assert closings(result) == {"none": 0, "lines": 5400, "pooled": 5400, "weather": 2200}
    assert {each.year for each in result.years} == {2004, 2005}
    (notice,) = [each for each in result.notices if each.code == "opening_not_held"]
    assert "fire 3,000" in notice


def test_the_options_for_the_file_of_balances_do_not_disturb_the_sums(tmp_path):
    path = tmp_path / "o.csv"
    path.write_text("Zeit;segment;Wert\n2003;fire;1.000,125\n2003;hail;2,5\n")
    data = [{"Zeit": row.pop("year"), **row} for row in table(fire=(2000, 2004), hail=(2000, 2004))]
    reading = {"decimal": "comma", "column": {"year": "Zeit", "closing": "Wert"}}
    diff = regengine.diff(saver("lines"), saver("pooled", "company"), data, opening=path, **reading)
    assert totals(diff) == {2004: (Decimal("1202.63"), Decimal("1202.63"))}
    assert f"Opening balances are from {path}." in [each.text for each in diff.assumptions]


def test_layers_and_memos_go_only_where_they_are_kept():
    opening = rows("""
        year,account,segment,layer,closing
        2003,equalisation,hail,2002,30
        2003,equalisation,hail,2003,40
        2003,years_in_liquidation,hail,,2
    """)
    result = regengine.compare(TWO_LINES, rules=["fr-cgi", saver("lines")], opening=opening)
    assert closings(result) == {"none": 0, "fr-cgi": 70 + 2 * 75, "lines": 70 + 400}


def test_a_closing_state_opens_another_kind_of_rule_set():
    state = regengine.run("fr-cgi", TWO_LINES, to_year=2003).closing
    diff = regengine.diff("fr-cgi", saver("pooled", "company"), TWO_LINES, opening=state)
    assert totals(diff) == {2004: (225, 350), 2005: (300, 550)}
    assert "no_opening_balance" in [each.code for each in diff.notices]


def test_a_total_is_not_split():
    total = [{"year": 2003, "closing": 500}]
    problem = problem_of(regengine.compare, TWO_LINES, rules=[saver("lines")], opening=total)
    assert (problem.code, "cannot be split" in problem.message) == ("bad_balances", True)
    result = regengine.compare(TWO_LINES, opening=total)
    assert "cannot be split" in {each.rule_set: each.detail for each in result.left_out}["fr-cgi"]


@pytest.mark.parametrize(
    ("opening", "code"),
    [
        (balances(fier=1), "unknown_name"),
        (balances(fire=-1), "wrong_sign"),
        (balances(2005, fire=1), "no_years"),
        (balances(fire=1) + balances(2002, hail=1), "bad_balances"),
    ],
)
def test_a_faulty_opening_is_refused(opening, code):
    sides = [saver("pooled", "company")]
    assert problem_of(regengine.compare, TWO_LINES, rules=sides, opening=opening).code == code


def test_the_opening_may_be_piped_in(monkeypatch):
    piped = io.TextIOWrapper(io.BytesIO(b"year,segment,closing\n2003,fire,7\n2003,hail,0\n"))
    monkeypatch.setattr("sys.stdin", piped)
    diff = regengine.diff(saver("old"), saver("new"), TWO_LINES, opening="-")
    assert totals(diff)[2004] == (207, 207)


def test_the_conclusion_gives_the_cost_and_the_start(cli, tmp_path):
    text = "line,year,earned_premium,claims,expenses\n"
    text += "hail,2000,1000,400,200\nhail,2001,1000,900,200\nhail,2002,1000,400,200\n"
    (tmp_path / "t.csv").write_text(text)
    (tmp_path / "o.csv").write_text("year,closing\n2000,0\n")
    # Results of 400, -100 and 400 become 100, 0 and 100.
    _, french = regengine.compare(tmp_path / "t.csv", rules=["fr-cgi"]).summaries
    assert (french.mean_before, french.mean_after) == (Decimal("233.33"), Decimal("66.67"))
    assert (french.loss_years_before, french.loss_years_after) == (1, 0)
    command = ("compare", tmp_path / "t.csv", "--rules", "fr-cgi")
    shown = " ".join(cli(*command).out.split())
    assert "falls from 233.33 to 66.67 a year" in shown
    assert "0 years of loss, against 1 without it" in shown
    assert "from empty accounts" in shown
    shown = " ".join(cli(*command, "--opening", tmp_path / "o.csv").out.split())
    assert "from the opening balances" in shown


def test_an_assumption_for_a_column_of_one_file_alone():
    text = saver("mine").file.id.document.text.replace("earned_premium", "levy")
    sides = ["fr-cgi", load_text(text, "mine.yaml")]
    assume = {"levy": "50% * earned_premium"}
    result = regengine.compare(TWO_LINES, rules=sides, assume=assume)
    assert closings(result)["mine"] == 4 * 2 * 50  # both lines, from 2002
    assert "option_not_used" not in [each.code for each in result.notices]
    assert all(
        each.runs for each in regengine.inspect(TWO_LINES, rules=sides, assume=assume).rule_sets
    )
    assert problem_of(regengine.compare, TWO_LINES, rules=sides, assume={"levi": "0"}).hint == (
        "did you mean 'levy'?"
    )


def test_a_formula_with_a_name_that_one_side_lacks():
    assume = {"written_premium": "earned_premium * (1 + profit_share)"}
    diff = regengine.diff("fr-cgi", "uk-1996", TWO_LINES, assume=assume)
    (notice,) = [each for each in diff.notices if each.code == "option_not_used"]
    assert notice.startswith("uk-1996 lacks a name")
    assume["uk-1996:written_premium"] = "2 * earned_premium"
    diff = regengine.diff("fr-cgi", "uk-1996", TWO_LINES, assume=assume)
    assert "option_not_used" not in [each.code for each in diff.notices]
    assert len([each for each in diff.assumptions if each.kind == "assumed"]) == 2


def test_frames_can_hold_floats():
    pytest.importorskip("pandas")
    comparison = regengine.compare(TWO_LINES, rules=["fr-cgi"])
    assert comparison.to_frame(summary=True, floats=True)["mean_after"].dtype == float
    assert regengine.diff("fr-cgi", "fr-cgi", TWO_LINES).to_frame(floats=True)["old"].dtype == float
