"""Releases that are spread, elections with a floor, parts of a reserve, and settings for a line."""

import os
import random
from decimal import Decimal

import pytest

import regengine
from tests.support import closings, oakes_history, problem_of, refusal_of, rule_set

SPREAD = rule_set("""
    parameters:
      years: {unit: count, value: 3, may_choose: [1, 3]}
    accounts:
      equalisation: {per: line, maximum: earned_premium}
    steps:
      - {id: excess, release: balance - scheduled(excess) - maximum, spread_over: years}
      - {id: loss, release: claims}
    """)


def history(*premiums, claims=(), line="fire"):
    rows = [
        {"line": line, "year": 2001 + age, "earned_premium": premium, "claims": 0}
        for age, premium in enumerate(premiums)
    ]
    for row, amount in zip(rows, claims, strict=False):
        row["claims"] = amount
    return rows


def opening(balance, *instalments, year=2000):
    rows = [{"year": year, "account": "equalisation", "closing": balance}]
    for due_in, amount in instalments or [("", 0)]:
        rows.append(
            {"year": year, "account": "excess_schedule", "layer": due_in, "closing": amount}
        )
    return rows


def balances(rows, **options):
    options.setdefault("opening", opening(1000))
    return [each.closing for each in regengine.run(SPREAD, rows, **options).balances]


def test_schedules_overlap_and_their_cents_add_up():
    """100 goes as 33.33, 33.34 and 33.33, and from a year later 300 as three times 100."""
    expected = ["966.67", "833.33", "700", "600", "600"]
    assert balances(history(900, 600, 600, 600, 600)) == list(map(Decimal, expected))


def test_the_maximum_shown_is_the_balance_while_an_excess_is_still_held():
    run = regengine.run(SPREAD, history(700, 2000), opening=opening(1000))
    assert [(each.closing, each.maximum) for each in run.balances] == [(900, 900), (800, 2000)]


def test_the_last_instalments_lapse_when_the_reserve_is_used_up():
    assert balances(
        history(100, 100, 100),
    ) == [700, 400, 100]
    assert balances(history(100, 100, 100, claims=[350])) == [350, 50, 0]


def test_a_schedule_rolls_forward_in_a_state_and_in_a_table(tmp_path):
    rows = history(700, 700, 700)
    regengine.run(SPREAD, rows, opening=opening(1000), to_year=2001).closing.save(tmp_path / "s")
    assert balances(rows, opening=tmp_path / "s") == [800, 700]
    assert balances(rows, opening=opening(900, (2002, 150), (2003, 50), year=2001)) == [750, 700]
    undated = opening(900, ("", 200), year=2001)
    assert "year in which they are due" in refusal_of(balances, rows, opening=undated)


def test_an_instalment_is_explained():
    rows = history(700, 400)
    (explained,) = regengine.explain(SPREAD, rows, year=2002, opening=opening(1000)).balances
    assert explained.steps[0].calculation == "300.00 / 3 + 100.00"
    assert explained.maximum.worked == "400.00 + 300.00"


def audit_of(*closings, first=1000):
    books = opening(first)
    books += [
        {"year": 2001 + age, "account": "equalisation", "closing": each}
        for age, each in enumerate(closings)
    ]
    return regengine.audit(SPREAD, history(700, 400, 400, 400), booked=books)


@pytest.mark.parametrize(
    ("booked", "years_found"),
    [
        ((900, 700, 500, 400), []),
        ((700, 600, 500, 400), []),
        ((900, 500, 400, 400), []),
        ((900, 700, 550, 450), [2003]),
        ((900, 800), [2002]),
        ((850,), [2001]),
    ],
)
def test_an_audit_knows_each_schedule_from_the_books(booked, years_found):
    assert [each.year for each in audit_of(*booked).findings][:1] == years_found


@pytest.mark.parametrize("seed", range(int(os.environ.get("EXAMPLES", "12"))))
def test_books_with_any_mixture_of_paces_have_no_finding(seed):
    """The books are from a separate calculation, and are cut where instalments are still due."""
    generator = random.Random(seed)
    premiums = [generator.choice([300, 600, 900, 1200]) * (12 - age) for age in range(12)]
    balance, due, books = 30_000, {}, []
    for year, premium in enumerate(premiums, 2001):
        excess, years = max(0, balance - sum(due.values()) - premium), generator.choice([1, 3, 3])
        for later in range(year, year + years):
            due[later] = due.get(later, 0) + excess / years
        balance -= due.pop(year)
        books.append({"year": year, "closing": f"{balance:.2f}"})
    audit = regengine.audit(SPREAD, history(*premiums), booked=books[generator.randint(0, 6) :])
    assert (audit.findings, audit.not_checked) == ((), ())


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("add: claims, spread_over: 2", "'spread_over' does not go with 'add'"),
        ("release: claims, spread_over: claims / earned_premium * 1", "expected a count"),
        ("release: scheduled(a)", "has no 'spread_over'"),
        ("release: claims, at_least: claims", "floor of an election"),
        ("split_by: claims", "needs a column that names the other line"),
    ],
)
def test_a_step_whose_keys_do_not_fit_is_refused(step, message):
    body = f"accounts: {{equalisation: {{per: line}}}}\nsteps: [{{id: a, {step}}}]"
    assert message in refusal_of(rule_set, body)


FLOOR = rule_set("""
    accounts:
      equalisation: {per: line}
    steps:
      - {id: save, elective: yes, at_least: 10% * earned_premium, add: earned_premium - claims}
    """)


@pytest.mark.parametrize(
    ("claims", "elected", "amount", "limit", "is_finding"),
    [
        (50, "", 10, "at_least", False),
        (50, 30, 30, "election", False),
        (50, 70, 50, "", True),
        (50, 5, 10, "at_least", True),
        (96, "", 4, "", False),
    ],
)
def test_an_election_lies_between_its_floor_and_its_limit(
    claims, elected, amount, limit, is_finding
):
    run = regengine.run(FLOOR, [{**history(100, claims=[claims])[0], "elected_save": elected}])
    assert [(each.amount, each.limit) for each in run.journal] == [(amount, limit)]
    assert bool(run.findings) == is_finding


def test_an_audit_accepts_all_from_the_floor_to_the_limit():
    def is_lawful(closing):
        books = [{"year": 2001, "closing": closing}]
        rows = history(100, claims=[50])
        return regengine.audit(FLOOR, rows, booked=books, from_year=2001, tolerance=0).ok

    assert [each for each in (0, 9, 10, 33, 50, 51) if is_lawful(each)] == [10, 33, 50]


PART = """
    accounts:
      equalisation: {per: company, maximum: 9 * sum(earned_premium over lines)}
      earmarked: {per: line, part_of: equalisation, maximum: earned_premium}
    steps:
      - {id: save, add: sum(earned_premium over lines)}
      - {id: earmark, account: earmarked, add: claims}
    """


def test_a_part_has_its_row_and_is_in_no_total():
    rows = [{**row, "expenses": 0} for row in history(100, claims=[40])]
    run = regengine.run(rule_set(PART), rows)
    assert [(each.account, each.closing, each.part_of) for each in run.balances] == [
        ("equalisation", 100, ""),
        ("earmarked", 40, "equalisation"),
    ]
    (year,) = run.workings.years[""]
    assert (year.reserve, year.maximum, year.result_after) == (100, 900, -40)
    simulated = regengine.simulate(rule_set(PART), premium=100, claims={40: 1}, years=2, paths=2)
    assert simulated.peak_reserve.mean == pytest.approx(2)


def test_parts_above_their_whole_are_a_fault_of_the_file():
    rules = rule_set(PART.replace("add: sum(earned_premium over lines)", "add: 0"))
    run = regengine.run(rules, history(100, claims=[40]))
    assert "closes below its parts" in run.not_computed[0].reason


def test_a_diff_does_not_add_a_part_to_its_whole():
    new = rule_set(PART.replace("add: claims", "add: 2 * claims"))
    total = regengine.diff(rule_set(PART), new, history(100, claims=[40])).last_total("")
    assert (total.old, total.new, total.difference) == (100, 100, 0)


def books_with_a_part(whole, part, total):
    rows = [("equalisation", "", whole), ("of which earmarked", "fire", part), ("Total", "", total)]
    return [
        {"year": 2000, "account": account, "segment": segment, "closing": closing}
        for account, segment, closing in rows
    ]


@pytest.mark.parametrize(
    ("books", "codes"),
    [
        ((500, 60, 500), []),
        ((500, 60, 560), ["total_differs"]),
        ((50, 60, 50), ["opening_not_reachable"]),
    ],
)
def test_the_books_hold_a_part_within_its_whole(books, codes):
    run = regengine.run(
        rule_set(PART), history(100, claims=[40]), opening=books_with_a_part(*books)
    )
    assert [notice.code for notice in run.notices] == codes
    assert [each.closing for each in run.balances] == [books[0] + 100, 100]


@pytest.mark.parametrize(
    ("instalments", "is_possible"),
    [
        ([(2001, 100), (2002, 100)], True),
        ([(2003, 100)], False),
        ([(2000, 100)], False),
        ([(2001, 1100)], False),
    ],
)
def test_instalments_that_no_schedule_gives_are_named(instalments, is_possible):
    """Three instalments that begin in 2000 at the latest leave those of 2001 and 2002."""
    rows, books = history(2000), opening(1000, *instalments)
    run = regengine.run(SPREAD, rows, opening=books)
    assert ("opening_not_reachable" not in [each.code for each in run.notices]) == is_possible
    booked = [{**row, "layer": row.get("layer", "")} for row in books]
    closing = {"year": 2001, "account": "equalisation", "closing": run.balances[0].closing}
    audit = regengine.audit(SPREAD, rows, booked=[*booked, closing])
    assert audit.verdict == ("clean" if is_possible else "conditional")


def two_steady_lines():
    rows = oakes_history("Feuer", 2005) + oakes_history("Sturm", 2005)
    return [{**row, "claims": 900_000} for row in rows]


BOTH_HOLD = [
    {"year": 2018, "account": account, "segment": line, "closing": amount}
    for line in ("Feuer", "Sturm")
    for account, amount in (("equalisation", 1000), ("years_in_liquidation", 0))
]


@pytest.mark.parametrize("key", ["Feuer", "feuer", "fire"])
def test_a_parameter_is_set_for_one_line_or_kind(key):
    settings = {f"liquidation_years.{key}": 1}
    run = regengine.run("de-rechversv", two_steady_lines(), opening=BOTH_HOLD, set=settings)
    assert closings(run) == {("Feuer", 2019): 0, ("Sturm", 2019): 800}


def test_an_audit_still_leaves_the_other_lines_their_choice():
    books = BOTH_HOLD + [
        {"year": 2019, "account": "equalisation", "segment": line, "closing": 0}
        for line in ("Feuer", "Sturm")
    ]
    settings = {"liquidation_years.Feuer": 5}
    audit = regengine.audit("de-rechversv", two_steady_lines(), booked=books, set=settings)
    assert [each.segment for each in audit.findings] == ["Feuer"]


def test_a_setting_for_a_line_that_is_not_there_or_cannot_have_one_is_refused():
    rows = two_steady_lines()
    problem = problem_of(regengine.run, "de-rechversv", rows, set={"liquidation_years.Feur": 1})
    assert problem.hint == "did you mean 'Feuer'?"
    problem = problem_of(regengine.run, "uk-1996", rows, set={"small_premium.Feuer": 1})
    assert "for several lines together" in problem.hint


TIED_BY_A_SWITCH = """
    parameters:
      pooled: {unit: yes/no, value: no}
    windows:
      before: {years: 2}
    accounts:
      equalisation: {per: line}
    steps:
      - {id: save, add: mean(earned_premium over before)}
      - {id: pool, %s}
    """


@pytest.mark.parametrize(
    "step",
    [
        "when: pooled, add: sum(balance over lines)",
        "when: pooled and sum(balance over lines) > 0, add: claims",
        "when: claims > 0 and pooled, add: sum(balance over lines)",
        "add: if pooled then sum(balance over lines) else 0",
    ],
)
def test_what_is_switched_off_lets_a_new_line_stop_no_other(step):
    rules = rule_set(TIED_BY_A_SWITCH % step)
    rows = history(1, 1, 1, 1) + history(1, 1, 1, 1, line="new")[3:]
    assert closings(regengine.run(rules, rows))["fire", 2004] == 2
    assert ("fire", 2004) not in closings(regengine.run(rules, rows, set={"pooled": "yes"}))


def test_instalments_that_the_opening_does_not_show_are_taken_as_none_with_a_range():
    """From a full reserve, the fall of 2005 leaves 200 to release. The books may have had less."""
    rows = history(*[1000] * 4, 700, 700)
    booked = [{"year": 2005, "closing": 650}]
    run = regengine.run(SPREAD, rows, opening=booked, set={"years": 3})
    assert [(each.closing, each.lowest, each.highest) for each in run.ranges] == [(650, 450, 650)]
