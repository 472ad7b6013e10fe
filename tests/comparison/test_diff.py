import pytest

import regengine
from tests.support import SHIPPED, amendment, problem_of, refusal_of, rows, rule_set

TABLE = rows("""
    line,year,earned_premium,claims,expenses
    hail,2022,1000,700,200
    hail,2023,1000,700,200
    hail,2024,1000,700,200
    space,2024,1000,700,200
""")


def changes(old, new):
    return [
        (c.part, c.name, c.aspect, c.old, c.new)
        for c in regengine.diff(old, new).changes
        if not c.is_wording
    ]


@pytest.mark.parametrize("name", SHIPPED)
def test_a_rule_set_does_not_differ_from_itself(name):
    assert regengine.diff(name, name).changes == ()


def test_france_in_2023_against_2024():
    """The table of art. 16 A, before and after décret 2024-523."""
    found = changes("fr-cgi@2023", "fr-cgi@2024")
    assert ("class", "cyber", "added", "", "cyber") in found
    assert {each[1:] for each in found if each[0] == "parameter" and each[2] != "cyber"} == {
        ("profit_share", "hail, storm, natural_perils, natural_catastrophe", "75%", "90%"),
        ("ceiling", "hail", "200%", "300%"),
        ("ceiling", "nuclear", "500%", "800%"),
        ("ceiling", "natural_catastrophe", "300%", "500%"),
        ("life", "nuclear, pollution", "10", "15"),
        ("life", "terrorism", "12", "15"),
    }


def test_the_way_a_thing_is_written_is_no_change():
    same = """
        parameters: {interest_rate: {value: 0.035}}
        values: {required: (large_enough   and volatile_enough) and had_a_loss}
    """
    assert changes("de-1978", amendment("de-1978", same)) == []


def test_dates_formulas_and_the_order_of_steps():
    new = """
        parameters: {interest_rate: {from: {2005: {value: 4%, until: 2006}}}}
        values: {required: large_enough}
        steps: [{id: interest, after: high_claims}]
    """
    assert changes("de-1978", amendment("de-1978", new)) == [
        ("parameter", "interest_rate", "from 2005 until 2006", "3.5%", "4%"),
        (
            "value",
            "required",
            "formula",
            "large_enough and volatile_enough and had_a_loss",
            "large_enough",
        ),
        ("step", "interest", "order", "first", "after high_claims"),
    ]


def test_the_effect_and_the_first_step_that_parts():
    new = amendment("fr-cgi", "parameters: {profit_share: {from: {2023: {hail: 50%}}}}")
    result = regengine.diff("fr-cgi", new, TABLE)
    assert [(e.year, e.old, e.new, e.difference) for e in result.totals] == [
        (2022, 75, 75, 0),
        (2023, 150, 125, -25),
        (2024, 315, 250, -65),
    ]
    (parting,) = result.partings
    assert (parting.year, parting.segment, parting.step, parting.old, parting.new) == (
        2023,
        "hail",
        "allocate",
        75,
        50,
    )


def test_a_side_that_fails_has_no_figure_and_no_difference():
    new = amendment("fr-cgi", "steps: [{id: allocate, add: technical_result / (2023 - year)}]")
    result = regengine.diff("fr-cgi", new, TABLE)
    assert not result.ok
    assert [(e.new, e.difference) for e in result.totals[1:]] == [(None, None)] * 2


def test_a_setting_reaches_the_side_that_has_it():
    table = regengine.example()
    result = regengine.diff(
        "nl-1972", "nl-2001", table, set={"transition_year": 1980, "nl-2001:tax_rate": "25%"}
    )
    assert [each.text for each in result.assumptions if each.kind == "set"] == [
        "nl-1972: transition_year = 1980 (set)",
        "nl-2001: tax_rate = 25% (set)",
    ]
    assert "no rule set here has" in refusal_of(
        regengine.diff, "nl-1972", "nl-2001", table, set={"x": 1}
    )


@pytest.mark.parametrize(
    ("setting", "hint"),
    [
        ("fr-cgj:life", "did you mean 'fr-cgi'?"),
        ("ceiling:hail", "for one entry of a table, write ceiling.hail"),
        ("cieling", "did you mean 'ceiling'?"),
    ],
)
def test_a_setting_for_neither_side_is_refused(setting, hint):
    problem = problem_of(regengine.diff, "fr-cgi", "de-1978", TABLE, set={setting: 1})
    assert (problem.code, problem.option, problem.hint) == ("unknown_name", "set", hint)


def test_a_caution_goes_by_its_id_or_else_by_its_formula():
    def with_cautions(cautions):
        return rule_set(
            f"accounts: {{equalisation: {{per: line}}}}\nsteps: []\ncautions: {cautions}"
        )

    old = with_cautions("[claims >= 0, {id: late, that: year > 2000}]")
    new = with_cautions("[earned_premium > 0, claims >= 0, {id: late, that: year > 2010}]")
    assert changes(old, new) == [
        ("caution", "earned_premium > 0", "added", "", "earned_premium > 0"),
        ("caution", "late", "that", "year > 2000", "year > 2010"),
    ]
