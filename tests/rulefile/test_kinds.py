"""Kinds that a rule file declares, classes that only count, and classes that join another."""

from pathlib import Path

import pytest

import regengine
from regengine.vocabulary import kind_named
from tests.support import amendment, closings, problem_of, refusal_of, rule_set, rule_text

CROPS = """
kinds:
  crops: {under: hail, aliases: [Ernte, récoltes], cite: art. 1}
  vines: {under: hail}
parameters:
  share: {value: {crops: 10%, hail: 20%, otherwise: 30%}}
accounts:
  equalisation: {per: line}
steps:
  - {id: save, add: share * earned_premium}
  - {id: bonus, when: kind is hail, add: 1% * earned_premium}
"""


def table(*lines, **cells):
    row = {"year": 2020, "earned_premium": 100, "claims": 0, "expenses": 0, **cells}
    return [{**row, "line": line} for line in lines]


def test_a_declared_kind_has_its_own_entry_and_otherwise_that_of_its_common_kind():
    run = regengine.run(rule_set(CROPS), table("RÉCOLTES", "vines", "Hagel", "fire"))
    found = {segment: closing for (segment, _), closing in closings(run).items()}
    assert found == {"RÉCOLTES": 11, "vines": 21, "Hagel": 21, "fire": 30}
    assert run.notices == ()


@pytest.mark.parametrize("how", [{"kind": {"north": "Ernte"}}, {}])
def test_a_declared_kind_is_read_from_an_option_or_a_column(how):
    rows = table("north") if how else table("north", kind="Ernte")
    assert closings(regengine.run(rule_set(CROPS), rows, **how)) == {("north", 2020): 11}


def test_another_rule_set_takes_the_common_kind(tmp_path):
    """fr-cgi adds 75% of the profit of a hail line."""
    full_name = table("north", kind="hail/crops")
    assert closings(regengine.run("fr-cgi", full_name)) == {("hail", 2020): 75}
    assert closings(regengine.run(rule_set(CROPS), full_name)) == {("north", 2020): 11}

    own = tmp_path / "crops.yaml"
    own.write_text(rule_text(CROPS), encoding="utf-8")
    both = regengine.diff(own, "fr-cgi", table("north", kind="Ernte"))
    assert [(each.old, each.new) for each in both.totals] == [(11, 75)]


def test_an_unknown_kind_says_how_to_write_one_of_another_file():
    assert "as in other/crops" in refusal_of(regengine.run, "fr-cgi", table("a", kind="Zitrusbau"))


def test_every_rule_set_knows_the_kinds_of_the_shipped_ones():
    declared = [kind for rules in regengine.rules() for kind in rules.kinds_for_tables]
    assert len(declared) > 5
    for kind in declared:
        for name in (kind.name, *kind.aliases):
            assert kind_named(name) in (kind.full_name, kind.under), name


def test_a_record_with_a_declared_kind_is_verified(tmp_path):
    own = tmp_path / "crops.yaml"
    own.write_text(rule_text(CROPS), encoding="utf-8")
    books = [{"year": 2020, "closing": 11}]
    regengine.audit(own, table("Ernte"), booked=books, from_year=2020).save_record(
        tmp_path / "r.json"
    )
    assert regengine.verify(tmp_path / "r.json").ok


@pytest.mark.parametrize(
    ("kinds", "message"),
    [
        ("{crops: {under: hial}}", "did you mean 'hail'"),
        ("{fire: {under: hail}}", "already a kind of line"),
        ("{crops: {under: other, aliases: [Hagel]}}", "'Hagel' already stands for hail"),
        ("{a: {under: hail, aliases: [x]}, b: {under: hail, aliases: [X]}}", "stands for a"),
    ],
)
def test_a_faulty_kind_is_refused(kinds, message):
    body = f"kinds: {kinds}\naccounts: {{equalisation: {{per: line}}}}\nsteps: []"
    assert message in refusal_of(rule_set, body)


def classes(rest, per="line"):
    return rule_set(f"""
        classes:
          covered: {{kinds: [fire]}}
          {rest}
        accounts:
          equalisation: {{per: {per}}}
        steps:
          - {{id: save, per: line, add: 10% * sum(earned_premium over lines)}}
        """)


COUNTS_ONLY = "rest: {kinds: [otherwise], counts_only: yes}"


@pytest.mark.parametrize("per", ["line", "class", "company"])
def test_a_class_that_only_counts_is_in_the_total_but_gets_no_reserve(per):
    run = regengine.run(classes(COUNTS_ONLY, per), table("fire", "motor"))
    assert [each.closing for each in run.balances] == [20]


def test_a_balance_for_a_class_that_only_counts_is_no_reserve():
    rows, rules = table("fire", "motor"), classes(COUNTS_ONLY)
    run = regengine.run(rules, rows, opening=[{"year": 2019, "segment": "motor", "closing": 5}])
    assert "only counts in totals" in run.not_computed[0].reason
    books = [{"year": 2020, "segment": line, "closing": 20} for line in ("fire", "motor")]
    audit = regengine.audit(rules, rows, booked=books, from_year=2020)
    assert [(each.segment, each.kind) for each in audit.findings] == [("motor", "not_allowed")]


def test_a_total_over_lines_names_those_that_it_leaves_out():
    run = regengine.run(classes(""), table("fire", "motor"))
    (notice,) = [each for each in run.notices if each.code == "lines_not_in_total"]
    assert "step 'save'" in notice
    assert "motor" in notice
    assert closings(run) == {("fire", 2020): 10}
    assert "lines_not_in_total" in {
        each.code for each in regengine.check(classes(""), companies=0).warnings
    }


def test_lines_that_are_left_out_on_purpose_get_no_such_notice():
    rules = classes("\n        outside: {kinds: [motor]}")
    codes = {each.code for each in regengine.run(rules, table("fire", "motor")).notices}
    assert codes == {"lines_not_covered"}


def test_a_switch_makes_two_classes_one():
    rules = rule_set("""
        classes:
          storm: {kinds: [storm], joins: perils, joins_if: as_one}
          perils: {kinds: [natural_perils]}
        parameters:
          as_one: {unit: yes/no, value: no}
        accounts:
          equalisation: {per: class}
        steps:
          - {id: save, add: sum(earned_premium - claims over lines_of_class)}
        """)
    rows = table("storm") + table("natural_perils", claims=130)
    assert closings(regengine.run(rules, rows)) == {("storm", 2020): 100, ("perils", 2020): 0}
    joined = regengine.run(rules, rows, set={"as_one": "yes"})
    assert (closings(joined), joined.notices) == ({("perils", 2020): 70}, ())


def test_diff_names_a_new_kind():
    new = amendment("fr-cgi", "kinds: {vines: {under: hail}}")
    changes = {(each.part, each.name) for each in regengine.diff("fr-cgi", new).changes}
    assert changes == {("kind", "vines"), ("class", "hail")}


def test_a_misspelt_kind_in_an_option_is_refused_at_that_option(cli):
    Path("t.csv").write_text("line,year,earned_premium,claims,expenses\na,2020,1,1,1\n")
    problem = problem_of(regengine.run, "fr-cgi", "t.csv", kind={"a": "hial"})
    assert (problem.code, problem.hint) == ("unknown_kind", "did you mean 'hail'?")
