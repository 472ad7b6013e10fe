"""What must hold for any company, under every shipped rule set."""

from collections import defaultdict
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import regengine
from regengine.ledger.state import STATE_FORMAT
from tests.histories import LAST_YEAR, companies, settings_for
from tests.support import SHIPPED, oakes_history

CENT = Decimal("0.01")


def every_rule_set(test):
    """There are many, so each gets half the usual number of companies."""
    fewer = settings(max_examples=settings().max_examples // 2)
    return pytest.mark.parametrize("name", SHIPPED)(fewer(test))


def run(name, rows, **options):
    return regengine.run(name, rows, set=settings_for(name), **options)


@every_rule_set
@given(data=st.data())
def test_balances_are_bounded_and_add_up_to_the_journal(name, data):
    result = run(name, data.draw(companies(name, elections=True)))
    assert result.balances
    assert not result.not_computed
    posted = defaultdict(list)
    for each in result.journal:
        assert each.step
        assert each.cite
        posted[each.year, each.account, each.segment].append(each.amount)
    last = {}
    for each in result.balances:
        amounts = posted[each.year, each.account, each.segment]
        assert 0 <= each.closing <= (each.closing if each.maximum is None else each.maximum)
        assert each.opening + each.additions - each.releases == each.closing
        assert each.additions == sum(amount for amount in amounts if amount > 0)
        assert each.releases == -sum(amount for amount in amounts if amount < 0)
        assert all(amount % CENT == 0 for amount in amounts)
        assert each.opening == last.get((each.account, each.segment), 0)
        last[each.account, each.segment] = each.closing


@every_rule_set
@given(data=st.data())
def test_the_order_of_rows_does_not_matter(name, data):
    rows = data.draw(companies(name, elections=True))
    shuffled = data.draw(st.randoms(use_true_random=True)).sample(rows, len(rows))
    assert run(name, shuffled) == run(name, rows)


@every_rule_set
@given(data=st.data(), split=st.integers(LAST_YEAR - 33, LAST_YEAR - 1))
def test_a_split_run_equals_the_whole_and_later_rows_change_nothing(name, data, split):
    rows = data.draw(companies(name, elections=True))
    if data.draw(st.booleans()):
        del rows[data.draw(st.integers(0, len(rows) - 1))]  # a gap must roll forward as a gap
    whole = run(name, rows)
    first = run(name, [row for row in rows if row["year"] <= split])
    assert list(first.balances) == [each for each in whole.balances if each.year <= split]
    second = run(name, rows, opening=STATE_FORMAT.read(first.closing.model_dump_json(), "state"))
    assert (*first.balances, *second.balances) == whole.balances
    assert (*first.journal, *second.journal) == whole.journal
    assert second.closing == whole.closing


def french_life(line_class, year):
    if year >= 2024 and line_class in ("nuclear", "pollution", "terrorism"):
        return 15
    return {"terrorism": 12, "aviation": 15}.get(line_class, 10)


@given(rows=companies("fr-cgi", elections=True))
def test_no_french_layer_outlives_its_term(rows):
    for each in regengine.run("fr-cgi", rows).balances:
        assert sum(each.layers.values()) == each.closing
        assert all(
            0 <= each.year - added <= french_life(each.segment, each.year) for added in each.layers
        )


@pytest.mark.parametrize("cost", ["0.25", "0.30", "0.20", "0.10"])
@pytest.mark.parametrize("is_near_maximum", [False, True])
@given(z=st.decimals("-2", "2", places=3), room=st.decimals("0", "0.6", places=2))
def test_oakes_closed_forms_of_the_equalised_profit(cost, is_near_maximum, z, room):
    """Oakes §5. His case 5.2 (ii) ends at Z = 0.6 W."""
    premium, mean, sigma, cost = 10**6, Decimal("0.7"), Decimal("0.25"), Decimal(cost)
    w = max(0, Decimal("0.95") - cost - mean) / sigma
    maximum = (Decimal("4.5") - 3 * w) * sigma * premium
    a = room if is_near_maximum else maximum / sigma / premium - 2
    claims = (mean + z * sigma) * premium
    rows = oakes_history(cost=cost * premium)
    rows.append({**rows[-1], "year": 1979, "claims": claims})
    opening = [{"year": 1978, "closing": maximum - a * sigma * premium}]
    (year,) = regengine.run("de-1978", rows, opening=opening).balances

    interest = Decimal("0.1575") - Decimal("0.105") * w
    if z < 0:
        shortfall = interest
    elif z <= Decimal("0.6") * w:
        shortfall = interest + z
    else:
        shortfall = Decimal("0.1575") + Decimal("0.495") * w
    shortfall = min(shortfall, z + a)  # his cases B, where the maximum stops the allocation
    equalised = premium * (1 - cost) - claims - (year.closing - year.opening)
    assert abs(equalised - premium * (1 - cost - mean - shortfall * sigma)) <= CENT
