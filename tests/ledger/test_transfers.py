"""Reserves that are split, merged or handed over, and moves that keep their layers' years."""

import os
import random

import pytest

import regengine
from regengine.rulefile.loader import load_text
from tests.simulation.test_vectors import on_vectors
from tests.support import closings, problem_of, refusal_of

LAYERED = load_text(
    """
format: 1
id: layered
title: Layers that pass between lines
inputs:
  earned_premium: {unit: money, per: line}
  claims: {unit: money, per: line}
  split_from: {unit: line, per: line}
  given_to: {unit: line, per: line}
  share_given: {unit: ratio, per: line, default: 100%}
accounts:
  equalisation: {per: line, layered_by_year: yes}
steps:
  - {id: split, split_by: earned_premium, partner: split_from}
  - {id: give, hand_over: share_given, partner: given_to}
  - {id: expire, release: older_than(3)}
  - {id: loss, release: claims - earned_premium}
  - {id: save, elective: yes, add: earned_premium - claims}
""",
    "layered.yaml",
)


def table(**events):
    """Line a saves 100 in 2001 and 300 in 2002. Line b saves nothing. Events are of 2003."""
    rows = []
    for line, premium in (("a", 300), ("b", 900)):
        for year in range(2001, 2008):
            saved = {2001: 100, 2002: 300}.get(year, 0) if line == "a" else 0
            row = {"line": line, "year": year, "earned_premium": premium, "claims": premium - saved}
            rows.append(row | (events.get(line, {}) if year == 2003 else {}))
    return rows


def layers(run, year):
    return {each.segment: dict(each.layers) for each in run.balances if each.year == year}


def test_a_split_shares_every_layer_by_the_weights():
    run = regengine.run(LAYERED, table(b={"split_from": "A"}))
    assert layers(run, 2002) == {"a": {2001: 100, 2002: 300}}
    assert layers(run, 2003) == {"a": {2001: 25, 2002: 75}, "b": {2001: 75, 2002: 225}}
    assert layers(run, 2005) == {"a": {2002: 75}, "b": {2002: 225}}
    moved = [(each.segment, each.part, each.amount) for each in run.journal if each.step == "split"]
    assert moved == [("a", "b", -300), ("b", "a", 300)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"given_to": "b"}, {"a": {}, "b": {2001: 100, 2002: 300}}),
        (
            {"given_to": "b", "share_given": "10%"},
            {"a": {2001: 90, 2002: 270}, "b": {2001: 10, 2002: 30}},
        ),
        ({"given_to": "outside", "share_given": "50%"}, {"a": {2001: 50, 2002: 150}, "b": {}}),
    ],
)
def test_a_hand_over_or_a_merger_keeps_the_years(cells, expected):
    assert layers(regengine.run(LAYERED, table(a=cells)), 2003) == expected


def test_only_the_lines_of_a_transfer_are_computed_together():
    gap = [{"line": "c", "year": year, "earned_premium": 5, "claims": 0} for year in (2001, 2007)]
    run = regengine.run(LAYERED, table(a={"given_to": "b"}) + gap)
    assert [each.segment for each in run.not_computed] == ["c"]
    assert closings(run)["b", 2005] == 300


def test_a_transfer_is_explained():
    rows = table(b={"split_from": "a"})
    (explained,) = regengine.explain(LAYERED, rows, year=2003, segment="b").balances
    assert explained.steps[0].calculation == "400.00 * 900.00 / (300.00 + 900.00)"


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ({"a": {"given_to": "bb"}}, "has no line 'bb'"),
        ({"a": {"given_to": "a"}}, "names itself"),
        ({"a": {"given_to": "b"}, "b": {"given_to": "a"}}, "both gives and receives"),
        ({"b": {"split_from": "outside"}}, "has no line 'outside'"),
    ],
)
def test_a_transfer_that_cannot_be_made_is_refused_at_its_cell(events, message):
    problem = problem_of(regengine.run, LAYERED, table(**events))
    assert message in problem.message
    assert problem.place.column in ("given_to", "split_from")


def test_a_share_above_the_whole_is_not_computed():
    run = regengine.run(LAYERED, table(a={"given_to": "b", "share_given": "2"}))
    assert "from 0 to 100%" in run.not_computed[0].reason


def test_a_transfer_must_be_the_first_step():
    text = LAYERED.documents[0].text.replace("steps:\n", "steps:\n  - {id: x, add: claims}\n")
    assert "must come first" in refusal_of(load_text, text, "a.yaml")


def test_an_audit_finds_a_layer_that_was_made_young_by_its_transfer():
    rows = table(a={"given_to": "b"})
    books = [
        {"year": year, "segment": "b" if year > 2002 else "a", "closing": closing}
        for year, closing in enumerate([100, 400, 400, 400, 300, 0], 2001)
    ]
    books += [{"year": year, "segment": "a", "closing": 0} for year in range(2003, 2007)]
    assert regengine.audit(LAYERED, rows, booked=books, from_year=2001).verdict == "clean"
    books[4]["closing"] = 400
    audit = regengine.audit(LAYERED, rows, booked=books, from_year=2001)
    assert [(each.year, each.segment) for each in audit.findings][:1] == [(2005, "b")]


MOVING = load_text(
    """
format: 1
id: moving
title: Layers that move between accounts
inputs:
  earned_premium: {unit: money, per: line}
  claims: {unit: money, per: line}
accounts:
  equalisation: {per: line, layered_by_year: yes}
  second: {per: line, layered_by_year: yes}
steps:
  - {id: expire, account: second, release: older_than(3)}
  - {id: loss, account: second, release: claims - earned_premium}
  - {id: save, add: earned_premium - claims}
  - {id: overflow, move: balance - earned_premium / 2, to: second, keep_years: yes}
""",
    "moving.yaml",
)


def test_a_move_keeps_the_years_of_its_layers():
    run = regengine.run(MOVING, [row for row in table() if row["line"] == "a"])
    second = {each.year: dict(each.layers) for each in run.balances if each.account == "second"}
    assert second[2002] == {2001: 100, 2002: 150}
    assert (second[2005], second[2006]) == ({2002: 150}, {})


def random_table(generator, has_transfers):
    rows = [
        {"line": line, "year": year, "earned_premium": 1000, "claims": generator.randint(0, 1500)}
        for line in "abc"
        for year in range(2001, 2015)
    ]
    if has_transfers:
        rows[28 + generator.randint(1, 6)]["split_from"] = "a"
        share = generator.choice(["100%", "30%"])
        rows[generator.randint(7, 11)] |= {"given_to": "b", "share_given": share}
    return rows


@pytest.mark.parametrize("rules", [LAYERED, MOVING], ids=["transfers", "moves"])
@pytest.mark.parametrize("seed", range(int(os.environ.get("EXAMPLES", "12")) // 3))
def test_vectors_and_the_audit_follow_layers_that_move(rules, seed):
    generator = random.Random(seed)
    rows = random_table(generator, has_transfers=rules is LAYERED)
    run = regengine.run(rules, rows)
    vectors = on_vectors(rules, [rows], 2001, 2014)
    for each in run.balances:
        found = vectors[each.account, each.segment, each.year][0]
        assert found == pytest.approx(float(each.closing), abs=0.1)

    first = generator.randint(2001, 2011)
    keys = ("year", "account", "segment", "closing")
    books = [
        {key: getattr(each, key) for key in keys} for each in run.balances if each.year >= first
    ]
    audit = regengine.audit(rules, rows, booked=books)
    assert (audit.findings, audit.not_checked) == ((), ())
    assert "opening_not_reachable" not in {each.code for each in audit.notices}
