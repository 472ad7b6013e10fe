"""Rounding, fractions, and parameters by band or by interpolation."""

from decimal import Decimal

import pytest

import regengine
from regengine.rulefile.loader import load_text
from tests.support import closings, refusal_of, rule_set, rule_text


def posting(formula, heading="", parameters=""):
    return rule_set(f"""
        {heading}
        parameters:
          one: {{unit: money, value: 1}}
          {parameters}
        values:
          loss_ratio: claims / earned_premium
        accounts:
          equalisation: {{per: line}}
        steps:
          - {{id: save, add: "{formula}"}}
        """)


def row(claims, year=2020):
    return {"line": "fire", "year": year, "earned_premium": 1000, "claims": claims}


def posted(rules, claims=0, **options):
    return regengine.run(rules, [row(claims)], **options).balances[0].closing


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("round_up(2.51, 0.5) * one", "3"),
        ("round_up(2.5, 0.5) * one", "2.5"),
        ("round_up(6 * sqrt(1/9), 0.5) * one", "2"),
        ("round_down(1/3 * 300 * one, 1)", "100"),
        ("round(1250 * one, 500)", "1500"),
        ("round(1249 * one, 500 * one)", "1000"),
        ("round(12.5%, 1%) * 100 * one", "13"),
        ("-round(-2.5, 1) * one", "3"),
        ("-round_down(-2.1, 1) * one", "3"),
    ],
)
def test_a_figure_of_any_unit_is_rounded_to_a_step(formula, expected):
    assert posted(posting(formula)) == Decimal(expected)


def test_a_step_of_another_unit_or_of_zero_is_refused():
    assert "cannot mix" in refusal_of(posting, "round(one, 5%)")
    assert (
        "not positive" in regengine.run(posting("round(one, 0)"), [row(0)]).not_computed[0].reason
    )


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [
        ("{to: 0.05}", "333.35"),
        ("{to: 1, mode: up}", "334"),
        ("{to: 500, mode: down}", "0"),
        ("{to: none}", "333.33333333333333333333"),
    ],
)
def test_postings_are_rounded_as_the_file_says(rounding, expected):
    rules = posting("third * earned_premium", f"rounding: {rounding}", "third: {value: 1/3}")
    assert f"{posted(rules):f}" == expected


def test_unrounded_books_roll_forward_and_are_audited(tmp_path):
    rules, rows = posting("earned_premium / 7", "rounding: {to: none}"), [row(0), row(0, 2021)]
    regengine.run(rules, rows, to_year=2020).closing.save(tmp_path / "state.json")
    second = regengine.run(rules, rows, opening=tmp_path / "state.json")
    assert second.balances[0].closing == Decimal("285.71428571428571428572")
    books = [{"year": 2020, "closing": "142.86"}, {"year": 2021, "closing": "285.71"}]
    assert regengine.audit(rules, rows, booked=books, from_year=2020).verdict == "clean"


@pytest.mark.parametrize(
    ("text", "expected"), [("2/3", "666.66"), ("33 1/3%", "333.33"), ("3/10", "300")]
)
def test_a_setting_may_be_a_fraction(text, expected):
    rules = posting("share * earned_premium", "rounding: {mode: down}", "share: {value: 0}")
    assert posted(rules, set={"share": text}) == Decimal(expected)
    assert "divides by zero" in refusal_of(posted, rules, set={"share": "1/0"})


BANDS = "share: {by: loss_ratio, value: {otherwise: 1%, 100%: 30%, above 120%: 60%}}"
POINTS = "share: {by: claims, interpolate: yes, value: {100: 100%, 200: 87%, 1000: 33%}}"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (BANDS, {0: 10, 999: 10, 1000: 300, 1200: 300, 1201: 600}),
        (POINTS, {0: 1000, 100: 1000, 150: 935, 200: 870, 600: 600, 1000: 330, 5000: 330}),
    ],
)
def test_a_table_by_a_figure(table, expected):
    rules = posting("share * earned_premium", parameters=table)
    assert {claims: posted(rules, claims) for claims in expected} == expected


def test_one_band_or_the_whole_table_can_be_set():
    rules = posting("share * earned_premium", parameters=BANDS)
    assert posted(rules, 1100, set={"share.100%": "40%"}) == 400
    assert posted(rules, 1100, set={"share": "5%"}) == 50
    assert posted(rules, 1100, set={"share.fire": "7%"}) == 70


def test_a_band_is_explained_and_its_amendment_is_named(tmp_path):
    rules = posting("share * earned_premium", parameters=BANDS)
    (explained,) = regengine.explain(rules, [row(1100)], year=2020).balances
    share = next(each for each in explained.figures() if each.name == "share")
    assert share.worked == "by band for 110% in (otherwise: 1%, 100%: 30%, above 120%: 60%)"
    assert [part.name for part in share.parts] == ["loss_ratio"]

    (tmp_path / "old.yaml").write_text(rules.documents[0].text)
    text = "format: 1\nid: new\nextends: old.yaml\n"
    text += "parameters: {share: {from: {2021: {50%: 1%, 100%: 9%}}}}"
    new = load_text(text, "new.yaml", tmp_path)
    changes = {(each.aspect, each.old, each.new) for each in regengine.diff(rules, new).changes}
    assert {("100%, from 2021", "30%", "9%"), ("50%, from 2021", "", "1%")} <= changes
    assert closings(regengine.run(new, [row(1100), row(1100, 2021)]))["fire", 2021] == 390


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("{by: loss_ratio, value: {100%: 1}}", "no value below its lowest band"),
        ("{by: loss_ratio, value: {otherwise: 0, high: 1}}", "write where the band begins"),
        ("{by: loss_ratio, value: {otherwise: 0, 100%: 1, 1: 2}}", "is the same as"),
        ("{by: loss_ratio, value: {otherwise: 1, 50: 2}}", "would be a ratio of 5,000%"),
        ("{by: claims, interpolate: yes, value: {above 1: 1}}", "has points, and no bands"),
        ("{interpolate: yes, value: 1}", "cannot be interpolated"),
    ],
)
def test_a_faulty_table_is_refused(table, message):
    assert message in refusal_of(posting, "share * one", parameters=f"share: {table}")


def test_a_table_by_the_claims_cannot_be_a_number_of_years():
    body = """
        parameters:
          length: {unit: count, by: claims, value: {otherwise: 3, 100: 5}}
        windows:
          recent: {years: length}
        accounts:
          equalisation: {per: line}
        steps:
          - {id: save, add: mean(claims over recent)}
        """
    assert "cannot depend on claims" in refusal_of(load_text, rule_text(body), "a.yaml")
