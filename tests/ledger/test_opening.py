import json

import pytest

import regengine
from tests.support import closings, oakes_history, problem_of, refusal_of, rows, write_csv

HAIL = rows("""
    company,line,year,earned_premium,claims,expenses
    A,hail,2000,1000,850,200
    A,hail,2001,1000,800,200
""")


def test_french_layers_open_by_year():
    opening = rows("""
        year,segment,layer,closing
        1999,hail,1989,70
        1999,hail,1990,200
        1999,hail,1995,30
    """)
    first, second = regengine.run("fr-cgi", HAIL, opening=opening).balances
    assert (first.opening, first.layers) == (300, {1990: 150, 1995: 30})
    assert second.layers == {1995: 30}


@pytest.mark.parametrize(
    ("row", "code", "message"),
    [
        ({"layer": 2000}, "bad_balances", "with a 'layer' of 1999 or earlier"),
        ({"segment": "hial"}, "unknown_name", "did you mean 'hail'?"),
        ({"account": "equalization"}, "unknown_name", "did you mean 'equalisation'?"),
        ({"company": "B"}, "unknown_name", "has no company 'B'"),
        ({"closing": -5}, "wrong_sign", "cannot be negative"),
    ],
)
def test_a_balance_that_fits_no_account_is_refused(row, code, message):
    opening = [{"year": 1999, "segment": "hail", "layer": 1995, "closing": 30, **row}]
    problem = problem_of(regengine.run, "fr-cgi", HAIL, opening=opening)
    assert (problem.code, problem.place.row) == (code, 1)
    assert message in str(problem)


@pytest.mark.parametrize(
    ("closing", "message"),
    [("much", "row 1, column 'closing': 'much' is not a number"), ("", "row 1, column 'closing'")],
)
def test_a_balance_that_is_no_number_is_refused(closing, message):
    opening = [{"year": 1999, "segment": "hail", "layer": 1995, "closing": closing}]
    assert message in refusal_of(regengine.run, "fr-cgi", HAIL, opening=opening)


def test_the_run_must_start_right_after_its_opening():
    opening = [{"year": 1999, "layer": 1995, "closing": 30}]
    assert "use `from_year=2000`" in refusal_of(
        regengine.run, "fr-cgi", HAIL, opening=opening, from_year=2001
    )
    assert "no balance from before" in refusal_of(
        regengine.run, "fr-cgi", HAIL, opening=[{**opening[0], "year": 2001}], from_year=2001
    )


def test_a_balance_never_vanishes_for_want_of_rows():
    table = [*HAIL, {**HAIL[1], "line": "storm"}]
    result = regengine.run(
        "fr-cgi", table, opening=[{"year": 1999, "segment": "storm", "layer": 1999, "closing": 9}]
    )
    assert [(each.segment, each.years) for each in result.not_computed] == [("storm", (2000, 2001))]


def test_the_output_of_run_opens_the_next_run_in_whole_units(cli, insurer):
    options = (insurer, "--scale", "1000", "--format", "csv")
    whole = rows(
        cli("run", "fi-1953", *options, "-o", "books.csv") and cli("run", "fi-1953", *options).out
    )
    rest = cli("run", "fi-1953", *options, "--opening", "books.csv", "--from", "2020")
    assert rows(rest.out) == [row for row in whole if row["year"] >= "2020"]


def test_a_line_that_the_books_dropped_does_not_open_at_zero():
    table = [
        row for line in ("fire", "motor") for row in oakes_history(line) + oakes_history(line, 1979)
    ]
    opening = rows("""
        year,segment,closing
        1979,fire,5
        1979,motor,5
        1980,fire,5
    """)
    result = regengine.run("de-1978", table, opening=opening, to_year=1981)
    assert set(closings(result)) == {("fire", 1981)}
    assert result.not_computed[0].reason == "the opening balance is not known"


def test_the_closing_file_rolls_forward_and_notices_changed_options(cli, insurer, tmp_path):
    assert cli("run", "nl-1972", insurer, "--to", "2010", "--closing", "state.json").status == 0
    assert json.loads((tmp_path / "state.json").read_text())["format"] == 2
    whole = rows(cli("run", "nl-1972", insurer, "--format", "csv").out)
    rest = cli("run", "nl-1972", insurer, "--opening", "state.json", "--format", "csv")
    assert rows(rest.out) == [row for row in whole if row["year"] > "2010"]
    changed = cli("run", "nl-1972", insurer, "--opening", "state.json", "--scale", "1000")
    assert "--scale was not given for the opening state, and is 1000 now" in changed.err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 2', '"format": 3', "format 3 is newer"),
        ('"balance": "', '"balance": "1', "the layers do not add up"),
        ('"companies"', '"firms"', "not a closing state"),
        ("]", "", "not a closing state"),
    ],
)
def test_a_damaged_or_newer_state_is_refused(cli, tmp_path, old, new, message):
    data = write_csv(tmp_path / "hail.csv", [{**row, "claims": 0} for row in HAIL])
    cli("run", "fr-cgi", data, "--to", "2000", "--closing", "state.json")
    state = tmp_path / "state.json"
    state.write_text(state.read_text().replace(old, new))
    done = cli("run", "fr-cgi", data, "--opening", state)
    assert done.status == 2
    assert message in done.err


def test_notices_on_opening_balances_name_their_file(tmp_path):
    table = [*HAIL, *({**row, "line": "storm"} for row in HAIL)]
    balances = [{"year": 2000, "segment": "hail", "layer": 2000, "closing": "30.0001"}]
    path = write_csv(tmp_path / "books.csv", balances)
    notices = regengine.run("fr-cgi", table, opening=path).notices
    assert [(each.code, each.place) for each in notices[:2]] == [
        ("no_opening_balance", str(path)),
        ("balances_rounded", str(path)),
    ]
