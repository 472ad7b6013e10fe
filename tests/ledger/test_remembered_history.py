"""A closing state remembers its history, and rolling forward tells of a change to it."""

import json
from decimal import Decimal

import pytest

import regengine
from regengine.ledger.state import STATE_FORMAT
from tests.support import rows, rule_set

SAVES = """
    accounts: {reserve: {per: company}}
    steps:
      - {id: save, cite: art. 1, add: 10% * sum(earned_premium - claims over lines)}
"""
TEXT = """
    company,line,kind,year,earned_premium,claims,expenses
    A,north,hail,2021,1000,500,100
    A,north,hail,2022,1100,600,100
    A,north,hail,2023,1200,700.50,100
    A,north,hail,2024,1300,800,100
    A,south,storm,2022,2000,900,100
    A,south,storm,2023,2100,950,100
    A,south,storm,2024,2200,990,100
"""
TABLE = rows(TEXT)


def state_of(table=TABLE, rules="fr-cgi", **options):
    state = regengine.run(rules, table, to_year=2023, **options).closing
    return STATE_FORMAT.read(state.model_dump_json(exclude_defaults=True), "state.json")


def edited(old, new):
    assert old in TEXT
    return rows(TEXT.replace(old, new))


def of_history(result):
    return [each for each in result.notices if each.code.startswith("history_")]


def rolled(table, rules="fr-cgi", **options):
    return of_history(regengine.run(rules, table, opening=state_of(rules=rules), **options))


def test_the_state_holds_the_figures_up_to_its_year_in_whole_units():
    north, _ = state_of(scale=1000).companies[0].history.lines
    assert (north.line, north.kind, north.first_year) == ("north", "hail", 2021)
    assert north.figures["claims"] == "500000;600000;700500"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("700.50", "1700", "1 place: north 2023, claims was 700.5 and is now 1,700."),
        ("1100,600", "1100,", "north 2022, claims was 600 and is now not given."),
        ("    A,north,hail,2022,1100,600,100\n", "", "3 places: north 2022, claims was 600"),
        ("A,south,storm,2022", "A,south,storm,2021,5,4,3\n    A,south,storm,2022", "was not given"),
        ("south,storm", "south,hail", "south, kind was 'storm' and is now 'hail'"),
        ("north", "east", "1 place: the line 'north' is now named 'east'."),
    ],
)
def test_a_change_is_named(old, new, said):
    rules = "fr-cgi" if "kind" not in said else rule_set(SAVES)
    (notice,) = rolled(edited(old, new), rules)
    assert notice.code == "history_restated"
    assert said in notice
    assert "rest on the old figures" in notice
    assert "new_data" in notice


def test_many_changes_are_counted():
    (notice,) = rolled(TABLE, scale=1000)
    assert "in 15 places" in notice
    assert "and 10 more" in notice


def test_what_changes_no_figure_that_is_read_gives_no_notice():
    amounts = ("earned_premium", "claims", "expenses")
    thousands = [row | {name: Decimal(row[name]) / 1000 for name in amounts} for row in TABLE]
    assert not rolled(thousands, scale=1000)
    assert not rolled(edited("700.50", "700.5000")[::-1])
    assert not rolled(edited("1300,800", "1300,1"))
    other_expenses = edited(",100\n", ",7\n")
    assert not rolled(other_expenses, rule_set(SAVES))
    motor = rows(TEXT + "    A,cars,motor,2023,5,4,3")
    assert not rolled(motor)


def test_a_shortened_table_gives_no_notice_and_its_years_stay_remembered():
    last_year = [row for row in TABLE if row["year"] == "2024"]
    result = regengine.run("fr-cgi", last_year, opening=state_of())
    assert not of_history(result)
    assert result.closing == regengine.run("fr-cgi", TABLE).closing


def test_dropped_years_that_the_law_still_uses_are_named():
    table = [row for row in regengine.example() if row["line"] == "hail"]
    state = regengine.run("de-rechversv", table, to_year=2023).closing

    def notices(first_year):
        later = [row for row in table if int(row["year"]) >= first_year]
        return of_history(regengine.run("de-rechversv", later, opening=state))

    assert not notices(1994)  # hail is observed for the thirty years before 2024
    assert [each.code for each in notices(1995)] == ["history_shortened"]


def test_years_seen_only_by_a_rule_set_without_the_column_are_not_compared():
    first = state_of(rules=rule_set(SAVES))
    empty = first.companies[0].model_copy(update={"accounts": []})
    first = first.model_copy(update={"companies": [empty]})
    second = regengine.run("fr-cgi", [row for row in TABLE if row["year"] > "2022"], opening=first)
    assert not of_history(second)
    longer = rows(TEXT + "    A,north,hail,2025,1,1,1")
    assert not of_history(regengine.run("fr-cgi", longer, opening=second.closing))


def test_several_companies_share_one_notice():
    both = [*TABLE, *edited("A,", "B,")]
    changed = [row | {"claims": "1"} if row["claims"] == "950" else row for row in both]
    (notice,) = of_history(regengine.run("fr-cgi", changed, opening=state_of(both)))
    assert "A south 2023, claims was 950 and is now 1; B south 2023" in notice
    only_b = regengine.run("fr-cgi", changed, opening=state_of(both), company="B")
    assert "in 1 place: B south" in of_history(only_b)[0]


def test_each_job_says_it_once():
    table = [row for row in regengine.example() if row["line"] == "hail"]
    opening = state_of(table)
    changed = [row | {"claims": "1"} if row["year"] == "2020" else row for row in table]
    results = [
        regengine.explain("fr-cgi", changed, year=2024, opening=opening),
        regengine.simulate("fr-cgi", changed, opening=opening, paths=5, years=2),
        regengine.compare(changed, rules=["fr-cgi", "nl-1972"], opening=opening),
        regengine.compare(changed, rules=["nl-1972"], opening=opening),
        regengine.diff("fr-cgi", "nl-1972", changed, opening=opening),
    ]
    for result in results:
        (notice,) = of_history(result)
        assert "in 1 place: hail 2020, claims" in notice


def test_format_1_has_nothing_to_compare_and_damaged_figures_are_refused():
    document = json.loads(state_of().model_dump_json(exclude_defaults=True))
    document["companies"][0]["history"]["lines"][0]["figures"]["claims"] = "500;NaN"
    with pytest.raises(regengine.InputError, match="'claims' cannot be read"):
        STATE_FORMAT.read(json.dumps(document), "state.json")
    del document["companies"][0]["history"]
    state = STATE_FORMAT.read(json.dumps(document | {"format": 1}), "state.json")
    assert not of_history(regengine.run("fr-cgi", edited("700.50", "1"), opening=state))
