"""The audit and the run from an opening, against every lawful history of small cases."""

import os
import random
from dataclasses import dataclass

import pytest

import regengine
from tests.auditing.enumeration import (
    FIRST_FRENCH_YEAR,
    INSTALMENTS,
    FrenchYear,
    after_instalment,
    empty_layers,
    french_books_are_possible,
    french_states,
    french_step,
    french_successors,
    liquidation_is_possible,
    verdict_of,
)

EXAMPLES = int(os.environ.get("EXAMPLES", "12"))
UNIT = 100  # far above the audit's tolerance
HIGHEST_CEILING = 8


@dataclass(frozen=True)
class FrenchCase:
    """A hail insurer's years up to the opening and after it, and its lawful books."""

    life: int
    earlier: list[FrenchYear]
    later: list[FrenchYear]
    opening: int
    closings: list[int]

    @property
    def opening_year(self):
        return FIRST_FRENCH_YEAR + len(self.earlier) - 1

    @property
    def last_year(self):
        return self.opening_year + len(self.later)

    @property
    def settings(self):
        return {"life": self.life, "ceiling": "100%", "profit_share": "50%"}

    def opening_states(self):
        states = french_states(self.life, self.earlier)
        return sorted(each for each in states if sum(each) == self.opening)

    def table(self):
        """The table starts before the law does, so that no earlier year is unknown."""
        before_the_law = [FrenchYear(0, HIGHEST_CEILING)] * 2
        years = before_the_law + self.earlier + self.later
        return [
            {
                "line": "hail",
                "year": number,
                "earned_premium": 10 * UNIT,
                "written_premium": year.ceiling * UNIT,
                "claims": (8 - year.result) * UNIT,
                "expenses": 2 * UNIT,
            }
            for number, year in enumerate(years, FIRST_FRENCH_YEAR - len(before_the_law))
        ]

    def books(self, balances):
        return [
            {"year": year, "segment": "hail", "closing": balance * UNIT}
            for year, balance in enumerate(balances, self.opening_year)
        ]

    def audit(self, balances):
        books = self.books(balances)
        return regengine.audit("fr-cgi", self.table(), booked=books, set=self.settings)


def french_years(generator, count, results):
    ceiling = generator.randint(4, HIGHEST_CEILING)
    years = []
    for _ in range(count):
        if generator.random() < 0.25:
            ceiling = generator.randint(2, HIGHEST_CEILING)
        years.append(FrenchYear(generator.choice(results), ceiling))
    return years


def french_case(seed):
    """Returns a random case. In three of four, the opening has several possible states."""
    generator = random.Random(seed)
    case = random_french_case(generator)
    while seed % 4 and len(case.opening_states()) == 1:
        case = random_french_case(generator)
    return case


def random_french_case(generator):
    life = generator.randint(2, 4)
    # Profits prevail before the opening, so that several states have the same balance.
    earlier = french_years(generator, generator.randint(1, 8), [-3, -1, 0, 2, 2, 4, 4, 6, 6])
    later = french_years(generator, generator.randint(1, life + 3), [-3, -2, -1, 0, 0, 2, 4, 6])
    # Drawing a state, and not a balance, favours the balances that many states share.
    layers = generator.choice(sorted(french_states(life, earlier)))
    opening, closings = sum(layers), []
    for year in later:
        layers = generator.choice(sorted(french_successors(layers, year)))
        closings.append(sum(layers))
    return FrenchCase(life, earlier, later, opening, closings)


def codes_of(result):
    return {notice.code for notice in result.notices}


def outcome_of(audit):
    """Returns the verdict, the years with a finding, and whether a condition is stated."""
    assert audit.not_checked == ()
    is_conditional = not audit.findings and bool(audit.conditions)
    return audit.verdict, {each.year for each in audit.findings}, is_conditional


def expected_outcome(verdict, last_year):
    return verdict, {last_year} if verdict == "findings" else set(), verdict == "conditional"


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_the_enumeration_and_a_whole_run_agree_on_the_french_law(seed):
    case, generator = french_case(seed), random.Random(seed)
    rows = {row["year"]: row for row in case.table()}
    layers, expected = empty_layers(case.life), {}
    for number, year in enumerate(case.earlier + case.later, FIRST_FRENCH_YEAR):
        election = generator.randint(0, year.most_added)
        rows[number]["elected_allocate"] = election * UNIT
        layers = french_step(layers, year, election)
        dated = enumerate(layers, number - case.life)
        expected[number] = {added: amount * UNIT for added, amount in dated if amount}
    run = regengine.run("fr-cgi", list(rows.values()), set=case.settings)
    covered = [each for each in run.balances if each.year >= FIRST_FRENCH_YEAR]
    assert {each.year: each.layers for each in covered} == expected


@pytest.mark.parametrize("seed", range(EXAMPLES * 3))
def test_a_french_balance_is_a_finding_exactly_when_no_history_gives_it(seed):
    case = french_case(seed)
    states = case.opening_states()
    found, expected = {}, {}
    for last in range(case.later[-1].ceiling + 2):
        closings = [*case.closings[:-1], last]
        outcomes = [french_books_are_possible(each, case.later, closings) for each in states]
        expected[last] = expected_outcome(verdict_of(outcomes), case.last_year)
        found[last] = outcome_of(case.audit([case.opening, *closings]))
    assert found == expected, case


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_a_french_opening_is_pointed_out_exactly_when_no_history_reaches_it(seed):
    case = french_case(seed)
    highest = max(sum(each) for each in french_states(case.life, case.earlier))
    for opening in sorted({0, case.opening, highest, highest + 1}):
        audit = case.audit([opening, case.closings[0]])
        is_pointed_out = "opening_not_reachable" in codes_of(audit)
        assert is_pointed_out == (opening > highest), (opening, case)
        assert case.opening_year not in {each.year for each in audit.findings}


@pytest.mark.parametrize("seed", range(EXAMPLES * 3))
def test_a_french_run_states_a_range_exactly_where_the_layers_matter(seed):
    case = french_case(seed)
    opening = case.books([case.opening])
    run = regengine.run("fr-cgi", case.table(), opening=opening, set=case.settings)
    closings = {each.year: each.closing for each in run.balances}
    ranges = {each.year: each for each in run.ranges}
    states = case.opening_states()
    for number, year in enumerate(case.later, case.opening_year + 1):
        states = [french_step(each, year, year.most_added) for each in states]
        possible = {sum(each) * UNIT for each in states}
        assert min(possible) <= closings[number] <= max(possible), (number, case)
        assert (number in ranges) == (len(possible) > 1), (number, case)
        if number in ranges:
            assert ranges[number].lowest <= min(possible), (number, case)
            assert ranges[number].highest >= max(possible), (number, case)
    assert ("opening_not_settled" in codes_of(run)) == bool(ranges)


FIRST_FAILING_YEAR = 2016
TARGET = 300_000
FOLLOWED_YEARS = max(1, EXAMPLES // 12)


def german_row(year, loss_percent, cost_percent=20):
    return {
        "line": "fire",
        "year": year,
        "earned_premium": 1_000_000,
        "claims": loss_percent * 10_000,
        "expenses": cost_percent * 10_000,
    }


def table_with_a_known_liquidation():
    """The reserve is full in 2015. In 2016 the only loss leaves the observation period.

    The 15 years to 2014 have a mean of 70% and a deviation of 10%, and the safety margin is 5%.
    The target is thus 4.5 * 10% - 3 * 5% of the premium, and the good year 2015 alone fills it.
    """
    table = [german_row(2000, 70, cost_percent=50)]
    table += [german_row(year, 60 if year % 2 else 80) for year in range(2001, 2015)]
    table.append(german_row(2015, 30))
    table += [german_row(year, 70) for year in range(FIRST_FAILING_YEAR, 2023)]
    return table


def check_liquidation(name, table, opening_year, opening, possible_counts):
    """Follows each possible schedule, and tries right and wrong balances in its next years."""
    paths = set()
    for count in possible_counts:
        path = (opening,)
        paths.add(path)
        for years_passed in range(count, INSTALMENTS)[:FOLLOWED_YEARS]:
            path = (*path, after_instalment(path[-1], years_passed))
            paths.add(path)
    paths.add((opening, 0))

    found, expected = {}, {}
    for path in sorted(paths):
        candidates = {after_instalment(path[-1], count) for count in range(INSTALMENTS)}
        for last in sorted(candidates | {path[-1], 0, UNIT}):
            balances = (*path, last)
            outcomes = [
                liquidation_is_possible(opening, count, balances[1:]) for count in possible_counts
            ]
            books = [
                {"year": year, "closing": balance}
                for year, balance in enumerate(balances, opening_year)
            ]
            expected[balances] = expected_outcome(verdict_of(outcomes), books[-1]["year"])
            found[balances] = outcome_of(regengine.audit(name, table, booked=books))
    assert found == expected


def scheduled_balance(years_passed):
    return TARGET * (INSTALMENTS - years_passed) // INSTALMENTS


@pytest.mark.parametrize("name", ["de-1978", "de-rechversv"])
def test_the_schedule_and_a_whole_run_agree_on_the_german_law(name):
    run = regengine.run(name, table_with_a_known_liquidation())
    closings = {each.year: each.closing for each in run.balances if each.account == "equalisation"}
    balance = TARGET
    assert closings[FIRST_FAILING_YEAR - 1] == balance
    for years_passed in range(INSTALMENTS + 1):
        balance = after_instalment(balance, years_passed)
        assert closings[FIRST_FAILING_YEAR + years_passed] == balance


@pytest.mark.parametrize("name", ["de-1978", "de-rechversv"])
@pytest.mark.parametrize("years_passed", [0, 2, 4])
def test_a_liquidation_that_began_in_the_table_has_one_schedule(name, years_passed):
    opening_year = FIRST_FAILING_YEAR - 1 + years_passed
    opening = scheduled_balance(years_passed)
    table = table_with_a_known_liquidation()
    check_liquidation(name, table, opening_year, opening, [years_passed])


@pytest.mark.parametrize("name", ["de-1978", "de-rechversv"])
@pytest.mark.parametrize("years_passed", range(INSTALMENTS + 1))
def test_a_german_opening_above_the_schedule_is_pointed_out(name, years_passed):
    year, highest = FIRST_FAILING_YEAR - 1 + years_passed, scheduled_balance(years_passed)
    for opening in (highest, highest + UNIT):
        books = [{"year": year, "closing": opening}, {"year": year + 1, "closing": 0}]
        audit = regengine.audit(name, table_with_a_known_liquidation(), booked=books)
        assert ("opening_not_reachable" in codes_of(audit)) == (opening > highest)
        assert audit.findings == ()


@pytest.mark.parametrize("years_seen", [1, 2, 3])
def test_a_liquidation_that_began_before_the_table_may_have_any_longer_count(years_seen):
    """The table has no loss, and its first 15 years only fill the observation period."""
    table = [german_row(year, 60 if year % 2 else 80) for year in range(2000, 2024)]
    check_liquidation("de-1978", table, 2014 + years_seen, 120_000, range(years_seen, INSTALMENTS))
