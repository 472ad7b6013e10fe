"""Lawful books of every shipped rule set, cut at a random year, with no layers or memos shown."""

import functools
import os
import random
from dataclasses import dataclass

import pytest

import regengine
from regengine.ledger.state import STATE_FORMAT
from tests.histories import LAST_YEAR, company, settings_for
from tests.support import SHIPPED

EXAMPLES = int(os.environ.get("EXAMPLES", "12"))
# A small German line may outgrow the premium test before it has a history. It is drawn again.
ATTEMPTS = 30


def has_hidden_state(name):
    accounts = regengine.rules(name).accounts.values()
    return any(account.is_memo or account.is_layered for account in accounts)


def cases_of(names):
    """Rule sets with layers or memos get the most cases."""
    cases = []
    for name in names:
        count = EXAMPLES // 3 if has_hidden_state(name) else EXAMPLES // 12
        cases += [(name, seed) for seed in range(max(1, count))]
    return cases


def key_of(balance):
    return balance.year, balance.account, balance.segment


@dataclass(frozen=True)
class Cut:
    """A company's whole run, the year of its opening, and a later year to pause at."""

    name: str
    table: list[dict]
    whole: regengine.Run
    year: int
    pause: int

    def books(self):
        """A run's balances leave out the memo accounts."""
        return [
            {key: getattr(each, key) for key in ("year", "account", "segment", "closing")}
            for each in self.whole.balances
            if each.year >= self.year
        ]

    def opening(self):
        return [row for row in self.books() if row["year"] == self.year]

    def run(self, **options):
        return regengine.run(self.name, self.table, set=settings_for(self.name), **options)

    def audit(self, books, **options):
        """The auditor does not know the elections."""
        table = [
            {key: cell for key, cell in row.items() if not key.startswith("elected_")}
            for row in self.table
        ]
        return regengine.audit(
            self.name, table, booked=books, set=settings_for(self.name), **options
        )


@functools.cache
def cut_of(name, seed):
    generator = random.Random(f"{name} {seed}")
    for _ in range(ATTEMPTS):
        table = company(name, generator, elections=True)
        whole = regengine.run(name, table, set=settings_for(name))
        if not whole.not_computed:
            break
    assert whole.not_computed == ()
    years = {each.year for each in whole.balances}
    year = generator.randint(min(years), LAST_YEAR - 2)
    while year not in years:  # the only line was waiting for history
        year -= 1
    # A pause soon after the opening comes while the hidden layers are still held.
    pause = generator.randint(year + 1, min(year + 6, LAST_YEAR - 1))
    return Cut(name, table, whole, year, pause)


def check_no_finding(cut, audit):
    """A lawful run may itself fall short of a requirement, such as the Finnish minimum."""
    unmet = {each.year for each in cut.whole.findings if "elected" not in each.requirement}
    unexpected = [
        each for each in audit.findings if each.kind != "requirement" or each.year not in unmet
    ]
    assert unexpected == []
    assert audit.checked
    assert audit.not_checked == ()
    assert "opening_not_reachable" not in {each.code for each in audit.notices}


def check_equal_or_in_range(cut, run, years):
    expected = {key_of(each): each.closing for each in cut.whole.balances if each.year in years}
    closings = {key_of(each): each.closing for each in run.balances}
    ranges = {key_of(each): each for each in run.ranges}
    assert closings.keys() == expected.keys()
    for key, closing in expected.items():
        if key in ranges:
            assert ranges[key].lowest <= closing <= ranges[key].highest, key
            assert ranges[key].lowest <= closings[key] <= ranges[key].highest, key
        else:
            assert closings[key] == closing, key
    codes = {each.code for each in run.notices}
    assert ("opening_not_settled" in codes) == bool(ranges)
    assert "opening_not_reachable" not in codes
    if not has_hidden_state(cut.name):
        assert ranges == {}


# In these, one Dutch reserve is high because the other was elected low.
SHARED_PROFITS = [("nl-2001", 8), ("nl-2001", 15)]


@pytest.mark.parametrize(("name", "seed"), list(dict.fromkeys(cases_of(SHIPPED) + SHARED_PROFITS)))
def test_lawful_books_have_no_finding(name, seed):
    cut = cut_of(name, seed)
    check_no_finding(cut, cut.audit(cut.books()))


@pytest.mark.parametrize(("name", "seed"), cases_of(["fr-cgi", "de-rechversv"]))
def test_lawful_books_in_thousands_have_no_finding(name, seed):
    cut = cut_of(name, seed)
    books = [row | {"closing": round(row["closing"] / 1000)} for row in cut.books()]
    check_no_finding(cut, cut.audit(books, booked_scale=1000))


@pytest.mark.parametrize(("name", "seed"), cases_of(SHIPPED))
def test_a_run_from_the_opening_equals_the_whole_run_or_states_a_range(name, seed):
    cut = cut_of(name, seed)
    run = cut.run(opening=cut.opening())
    check_equal_or_in_range(cut, run, range(cut.year + 1, LAST_YEAR + 1))


@pytest.mark.parametrize(("name", "seed"), cases_of(filter(has_hidden_state, SHIPPED)))
def test_a_closing_state_keeps_what_the_opening_left_unsettled(name, seed):
    cut = cut_of(name, seed)
    first = cut.run(opening=cut.opening(), to_year=cut.pause)
    check_equal_or_in_range(cut, first, range(cut.year + 1, cut.pause + 1))
    second = cut.run(opening=STATE_FORMAT.read(first.closing.model_dump_json(), "state"))
    check_equal_or_in_range(cut, second, range(cut.pause + 1, LAST_YEAR + 1))
