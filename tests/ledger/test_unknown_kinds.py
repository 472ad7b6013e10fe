"""A line of no known kind gets a notice where its kind matters, and a missing column a hint."""

import csv
from decimal import Decimal

import pytest

import regengine
from regengine.ledger.kind_groups import kinds_treated_alike
from tests.support import ROOT, problem_of

with (ROOT / "tests/faults/tables/hagelversicherung.csv").open(encoding="utf-8") as file:
    HISTORY = list(csv.DictReader(file))


def history(line):
    return [row | {"line": line} for row in HISTORY]


def year(line, **cells):
    return {
        "line": line,
        "year": 2024,
        "earned_premium": 1000,
        "claims": 400,
        "expenses": 200,
    } | cells


def said(result):
    return [notice for notice in result.notices if notice.code == "unknown_kind"]


def reserve(run, when=2025):
    own = [each for each in run.balances if (each.year, each.account) == (when, "equalisation")]
    return sum(each.closing for each in own)


def test_a_compound_name_gives_the_reserve_of_its_kind():
    run = regengine.run("de-rechversv", history("Hagelversicherung"))
    assert (round(reserve(run)), said(run)) == (10_145_462, [])


def test_the_notice_says_by_how_much():
    (notice,) = said(regengine.run("de-rechversv", history("Agrar")))
    assert "As hail, the reserve of 2025 would be 10,145,462 in place of 5,990,524." in notice
    assert "As health or life, it would have no reserve." in notice
    assert notice.option == "kind"


def test_the_figure_is_that_of_a_run_with_the_kind_and_the_same_opening():
    opening = [{"year": 2022, "closing": 4_000_000}]
    (notice,) = said(regengine.run("de-rechversv", history("Agrar"), opening=opening))
    as_hail = regengine.run(
        "de-rechversv", history("Agrar"), opening=opening, kind={"Agrar": "hail"}
    )
    assert f"As hail, the reserve of 2025 would be {reserve(as_hail):,.0f} in" in notice


def test_a_class_counts_with_the_companys_other_lines():
    (notice,) = said(regengine.run("fr-cgi", [year("Agrar"), year("hail")]))
    # Art. 16 A allows 90% of each line's profit of 400.
    assert "the company's reserve of 2024 would be 720 in place of 360" in notice


def test_there_is_no_notice_where_the_kind_changes_nothing():
    assert not said(regengine.run("model-corridor", history("Agrar")))
    assert not said(regengine.run("fr-cgi", [year("Agrar", claims=2000)]))
    assert not said(regengine.run("fr-cgi", [year("Agrar")], kind={"Agrar": "other"}))
    assert said(regengine.inspect([year("Agrar", claims=2000)]))


def test_a_market_is_tried_in_part():
    rows = [year("Agrar", company=f"Mutual {number}") for number in range(9)]
    first, _, rest = said(regengine.run("fr-cgi", rows))
    assert first.startswith("'Agrar' of 'Mutual 0' is of no known kind")
    assert "only 2 of the 9 lines" in rest


BOOKS = [{"year": 2023, "closing": 4_000_000}, {"year": 2024, "closing": 4_000_000}]
JOBS = {
    "close": lambda law, rows: regengine.close(law, rows, year=2025, opening=BOOKS),
    "explain": lambda law, rows: regengine.explain(law, rows, year=2025),
    "forecast": lambda law, rows: regengine.forecast(law, rows, loss_ratio=["40%", "90%"]),
    "audit": lambda law, rows: regengine.audit(law, rows, booked=BOOKS),
    "compare": lambda law, rows: regengine.compare(rows, rules=[law]),
    "diff": lambda law, rows: regengine.diff(law, "model-corridor", rows),
    "simulate": lambda law, rows: regengine.simulate(law, rows, paths=10, years=3),
}


@pytest.mark.parametrize("job", JOBS)
def test_every_job_says_it_only_where_it_matters(job):
    (notice,) = said(JOBS[job]("de-rechversv", history("Agrar")))
    assert "As hail, the reserve of 202" in notice
    assert not said(JOBS[job]("model-corridor", history("Agrar")))


def test_a_statutory_line_of_two_kinds_is_known_only_where_both_are_alike():
    name = "Kredit- und Kautionsversicherung"
    run = regengine.run("de-rechversv", history(name))
    assert not said(run)
    assert reserve(run) == reserve(regengine.run("de-rechversv", history("surety")))
    assert said(regengine.run("fr-credit", history(name)))


@pytest.mark.parametrize(
    ("law", "line"), [("fr-captive", "Verbundene Hausrat"), ("nl-1972", "Leitungswasser")]
)
def test_a_line_stays_out_of_a_class_that_its_law_words_more_narrowly(law, line):
    (rules,) = [each for each in regengine.rules() if each.id == law]
    kind = regengine.vocabulary.kind_named(line)
    assert rules.class_of(kind) is rules.class_of("other") is not rules.class_of("property")


def test_no_shipped_law_counts_a_kind_twice_or_not_at_all():
    for rules in regengine.rules():
        grouped = [kind for group in kinds_treated_alike(rules) for kind in group]
        assert sorted(grouped) == sorted(rules.kinds)


@pytest.mark.parametrize("line", ["Krankenversicherung", "Hagelversicherung"])
def test_a_state_that_counted_the_line_as_other_still_opens(line):
    state = regengine.run("de-rechversv", history(line), kind={line: "other"}, to_year=2024).closing
    run = regengine.run("de-rechversv", history(line), opening=state)
    assert reserve(run) > 0
    assert any("'other'" in notice or "kind was other" in notice for notice in run.notices)


def test_a_state_without_the_name_of_its_only_line_still_opens():
    state = regengine.run(
        "de-rechversv", history("all"), kind={"all": "hail"}, to_year=2024
    ).closing
    run = regengine.run("de-rechversv", history("Hagelversicherung"), opening=state)
    assert round(reserve(run)) == 10_145_462


def test_a_missing_column_lists_the_labels_that_were_not_read():
    row = {"year": 2024, "line": "hail", "earned_premium": 1000, "Leistung": 400, "Aufwand": 200}
    hint = problem_of(regengine.run, "fr-cgi", [row]).hint
    assert "were not read: 'Leistung', 'Aufwand'." in hint
    assert "column={'claims': 'HEADER', 'expenses': 'HEADER'}" in hint
    run = regengine.run("fr-cgi", [row], column={"claims": "Leistung", "expenses": "Aufwand"})
    assert reserve(run, 2024) == Decimal(360)


def test_the_hint_offers_a_misspelt_header_but_no_other_figure():
    row = {"year": 2024, "line": "hail", "unearned_premium": 1000, "claims": 400, "expences": 200}
    hint = problem_of(regengine.run, "fr-cgi", [row]).hint
    assert "column={'earned_premium': 'HEADER', 'expenses': 'expences'}" in hint
