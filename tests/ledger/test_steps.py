"""The ledger's mechanisms, each on a rule set made for it. Expected values are worked by hand."""

from decimal import Decimal

import pytest

import regengine
from tests.support import closings, rows, rule_set

TWO_LINES = rows("""
    line,year,earned_premium,claims
    fire,2000,100,40
    hail,2000,300,350
    fire,2001,100,130
    hail,2001,300,100
""")


def journal(result):
    return [
        (each.year, each.account, each.segment or each.part, each.step, each.amount, each.limit)
        for each in result.journal
    ]


def test_a_release_stops_at_the_balance_and_no_step_posts_a_negative_amount():
    rules = rule_set("""
        accounts: {equalisation: {per: line}}
        steps:
          - {id: save, add: 25% * (earned_premium - claims)}
          - {id: spend, release: claims - earned_premium}
    """)
    assert journal(regengine.run(rules, TWO_LINES)) == [
        (2000, "equalisation", "fire", "save", 15, ""),
        (2001, "equalisation", "fire", "spend", -15, "balance"),
        (2001, "equalisation", "hail", "save", 50, ""),
    ]


def test_lines_take_turns_on_a_shared_account_and_a_move_reaches_another():
    rules = rule_set("""
        parameters: {cap: {unit: money, value: 250}}
        accounts: {equalisation: {per: company}, other: {per: company}}
        steps:
          - id: fill
            per: line
            add_least_of:
              - {name: premium, amount: earned_premium, cite: art. 1}
              - {name: room, amount: cap - balance, cite: art. 2}
          - {id: pass_on, move: 20% * sum(posted(fill) over lines), to: other}
    """)
    result = regengine.run(rules, TWO_LINES, to_year=2000)
    assert journal(result) == [
        (2000, "equalisation", "fire", "fill", 100, "premium"),
        (2000, "equalisation", "hail", "fill", 150, "room"),
        (2000, "equalisation", "", "pass_on", -50, ""),
        (2000, "other", "", "pass_on", 50, ""),
    ]
    assert [each.cite for each in result.journal[:2]] == ["art. 1", "art. 2"]


def test_lines_with_their_own_accounts_all_see_the_same_balances():
    rules = rule_set("""
        accounts: {equalisation: {per: line}}
        steps:
          - {id: fill, add: earned_premium}
          - {id: double, add: sum(balance over lines)}
    """)
    assert closings(regengine.run(rules, TWO_LINES, to_year=2000)) == {
        ("fire", 2000): 500,
        ("hail", 2000): 700,
    }


def test_shares_add_up_to_the_cent():
    rules = rule_set("""
        parameters: {total: {unit: money, value: 100}}
        accounts: {equalisation: {per: line}}
        steps: [{id: share, set_to: "pro_rata(total, earned_premium)"}]
    """)
    table = [{"line": line, "year": 2000, "earned_premium": 1, "claims": 0} for line in "abc"]
    assert [str(each.closing) for each in regengine.run(rules, table).balances] == [
        "33.34",
        "33.33",
        "33.33",
    ]


@pytest.mark.parametrize(
    ("rounding", "expected"),
    [
        ("{}", "0.13"),
        ("{mode: half_even}", "0.12"),
        ("{to: 0.1, mode: down}", "0.1"),
        ("{to: 1}", "0"),
    ],
)
def test_postings_are_rounded_as_the_file_says(rounding, expected):
    rules = rule_set(f"""
        rounding: {rounding}
        accounts: {{equalisation: {{per: line}}}}
        steps: [{{id: save, add: earned_premium / 800}}]
    """)
    assert str(regengine.run(rules, TWO_LINES).balances[0].closing) == expected


def test_earlier_years_are_read_under_the_law_of_the_year_being_closed():
    rules = rule_set("""
        parameters: {rate: {from: {2000: 10%, 2002: 20%}}}
        windows: {two: {years: 2, at_least: 1, includes_this_year: yes}}
        values: {part: rate * earned_premium}
        accounts: {equalisation: {per: line}}
        steps: [{id: hold, set_to: sum(part over two)}]
    """)
    table = [{"year": year, "earned_premium": 100, "claims": 0} for year in (2000, 2001, 2002)]
    assert list(closings(regengine.run(rules, table)).values()) == [10, 20, 40]
    assert list(closings(regengine.run(rules, table, as_of=2001)).values()) == [10, 20, 20]


def test_next_year_stands_on_this_years_figures_and_never_on_later_rows():
    rules = rule_set("""
        windows: {two: {years: 2, at_least: 1, includes_this_year: yes}}
        values: {total: sum(claims over two)}
        accounts: {equalisation: {per: line}}
        steps: [{id: hold, set_to: "next_year(total, year != 2001)"}]
    """)
    table = [{"year": 2000 + n, "earned_premium": 1, "claims": 10**n} for n in range(3)]
    assert list(closings(regengine.run(rules, table)).values()) == [2, 11, 200]


def test_a_window_drops_filtered_years_and_insists_on_its_least_length():
    rules = rule_set("""
        windows: {past: {years: 3, at_least: 2, where: claims > 0}}
        accounts: {equalisation: {per: line}}
        steps: [{id: hold, set_to: mean(claims over past) + previous(claims)}]
    """)
    table = [
        {"year": 2000 + n, "earned_premium": 1, "claims": c}
        for n, c in enumerate([10, 0, 30, 0, 7])
    ]
    result = regengine.run(rules, table)
    assert closings(result) == {("all", 2003): 50}
    assert [(each.years, each.detail) for each in result.not_computed] == [
        ((2004,), "has 1 usable year in 2004")
    ]


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ("[{id: a, add: earned_premium}]", "closes above its maximum"),
        ("[{id: a, set_to: -claims}]", "closes below zero"),
        ("[{id: a, add: claims}]", "the invariant 'closing == 0' at trial.yaml:9:14 is broken"),
    ],
)
def test_a_broken_invariant_withholds_the_figure(steps, reason):
    rules = rule_set(f"""
        accounts: {{equalisation: {{per: line, maximum: claims}}}}
        steps: {steps}
        invariants: [closing == 0]
    """)
    result = regengine.run(rules, TWO_LINES[:1])
    assert not result.balances
    assert reason in result.not_computed[0].reason


def test_an_election_lowers_a_posting_and_one_above_the_limit_is_a_finding():
    table = rows("""
        line,year,earned_premium,claims,expenses,elected_allocate
        hail,2000,1000,400,200,100.50
        hail,2001,1000,400,200,301
        hail,2002,1000,400,200,0
    """)
    result = regengine.run("fr-cgi", table)
    assert list(closings(result).values()) == [Decimal("100.5"), Decimal("400.5"), Decimal("400.5")]
    assert [(each.year, each.detail) for each in result.findings] == [
        (2001, "301.00 against 300.00")
    ]
    assert not result.ok


def test_division_by_zero_names_the_place_and_the_formula_unless_its_branch_is_not_taken():
    rules = rule_set("""
        values: {ratio: if kind is hail and claims == 0 then 0 else earned_premium / claims}
        accounts: {equalisation: {per: line}}
        steps: [{id: a, add: ratio * earned_premium}]
    """)
    table = [
        {"company": "A", "line": k, "year": 2000, "earned_premium": 1, "claims": 0}
        for k in ("fire", "hail")
    ]
    result = regengine.run(rules, table)
    assert closings(result) == {("hail", 2000): 0}
    (failure,) = result.not_computed
    assert str(failure) == "A, fire, 2000"
    assert failure.reason.startswith("division by zero in value 'ratio': if kind is hail")
