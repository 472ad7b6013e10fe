"""The readings of the law that bear on a result, and the reserve under each other reading."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext

from regengine.errors import InputError
from regengine.formula.numbers import EXACT, NIL, parse_value, shown
from regengine.formula.units import YES_NO
from regengine.ledger.case import Case
from regengine.ledger.company import company_scope
from regengine.ledger.completion import completed
from regengine.ledger.deciding_clauses import DecidingClauses
from regengine.ledger.postings import balances_of, breaches_of
from regengine.ledger.records import Assumption, Balance, Breach
from regengine.ledger.walk import Walk, keys_of
from regengine.rulefile.ruleset import Clause, Parameter
from regengine.rulefile.settings import with_settings

MOST_RERUN = 5  # companies


@dataclass(frozen=True, slots=True)
class Alternative:
    """A company's reserve at the end of its last year, if a switch had this other `value`.

    `difference` is that reserve less the result's. It is 0 if only other figures change, such as
    an earlier balance or a maximum. Both are None if it cannot be computed for the same accounts.
    """

    value: str
    company: str
    year: int
    reserve: Decimal | None
    difference: Decimal | None


@dataclass(frozen=True, slots=True)
class Reading:
    """A choice that the rule file makes where the law is unclear.

    A switch has the `value` that the result uses, and `alternatives` that change something.
    """

    name: str
    text: str
    cite: str
    value: str = ""
    alternatives: Sequence[Alternative] = ()


@dataclass(slots=True)
class _Result:
    """What one walk gave. `gaps` holds the segments and years that it could not compute."""

    balances: list[Balance] = field(default_factory=list)
    findings: list[Breach] = field(default_factory=list)
    gaps: set[tuple[str, int]] = field(default_factory=set)

    def reserve(self, year: int) -> Decimal:
        own = [each for each in self.balances if each.year == year]
        wholes = {each.account for each in own}
        return sum((each.closing for each in own if each.part_of not in wholes), NIL)


def readings_that_bear(
    case: Case,
    assumptions: Iterable[Assumption],
    is_shown: Callable[[Balance], bool],
    last_year: int | None = None,
) -> list[Reading]:
    """Returns those readings among the assumptions that bear on the balances which are shown.

    Only the first MOST_RERUN companies are computed again. If there are more, no reading is left
    out, since it may bear on one of the others.
    """
    used = {(each.name, each.text) for each in assumptions if each.kind == "reading"}
    clauses = [each for each in case.rules.clauses() if (each.name, each.reading) in used]
    if not clauses:
        return []
    with localcontext(EXACT):
        reruns = _Reruns(case, is_shown, last_year)
        deciding = reruns.deciding.clauses()
        readings: dict[tuple[str, str], Reading] = {}
        for clause in clauses:
            reading = Reading(clause.name, clause.reading, clause.cite)
            bears = clause in deciding
            if isinstance(clause, Parameter) and (others := _other_values(clause)):
                changes = list(reruns.changes(clause, others))
                alternatives = tuple(each for each in changes if each)
                reading = replace(reading, value=reruns.value_of(clause), alternatives=alternatives)
                bears = bool(changes)
            if bears or len(case.companies) > MOST_RERUN:
                readings.setdefault((clause.name, clause.reading), reading)
    return list(readings.values())


def _other_values(parameter: Parameter) -> list[str]:
    """The values to try for a switch. One that a later law has replaced is no other reading."""
    choices: Sequence[str] = parameter.may_choose or parameter.unit.words or ()
    if not choices and parameter.unit == YES_NO:
        choices = ("yes", "no")
    if not choices:
        return []
    _, latest = parameter.periods[-1]
    of_today = {setting.value for setting in latest.values()}
    of_any_time = set(parameter.all_values())
    others = []
    for choice in choices:
        value = parse_value(choice, parameter.unit)
        is_replaced = value in of_any_time and value not in of_today
        if of_any_time != {value} and not is_replaced:
            others.append(str(choice))
    return others


class _Reruns:
    """Walks the first companies as the case stands, and again with one switch changed."""

    def __init__(
        self, case: Case, is_shown: Callable[[Balance], bool], last_year: int | None
    ) -> None:
        self.case = case
        self.is_shown = is_shown
        self.last_year = last_year
        self.deciding = DecidingClauses(case.rules)
        self.values: dict[str, set[str]] = {}
        self.results = {name: self._walk(case, name) for name in list(case.companies)[:MOST_RERUN]}

    def value_of(self, parameter: Parameter) -> str:
        return ", ".join(sorted(self.values.get(parameter.name, ())))

    def changes(self, parameter: Clause, values: Sequence[str]) -> Iterator[Alternative | None]:
        """One for each value and company that differ. It is None if the result has no balance."""
        for value in values:
            for company, result in self.results.items():
                other = self._under(company, parameter.name, value)
                if other != result:
                    yield _alternative(value, company, result, other)

    def _under(self, company: str, name: str, value: str) -> _Result | None:
        try:
            case = _with_switch(self.case, company, name, value)
            return self._walk(case, company) if case else None
        except InputError:
            return None

    def _walk(self, case: Case, company: str) -> _Result:
        walk = Walk(case, company)
        if self.last_year is not None:
            walk.years = range(walk.years.start, min(walk.years.stop, self.last_year + 1))
        result = _Result()
        for closed in walk:
            balances = list(filter(self.is_shown, balances_of(case.rules, company, closed)))
            if balances:
                result.balances += balances
                result.findings += breaches_of(walk.evaluator, company, closed)
            if case is self.case:
                self.deciding.note(closed)
        for gap in walk.gaps()[0]:
            result.gaps.update((gap.segment, year) for year in gap.years)
        if case is self.case:
            for name, setting in walk.evaluator.settings_used:
                text = shown(setting.value, case.rules.parameters[name].unit)
                self.values.setdefault(name, set()).add(text)
        return result


def _alternative(
    value: str, company: str, result: _Result, other: _Result | None
) -> Alternative | None:
    if not result.balances:
        return None
    year = result.balances[-1].year
    has_year = other is not None and any(each.year == year for each in other.balances)
    if other is None or not has_year or _gaps_of(other, year) != _gaps_of(result, year):
        return Alternative(value, company, year, None, None)
    reserve = other.reserve(year)
    return Alternative(value, company, year, reserve, reserve - result.reserve(year))


def _gaps_of(result: _Result, year: int) -> set[str]:
    return {segment for segment, gap_year in result.gaps if gap_year == year}


def _with_switch(case: Case, company: str, name: str, value: str) -> Case | None:
    """One company's case under another reading, or None if its opening does not fit that.

    The booked balances stay. The memos and layers that they do not show are worked out again.
    """
    rules = with_settings(case.rules, {name: value})
    scope = company_scope(rules, case.experience.companies[company])
    opening = case.opening
    if opening and company in opening.positions:
        position = opening.as_given.get(company, opening.positions[company])
        held = [key for key, carried in position.balances.items() if carried.balance]
        if not {*held, *position.unknown} <= set(keys_of(rules, scope)):
            return None
        if company in opening.as_given:
            books = opening.books.get(company, {})
            position = completed(position, books, rules, scope, case.options).position
        opening = replace(opening, positions={**opening.positions, company: position})
    return replace(case, rules=rules, companies={company: scope}, opening=opening)
