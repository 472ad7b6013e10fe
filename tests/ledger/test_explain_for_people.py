"""Tables of years, reasons, readings and the chart of one year. The figures are worked by hand."""

from decimal import Decimal

import pytest

import regengine
from regengine.language import Language
from regengine.render.charts import chart_svg
from regengine.render.text import TextRenderer
from regengine.report.explain import explanation_document
from regengine.report.movement import movement_charts
from regengine.report.run import run_document
from tests.support import rows, rule_set

TABLE = rows("""
    line,year,earned_premium,claims
    fire,2020,1000,900
    fire,2021,10,5
    fire,2022,20,4
    fire,2023,2000,1200
    fire,2024,1000,700
""")

LAW = """
    parameters:
      threshold: {unit: money, value: 100}
      exempt: {unit: yes/no, value: "no"}
    windows:
      before:
        years: 4
        at_least: 3
        where: earned_premium > threshold
        filled_up_from: claims > 0
    values:
      loss_ratio: {is: claims / earned_premium}
      mean_ratio: {is: mean(loss_ratio over before)}
      required: {cite: art. 7, is: "TEST"}
    accounts:
      equalisation: {per: line, maximum: "MAXIMUM"}
    steps:
      - {id: save, cite: art. 1, when: "WHEN", add: 0 * mean_ratio * claims}
"""


def explained(test, maximum="if required then earned_premium else 0", when="required"):
    text = LAW.replace("TEST", test).replace("MAXIMUM", maximum).replace("WHEN", when)
    return regengine.explain(rule_set(text), TABLE, year=2024)


def test_a_statistic_is_a_table_with_the_years_left_out_and_filled_up():
    document = explanation_document(explained("mean_ratio > 0"), figure="mean_ratio")
    text = " ".join(" ".join(TextRenderer().result(document)).split())
    assert "year claims earned_premium loss_ratio note" in text
    assert "2020 900.00 1,000.00 90% 2021 10.00 left out 2022 4.00 20.00 20% filled up" in text
    assert (
        "2021 is left out: the earned premium (10.00) is not above the threshold (100.00)." in text
    )


@pytest.mark.parametrize(
    ("test", "cause"),
    [
        ("claims > 0 and mean_ratio >= 60%", "the mean ratio (56.6667%) is below 60%"),
        ("not (claims > threshold)", "the claims (700.00) is above the threshold (100.00)"),
        (
            "any(loss_ratio > 1 over before)",
            "in every year of 2020, 2022-2023, the loss ratio is not above 100%"
            " (closest: 90% against 100%, 2020)",
        ),
        ("all(loss_ratio < 80% over before)", "in 2020, the loss ratio (90%) is not below 80%"),
        ("exempt or kind is hail", "'exempt' does not apply; the kind is fire"),
        ("if exempt then yes else no", "'exempt' does not apply"),
        ("previous(loss_ratio) == 1", "last year's loss ratio (60%) is not 100%"),
        ("has_history(previous(claims, 9))", "the table has too few years for previous(claims; 9)"),
        ("0 < loss_ratio < 50%", "the loss ratio (70%) is not below 50%"),
    ],
)
def test_a_reserve_that_is_not_required_names_the_deciding_test(test, cause):
    (balance,) = explained(f"mean_ratio > 0 and ({test})").balances
    assert balance.reason == f"No reserve is required: {cause} [art. 7]."


def test_a_test_that_only_stops_the_additions_does_not_deny_the_reserve():
    (balance,) = explained("mean_ratio > 1", maximum="earned_premium").balances
    assert balance.reason.startswith("Nothing is added: the mean ratio")
    assert "(56,6667\u00a0%) liegt nicht über 100\u00a0%" in balance.reason_in(Language("de"))


def test_a_maximum_of_zero_has_its_reason_and_a_required_reserve_has_none():
    assert explained("mean_ratio > 1", when="yes").balances[0].reason.startswith("No reserve")
    assert explained("mean_ratio > 0").balances[0].reason == ""


SWITCHES = """
    parameters:
      base: {choices: [premium, result], value: result, reading: The base is unclear.}
      idle: {unit: yes/no, value: "no", reading: It never matters here.}
    values:
      result: {is: earned_premium - claims, reading: Before tax.}
      far_limit: {is: 9 * earned_premium, reading: Never reached.}
    accounts:
      equalisation: {per: line}
    steps:
      - id: save
        add_least_of:
          - {name: share, amount: "10% * (if base is premium then earned_premium else result)"}
          - {name: cap, amount: far_limit}
      - id: use
        reading: Only a loss counts.
        release: "if idle then max(0, -result) else -result"
"""


def test_only_readings_that_bear_are_listed_with_the_other_figure():
    run = regengine.run(rule_set(SWITCHES), TABLE)
    assert len([each for each in run.assumptions if each.kind == "reading"]) == 5
    switch, value = run.workings.readings
    assert (switch.name, switch.value, value.name) == ("base", "result", "result")
    (other,) = switch.alternatives
    # A tenth of all premium, 4,030, against a tenth of all results, 1,221.
    assert (other.value, other.year, other.reserve) == ("premium", 2024, 403)
    assert other.difference == Decimal("280.90")
    assert "closes 2024 at 403.00 (+280.90)" in " ".join(run_document(run).assumptions_in_full)


def test_a_run_at_a_terminal_computes_no_other_reading():
    run = regengine.run(rule_set(SWITCHES), TABLE)
    TextRenderer().result(run_document(run))
    assert "readings" not in vars(run.workings)


def test_no_reading_is_hidden_for_companies_that_were_not_computed_again():
    table = [{**row, "company": name} for name in "abcdef" for row in TABLE]
    readings = regengine.run(rule_set(SWITCHES), table).workings.readings
    assert len(readings) == 5
    assert [each.company for each in readings[0].alternatives] == list("abcde")


def test_the_other_figure_is_that_of_a_run_with_the_switch_set():
    opening = rows("""
        line,year,account,closing
        fire,2023,equalisation,500
        fire,2023,years_in_liquidation,0
    """)
    table = [{**TABLE[0], "year": year, "expenses": 0} for year in range(2008, 2025)]
    run = regengine.run("de-rechversv", table, opening=opening)
    (reading,) = [each for each in run.workings.readings if each.alternatives]
    other = regengine.run("de-rechversv", table, opening=opening, set={reading.name: "1"})
    assert reading.alternatives[0].reserve == other.balances[-1].closing == 0
    assert reading.alternatives[0].difference == -400  # four of five instalments


def test_a_negated_loss_has_no_two_minus_signs():
    table = [*TABLE, {**TABLE[0], "year": 2025, "claims": 1100}]
    (balance,) = regengine.explain(
        rule_set(SWITCHES), table, year=2025, set={"idle": "yes"}
    ).balances
    assert balance.steps[-1].calculation == "max(0, 100.00)"


def test_one_year_is_charted_from_opening_to_closing_in_the_language():
    run = regengine.run(rule_set(SWITCHES), TABLE, show_from=2024, scale=100)
    (chart,) = movement_charts(run, "", Language("de"))
    assert [each.values[0] for each in chart.series] == [9210, 12210, 12210]
    svg = chart_svg(chart, 1, is_wide=True)
    assert all(text in svg for text in ("9.210,00", "+3.000,00", "12.210,00"))
    assert run_document(run).sections[0].charts()[0].title.endswith("in 2024")
