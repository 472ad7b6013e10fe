"""The errors and notices of a table and options that do not quite fit a rule set."""

import pickle

import pytest

import regengine
from tests.support import problem_of, rows, rule_set, write_csv

HAIL = rows("""
    company,line,year,earned_premium,claims,expenses
    A,hail,2000,1000,850,200
    A,hail,2001,1000,800,200
""")


@pytest.mark.parametrize(
    ("name", "options", "code", "option"),
    [
        ("nl-1972", {}, "missing_column", "column"),
        ("fr-cgi", {"company": "B"}, "unknown_name", "company"),
        ("fr-cgi", {"from_year": 2005}, "no_years", "from_year"),
        ("fr-cgi", {"opening": [{"closing": 0}]}, "missing_column", "from_year"),
        ("dk-1980", {}, "missing_option", "set"),
    ],
)
def test_a_refusal_has_its_code_and_option(name, options, code, option):
    problem = problem_of(regengine.run, name, HAIL, **options)
    assert (problem.code, problem.option) == (code, option)


def test_the_command_line_names_the_flags_for_a_missing_column(cli, tmp_path):
    done = cli("run", "nl-1972", write_csv(tmp_path / "hail.csv", HAIL))
    assert "--column 'commissions=HEADER', or assume them: --assume 'commissions=" in done.err


def test_the_missing_columns_survive_the_way_to_another_process():
    with pytest.raises(regengine.InputError) as caught:
        regengine.run("nl-1972", HAIL)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.columns, str(copy)) == (["commissions"], str(caught.value))


@pytest.mark.parametrize(
    ("options", "code", "option"),
    [
        ({"to_year": 2005}, "table_ends_early", "to_year"),
        ({"as_of": 1900}, "law_not_in_force", "as_of"),
        ({"assume": {"expenses": "claims"}}, "option_not_used", "assume"),
    ],
)
def test_a_notice_has_its_code_and_option(options, code, option):
    notices = regengine.run("fr-cgi", HAIL, **options).notices
    assert (code, option) in [(notice.code, notice.option) for notice in notices]


def test_a_caution_has_the_place_of_its_formula():
    rules = rule_set("""
        accounts: {equalisation: {per: line}}
        steps: [{id: allocate, add: earned_premium - claims}]
        cautions:
          - that: claims > 82% * earned_premium
    """)
    (notice,) = regengine.run(rules, HAIL).notices
    assert notice == "claims > 82% * earned_premium does not hold. (A hail 2001)"
    assert (notice.code, str(notice.place)) == ("caution", "trial.yaml:10:11")
