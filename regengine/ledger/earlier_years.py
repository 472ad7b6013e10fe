"""What a run loses by starting with empty accounts in a later year than its table does."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext
from typing import NamedTuple

from regengine.errors import InputError, Notice
from regengine.formula.numbers import EXACT, NIL
from regengine.ledger.case import Case
from regengine.ledger.postings import balances_of
from regengine.ledger.records import Balance
from regengine.ledger.walk import Walk
from regengine.messages import Message, mention
from regengine.words import listed, quoted

_MOST_NAMED = 3

_AccountKey = tuple[str, str, str]  # company, account and segment


class _Pair(NamedTuple):
    """One figure of an account, as it is shown and as it is with the earlier years."""

    name: str
    shown: Decimal
    whole: Decimal


@dataclass(slots=True)
class _WholeRun:
    """The balances of a run from the table's start, and the accounts that held money early on."""

    balances: dict[tuple[_AccountKey, int], Balance] = field(default_factory=dict)
    held_money: set[_AccountKey] = field(default_factory=set)


def earlier_years_notices(
    case: Case, balances: Sequence[Balance], offer_show_from: bool = False
) -> list[Notice]:
    """Returns one notice if the years before `from_year` would change these balances, or none.

    `balances` are those of the case that a job shows. With `offer_show_from`, the notice names
    that option. The case is computed a second time, but only if it has `from_year` and no opening.
    """
    start = case.options.from_year
    if start is None or case.opening is not None or not balances:
        return []
    names = _names_of(balances)
    with localcontext(EXACT):
        whole = _whole_run(case, start, balances)
        difference = _difference(balances, whole, names)
    lost = []
    for balance in balances:
        key = _key(balance)
        if key in whole.held_money and (key, balance.year) not in whole.balances:
            lost.append(names[key])
    if not difference and not lost:
        return []

    sentences: list[str] = [
        f"Accounts start empty in {start}, but under {case.law} the earlier years of the table"
        " would have left a balance.",
        difference,
    ]
    if lost:
        sentences.append(
            " These held a balance before a year that cannot be computed, so their difference is"
            f" not known: {listed(dict.fromkeys(lost), _MOST_NAMED)}."
        )
    option = "opening"
    if difference and offer_show_from:
        option = "show_from"
        advice = f" To count the earlier years and show only those from {start} on, use "
        sentences.append(
            Message(advice, mention("show_from", start), " in place of ", mention("from_year"), ".")
        )
    elif difference:
        option = "from_year"
        advice = " To count the earlier years, leave out "
        sentences.append(Message(advice, mention("from_year"), "."))
    advice = f" To start from the balances that were booked for {start - 1}, give them with "
    sentences.append(Message(advice, mention("opening"), "."))
    place = mention("from_year")
    return [Notice(*sentences, code="earlier_years_left_out", place=place, option=option)]


def _key(balance: Balance) -> _AccountKey:
    return balance.company, balance.account, balance.segment


def _names_of(balances: Sequence[Balance]) -> dict[_AccountKey, str]:
    """Returns a name for each account, with only as much as tells it from the others."""
    keys = {_key(balance) for balance in balances}
    has_companies = len({company for company, _, _ in keys}) > 1
    has_accounts = len({account for _, account, _ in keys}) > 1
    names = {}
    for company, account, segment in keys:
        parts = [company if has_companies else "", account if has_accounts else "", segment]
        names[company, account, segment] = " ".join(filter(None, parts)) or account
    return names


def _whole_run(case: Case, start: int, shown: Sequence[Balance]) -> _WholeRun:
    last_year = max(balance.year for balance in shown)
    whole_case = replace(case, options=replace(case.options, from_year=None, to_year=last_year))
    whole = _WholeRun()
    for company in dict.fromkeys(balance.company for balance in shown):
        if whole_case.years(company).start >= start:
            continue
        try:
            for closed in Walk(whole_case, company):
                for balance in balances_of(case.rules, company, closed):
                    if balance.year >= start:
                        whole.balances[_key(balance), balance.year] = balance
                    elif balance.closing:
                        whole.held_money.add(_key(balance))
        except InputError:
            continue  # a fault in years that were not asked for must not stop the job
    return whole


def _difference(shown: Sequence[Balance], whole: _WholeRun, names: dict[_AccountKey, str]) -> str:
    """Returns the sentences on the latest figures that differ, or nothing if none do."""
    openings: dict[int, list[_Pair]] = {}
    closings: dict[int, list[_Pair]] = {}
    for balance in shown:
        key = _key(balance)
        if other := whole.balances.get((key, balance.year)):
            name = names[key]
            openings.setdefault(balance.year, []).append(
                _Pair(name, balance.opening, other.opening)
            )
            closings.setdefault(balance.year, []).append(
                _Pair(name, balance.closing, other.closing)
            )
    for verb, pairs_by_year in (("closes", closings), ("opens", openings)):
        for year in sorted(pairs_by_year, reverse=True):
            pairs = pairs_by_year[year]
            if any(pair.shown != pair.whole for pair in pairs):
                is_all = len(pairs) == sum(balance.year == year for balance in shown)
                text = _in_words(pairs, f"{verb} {year}", is_all)
                if year < max(pairs_by_year):
                    text += f" After {year}, the balances are the same."
                return text
    return ""


def _in_words(pairs: list[_Pair], when: str, is_all: bool) -> str:
    shown = sum((pair.shown for pair in pairs), NIL)
    whole = sum((pair.whole for pair in pairs), NIL)
    if len(pairs) == 1:
        subject = f"The account {quoted(pairs[0].name)}"
    elif is_all:
        subject = "The total"
    else:
        subject = "The total of the accounts that can be compared"
    text = f" {subject} {when} at {shown:,f}, against {whole:,f} with the earlier years"
    text += f": a difference of {abs(whole - shown):,f}."
    if len(pairs) == 1:
        return text
    differing = [pair for pair in pairs if pair.shown != pair.whole]
    differing.sort(key=lambda pair: abs(pair.whole - pair.shown), reverse=True)
    accounts = [f"{pair.name} ({pair.shown:,f} against {pair.whole:,f})" for pair in differing]
    return f"{text} It lies in {listed(accounts, _MOST_NAMED)}."
