"""Each feature of the rule language stays live in a paper, for a user's own rule file too."""

import textwrap
from decimal import Decimal

import pytest

import regengine
from regengine.formula.functions import FUNCTIONS
from regengine.rulefile.loader import load_text
from regengine.workbook.formulas import FORMS
from tests.workbook.spreadsheets import Calculated, differences, edits_between

COLUMNS = ("earned_premium", "claims", "expenses")
PREMIUMS = [100, 120, 90, 150, 110, 130, 100, 140]
CLAIMS = [50, 130, 20, 90, 140, 30, 60, 10]
OTHER_PREMIUMS = [100, 60, 190, 150, 70, 130, 210, 95]
OTHER_CLAIMS = [150, 13, 220, 9, 14, 300, 6, 110]
WINDOW = "windows: {w: {years: 3, at_least: 1, includes_this_year: yes}}"
BIG = "big: {unit: money, value: 99}"


def rule_set(body, inputs=""):
    money = "".join(f"  {name}: {{unit: money, per: line}}\n" for name in COLUMNS)
    head = f"format: 1\nid: trial\ntitle: Trial\ninputs:\n{money}{inputs}"
    return load_text(f"{head}\n{textwrap.dedent(body)}", "trial.yaml")


def table(premiums, claims, **columns):
    rows = []
    for line, factor in (("fire", 1), ("hail", 3)):
        for age, (premium, amount) in enumerate(zip(premiums, claims, strict=True)):
            row = {"line": line, "year": 2001 + age, "earned_premium": factor * premium}
            row |= {name: values[age] for name, values in columns.items()}
            rows.append({**row, "claims": Decimal(amount) + factor, "expenses": 10})
    return rows


def assert_follows(rules, before, after, folder, **options):
    run, other = (regengine.run(rules, each, **options) for each in (before, after))
    assert [*run.not_computed, *other.not_computed] == []
    assert [each.closing for each in run.balances] != [each.closing for each in other.balances]
    paper = Calculated(regengine.working_paper(run), folder)
    assert differences(paper.rows("Roll-forward"), run, 0.03) == []
    assert paper.status.startswith("Every figure agrees")
    paper.edit("Inputs", edits_between(paper.rows("Inputs"), after))
    assert differences(paper.rows("Roll-forward"), other, 0.03) == []


def adding(amount, more=""):
    return rule_set(f"""
{more}
accounts: {{equalisation: {{per: line}}}}
steps: [{{id: save, add: "{amount}"}}]
""")


@pytest.mark.parametrize(
    ("amount", "more"),
    [
        ("abs(claims - earned_premium) - (expenses - claims) / 3", ""),
        ("-(claims / earned_premium) ^ 2 * expenses + 9 * expenses", ""),
        ("sqrt(claims * earned_premium) / (2 * (claims / expenses))", ""),
        ("round(claims, 25) + round_up(claims / 3, 10) + round_down(-claims, 7) + claims", ""),
        ("expenses * poisson_quantile(claims / expenses, 99%)", ""),
        ("population_sd(claims over w) + min(claims over w) + max(claims over w)", WINDOW),
        ("expenses * count(claims > earned_premium over w where year > 2001)", WINDOW),
        ("sum(claims over w where claims > earned_premium)", WINDOW),
        (
            "if any(claims > earned_premium over w)"
            " then min(claims over w where claims > earned_premium) else 0",
            WINDOW,
        ),
        ("if all(claims < earned_premium over w) then claims else expenses", WINDOW),
        ("next_year(mean(claims over w), claims > earned_premium)", WINDOW),
        ("if year > 2002 then previous(claims, 2) + previous(claims - expenses) else 0", ""),
        ("mean(claims over lines) + pro_rata(sum(expenses over lines), claims)", ""),
        ("sum(claims over lines where claims > earned_premium)", ""),
        (
            "if ever(claims > earned_premium)"
            " then expenses * (year - first_year(claims > earned_premium)) else 0",
            "",
        ),
        (
            "if has_history(mean(claims over v)) then mean(claims over v) else expenses",
            f"parameters: {{{BIG}}}\n"
            "windows: {v: {years: 4, at_least: 3, where: claims < big}}",
        ),
        (
            "if ever(mean(claims over v) > 5 * expenses) then claims else 0",
            f"parameters: {{{BIG}}}\n"
            "windows: {v: {years: 4, at_least: 2, where: claims < big}}",
        ),
        *(
            (
                "if year > 2004 then mean(claims over v) else 0",
                f"parameters: {{{BIG}}}\nwindows: {{v: {{years: 4, at_least: 3,"
                f" where: claims < big, {fallback}}}}}",
            )
            for fallback in (
                "if_too_few: claims > 0",
                "filled_up_from: claims > 0",
            )
        ),
        (
            "rate * claims",
            "parameters: {rate: {by: ratio, value: {otherwise: 1%, 50%: 30%, above 100%: 60%}}}\n"
            "values: {ratio: claims / earned_premium}",
        ),
        (
            "rate * claims",
            "parameters: {rate: {by: ratio, interpolate: yes, value: {20%: 1%, 100%: 30%}}}\n"
            "values: {ratio: claims / earned_premium}",
        ),
        (
            "if grade is high then claims else expenses",
            "parameters: {grade: {by: ratio, choices: [low, high],"
            " value: {otherwise: low, 100%: high}}}\nvalues: {ratio: claims / earned_premium}",
        ),
        (
            "rate * mean(scaled over w)",
            f"{WINDOW}\nvalues: {{scaled: rate * claims}}\n"
            "parameters: {rate: {from: {2000: 10%, 2005: 50%}}}",
        ),
        ("held", "values: {held: {is: claims, fixed_for: 3}}"),
        ("claims / 7", "rounding: {to: 5, mode: down}"),
        ("claims / 7", "rounding: {to: 0.01, mode: up}"),
        ("claims / 7", "rounding: {to: none}"),
    ],
)
def test_a_formula_follows_its_inputs(amount, more, tmp_path):
    before, after = table(PREMIUMS, CLAIMS), table(OTHER_PREMIUMS, OTHER_CLAIMS)
    assert_follows(adding(amount, more), before, after, tmp_path)


def test_every_function_has_a_spreadsheet_form():
    with_a_value = {name for name, function in FUNCTIONS.items() if function.exact}
    assert with_a_value - FORMS.keys() == {"poisson_quantile"}  # it takes several cells


def test_a_figure_that_does_not_exist_yet_comes_to_life(tmp_path):
    rules = adding(
        "if earned_premium > 0 then max(ratio, mean(ratio over w where claims > 0)) * expenses"
        " else 0",
        "windows: {w: {years: 2, at_least: 1, includes_this_year: yes}}\n"
        "values: {ratio: claims / earned_premium}",
    )
    assert_follows(rules, table([9, 0, 0], [5, 5, 5]), table([9, 20, 7], [5, 5, 5]), tmp_path)


OPTIONAL_INPUTS = """
  extra: {unit: money, per: line, default: claims / 2}
  ceded: {unit: yes/no, per: line, default: "no"}
"""


def test_empty_cells_can_be_filled(tmp_path):
    rules = rule_set(
        """
        accounts: {equalisation: {per: line}}
        steps:
          - {id: save, elective: yes, add: "if ceded then 0 else earned_premium + extra"}
          - {id: floor, elective: yes, at_least: claims / 10, add: claims}
        """,
        OPTIONAL_INPUTS,
    )
    empty = {"extra": [1, "", ""], "ceded": ["no", "", "yes"]}
    empty |= {"elected_save": [7, "", ""], "elected_floor": [7, "", ""]}
    filled = {"extra": [1, 40, ""], "ceded": ["yes", "no", "no"]}
    filled |= {"elected_save": [7, "", 30], "elected_floor": [7, 20, ""]}
    before, after = (table(PREMIUMS[:3], CLAIMS[:3], **each) for each in (empty, filled))
    assert_follows(rules, before, after, tmp_path)


PARTNERS = """
  split_from: {unit: line, per: line}
  merged_into: {unit: line, per: line}
"""
LAYERS_AND_TRANSFERS = """
    accounts:
      equalisation: {per: line, layered_by_year: yes, maximum: earned_premium}
      pool: {per: company, layered_by_year: yes}
    steps:
      - {id: split, split_by: earned_premium, partner: split_from}
      - {id: merge, hand_over: 40%, partner: merged_into}
      - {id: age, move: older_than(2), to: pool, keep_years: yes}
      - {id: expire, account: pool, release: "older_than(4, pool)"}
      - {id: loss, release: claims - earned_premium}
      - {id: save, add: earned_premium - claims}
      - {id: excess, release: balance - scheduled(excess) - maximum, spread_over: 3}
    """


def test_layers_instalments_and_transfers_follow_the_inputs(tmp_path):
    tables = [table(PREMIUMS, CLAIMS), table(OTHER_PREMIUMS, OTHER_CLAIMS)]
    for rows in tables:
        for row in rows:
            is_hail = row["line"] == "hail"
            row["split_from"] = "fire" if is_hail and row["year"] == 2005 else ""
            row["merged_into"] = "fire" if is_hail and row["year"] == 2008 else ""
    assert_follows(rule_set(LAYERS_AND_TRANSFERS, PARTNERS), *tables, tmp_path)


def test_what_the_engine_cannot_compute_is_an_error_and_no_figure(tmp_path):
    rules = adding(
        "if year > 2003 then mean(claims over v) else 0",
        f"parameters: {{{BIG}}}\nwindows: {{v: {{years: 3, at_least: 2, where: claims < big}}}}",
    )
    before, after = (table(PREMIUMS[:4], claims) for claims in ([1, 2, 3, 4], [1, 200, 300, 4]))
    assert len(regengine.run(rules, after).not_computed) == 2
    paper = Calculated(regengine.working_paper(regengine.run(rules, before)), tmp_path)
    paper.edit("Inputs", edits_between(paper.rows("Inputs"), after))
    assert [row[7] for row in paper.rows("Roll-forward")[-2:]] == ["#N/A", "#N/A"]
