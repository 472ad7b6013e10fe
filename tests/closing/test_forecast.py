"""A forecast against figures worked out by hand, and against a run of a longer table."""

import json
from decimal import Decimal

import jsonschema
import pytest

import regengine
from regengine.closing import forecast_thresholds
from regengine.report.schemas import schema_files
from tests.support import SHIPPED, problem_of, rows, rule_set, write_csv

TICK = Decimal("0.0001")
SETTINGS = {
    "dk-1980": {"share": "50%", "maximum": "5000000"},
    "model-contingency": {"premium_share": "3%", "maximum_share": "50%"},
}
ACCOUNT = """
accounts:
  equalisation: {per: line, maximum: 50% * earned_premium}
steps:
"""
SIMPLE = rule_set(
    ACCOUNT
    + """\
  - {id: use, release: claims - 80% * earned_premium}
  - {id: save, add: 80% * earned_premium - claims}
  - {id: cap, release: balance - maximum}
"""
)
# The reserves close 2024 at 200 and 100, and 2025 at 300 and 100.
TABLE = rows("""
    line,year,earned_premium,claims,expenses
    Hagel,2024,1000,600,200
    Hagel,2025,1000,700,200
    fire,2024,2000,1500,500
    fire,2025,2000,1600,500
""")
EXAMPLE = regengine.example()


def closings(scenario):
    return {each.segment: each.closing for each in scenario.balances}


def spans(found):
    return [(each.lowest * 100, each.highest * 100) for each in found]


def with_next_year(table, ratio):
    """The table with its last year once more, at this loss ratio."""
    last = [row for row in table if row["year"] == "2025"]
    more_claims = 0
    longer = list(table)
    for row in sorted(last, key=lambda row: not row["line"]):
        row = row | {"year": "2026"}
        if row["line"]:
            claims = ratio * Decimal(row["earned_premium"])
            more_claims += claims - Decimal(row["claims"])
            row["claims"] = str(claims)
        else:
            for column in ("taxable_income", "profit_before_tax"):
                row[column] = str(Decimal(row[column]) - more_claims)
        longer.append(row)
    return longer


def check_either_side(rules, table, forecast, **options):
    """At and beside each end of each span, a run is full or empty exactly where the spans say."""
    state = regengine.run(rules, table, **options).closing
    ratios = {Decimal(0), forecast.highest_loss_ratio}
    for each in forecast.thresholds:
        for span in (*each.full, *each.empty):
            ratios |= {span.lowest - TICK, span.lowest, span.highest, span.highest + TICK}
    for ratio in (each for each in ratios if 0 <= each <= forecast.highest_loss_ratio):
        run = regengine.run(rules, with_next_year(table, ratio), opening=state, **options)
        balances = {(each.account, each.segment): each for each in run.balances}
        for each in forecast.thresholds:
            balance = balances[each.account, each.segment]
            held = balance.closing
            if run.workings.rules.accounts[each.account].maximum_is_shared:
                held = sum(one.closing for one in run.balances)
            is_full = bool(balance.maximum) and held == balance.maximum
            assert is_full == any(one.lowest <= ratio <= one.highest for one in each.full)
            is_empty = balance.closing == 0
            assert is_empty == any(one.lowest <= ratio <= one.highest for one in each.empty)


@pytest.fixture
def coarse_scan(monkeypatch):
    monkeypatch.setattr(forecast_thresholds, "_SCANNED", (0, 1_000_000))


def test_the_reserve_and_the_result_of_each_scenario():
    good, bad = regengine.forecast(SIMPLE, TABLE, loss_ratio="60%,95%").scenarios
    assert (good.name, closings(good)) == ("60%", {"Hagel": 500, "fire": 500})
    assert (bad.name, closings(bad)) == ("95%", {"Hagel": 150, "fire": 0})
    totals = [*good.totals, *bad.totals]
    assert [(each.result_before, each.transfer, each.result_after) for each in totals] == [
        (500, 600, -100),
        (-550, -250, -300),
    ]


def test_growth_moves_premium_and_expenses():
    forecast = regengine.forecast(SIMPLE, TABLE, loss_ratio=0.7, growth="10%")
    (scenario,) = forecast.scenarios
    assert closings(scenario) == {"Hagel": 410, "fire": 320}
    assert scenario.totals[0].result_before == 3300 - 2310 - 770
    assert "times 1.1 for a growth of 10%" in forecast.assumptions[0].text


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (None, {"as in 2025": (400, 100)}),
        ("hail=100%", {"hail=100%": (100, 100)}),
        ({"hagel": ["0.9", 1]}, {"hagel=90%": (200, 100), "hagel=100%": (100, 100)}),
        (["Hagel=90%", "70%,75%"], {"70%, Hagel=90%": (200, 300), "75%, Hagel=90%": (200, 200)}),
        ("Hagel=90%,fire=70%", {"Hagel=90%, fire=70%": (200, 300)}),
    ],
)
def test_a_line_has_its_own_ratio_or_the_general_one_or_last_years(given, expected, coarse_scan):
    forecast = regengine.forecast(SIMPLE, TABLE, loss_ratio=given)
    assert {each.name: tuple(closings(each).values()) for each in forecast.scenarios} == expected
    assert sorted(each.segment for each in forecast.thresholds) == ["Hagel", "fire"]


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"loss_ratio": "60"}, "unclear_scale"),
        ({"loss_ratio": "60,5%"}, "unclear_scale"),
        ({"loss_ratio": "-5%"}, "out_of_range"),
        ({"loss_ratio": "high"}, "not_a_number"),
        ({"loss_ratio": "60%,"}, "bad_option"),
        ({"loss_ratio": "=60%"}, "bad_option"),
        ({"loss_ratio": []}, "bad_option"),
        ({"loss_ratio": "storm=60%"}, "unknown_name"),
        ({"loss_ratio": "hail=60%,Hagel=70%"}, "given_twice"),
        ({"loss_ratio": [f"{each}%" for each in range(201)]}, "limit_exceeded"),
        ({"growth": "1.05"}, "out_of_range"),
        ({"to_year": 2023}, "no_years"),
        ({"opening": [{"line": "fire", "year": 2026, "closing": 1}]}, "bad_balances"),
    ],
)
def test_what_is_unclear_is_refused(options, code):
    assert problem_of(regengine.forecast, SIMPLE, TABLE, **options).code == code


def test_a_decimal_comma_is_doubted(coarse_scan):
    notices = regengine.forecast(SIMPLE, TABLE, loss_ratio="0,6").notices
    assert {each.code for each in notices} == {"doubtful_percentage", "doubtful_list"}


@pytest.mark.parametrize(("year", "expected"), [(2025, (110, 220)), (2024, (210, 220))])
def test_an_opening_is_rolled_forward_through_the_table(year, expected, coarse_scan):
    opening = rows(f"line,year,closing\nHagel,{year},10\nfire,{year},20")
    (scenario,) = regengine.forecast(SIMPLE, TABLE, opening=opening, loss_ratio="70%").scenarios
    assert tuple(closings(scenario).values()) == expected


@pytest.mark.parametrize("job", [regengine.forecast, regengine.simulate])
def test_no_year_after_the_opening_is_skipped(job):
    opening = rows("line,year,closing\nHagel,2023,10\nfire,2023,20")
    assert problem_of(job, SIMPLE, TABLE, opening=opening, from_year=2025).code == "bad_balances"


def test_thresholds_worked_out_by_hand():
    hail, fire = regengine.forecast(SIMPLE, TABLE).thresholds
    assert (hail.fills_at, hail.runs_out_at) == (Decimal("0.6"), Decimal("1.1"))
    assert (fire.fills_at, fire.runs_out_at) == (Decimal("0.35"), Decimal("0.85"))


def test_thresholds_of_a_law_that_jumps_back_and_forth_and_fails():
    rules = rule_set(
        ACCOUNT
        + """\
  - id: jump
    set_to: >-
      if 1030 <= claims * 1000 / earned_premium < 1070 or claims < 10% * earned_premium
      then maximum else if claims > 3 * earned_premium then claims / 0 else 0
"""
    )
    found = regengine.forecast(rules, TABLE).thresholds[0]
    assert spans(found.full) == [(0, Decimal("9.99")), (103, Decimal("106.99"))]
    assert spans(found.empty) == [(10, Decimal("102.99")), (107, 300)]
    assert spans(found.not_computed) == [(Decimal("300.01"), 10_000)]
    assert found.is_already_empty


def test_a_reserve_that_is_already_full_and_never_runs_out(coarse_scan):
    rules = rule_set(ACCOUNT + "  - {id: fill, set_to: maximum + 0 * claims}")
    found = regengine.forecast(rules, TABLE).thresholds[0]
    assert (found.is_already_full, found.runs_out_at) == (True, None)


def test_lines_that_have_ended_or_have_a_gap_and_companies_that_have_ended(coarse_scan):
    table = [row | {"company": "A"} for row in TABLE] + rows("""
        company,line,year,earned_premium,claims,expenses
        A,storm,2024,0,0,0
        A,motor,2025,0,50,0
        B,fire,2024,1000,0,0
        C,fire,2024,1000,700,0
        C,hail,2025,1000,700,0
    """)
    forecast = regengine.forecast(SIMPLE, table, loss_ratio="70%")
    (scenario,) = forecast.scenarios
    assert {(gap.company, gap.segment) for gap in scenario.not_computed} == {
        ("B", ""),
        ("C", "fire"),
    }
    assert [(each.reserve, each.is_complete) for each in scenario.totals] == [
        (700, True),
        (200, False),
    ]
    assert {"line_without_premium", "result_not_known"} <= {each.code for each in forecast.notices}
    assert not forecast.ok


def test_an_election_is_not_repeated(coarse_scan):
    table = [
        row | {"written_premium": 1000, "elected_allocate": 0}
        for row in TABLE
        if row["line"] == "Hagel"
    ]
    (scenario,) = regengine.forecast("fr-cgi", table, loss_ratio="60%").scenarios
    assert closings(scenario) == {"hail": Decimal("0.9") * (1000 - 600 - 200)}


def test_an_opening_that_does_not_show_its_layers_leaves_a_range(coarse_scan):
    table = rows(
        "line,year,earned_premium,written_premium,claims,expenses\nhail,2025,999,999,799,200"
    )
    opening = rows("line,year,closing\nhail,2025,500")
    forecast = regengine.forecast("fr-cgi", table, opening=opening, loss_ratio="90%")
    assert forecast.scenarios[0].ranges[0].lowest == 0
    assert not forecast.thresholds[0].is_certain
    assert "opening_not_settled" in {each.code for each in forecast.notices}


@pytest.mark.parametrize("rules", SHIPPED)
def test_every_rule_set_gives_what_a_run_of_the_longer_table_gives(rules, monkeypatch):
    monkeypatch.setattr("regengine.closing.forecast._MOST_SEARCHED", 0)
    table = [row for row in EXAMPLE if row["line"] in ("credit", "nuclear", "")]
    table = [row for row in table if row["year"] > "2005"]
    options = {"set": SETTINGS.get(rules)}
    (scenario,) = regengine.forecast(rules, table, loss_ratio="85%", **options).scenarios
    run = regengine.run(rules, with_next_year(table, Decimal("0.85")), **options)
    assert list(scenario.balances) == [each for each in run.balances if each.year == 2026]
    if scenario.balances:
        assert scenario.totals[0] == run.workings.years["Synthetic Mutual"][-1]


@pytest.mark.parametrize("rules", ["de-rechversv", "fi-1953", "lu-2007", "nl-1972"])
def test_a_run_confirms_each_threshold(rules, coarse_scan):
    table = [row for row in EXAMPLE if row["line"] in ("credit", "") and row["year"] > "2005"]
    forecast = regengine.forecast(rules, table)
    assert forecast.thresholds
    check_either_side(rules, table, forecast)


def test_the_command_writes_csv_and_json(cli, tmp_path, coarse_scan):
    write_csv(tmp_path / "t.csv", [row | {"written_premium": 1000} for row in TABLE])
    command = ("forecast", "fr-cgi", "t.csv", "--loss-ratio", "60%,95%", "--format")
    header, first, _ = cli(*command, "csv").out.splitlines()
    assert header == "scenario," + cli("run", "fr-cgi", "t.csv", "--format", "csv").out.split()[0]
    assert first == "60%,,2026,equalisation,hail,270.00,180.00,0.00,450.00,3000.00"
    schema = json.loads(schema_files()["forecast.schema.json"])
    jsonschema.validate(json.loads(cli(*command, "json").out), schema)
