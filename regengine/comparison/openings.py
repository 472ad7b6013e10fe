"""Gives each side of a comparison the same opening balances, in the form of its own accounts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from regengine.comparison.opening_rows import OpeningRow, OpeningRows
from regengine.data.experience import Company
from regengine.data.table import made_table
from regengine.errors import Notice, refusal
from regengine.formula.numbers import EXACT, NIL
from regengine.formula.units import Level
from regengine.ledger.case import Case
from regengine.ledger.company import company_scope
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.records import Assumption
from regengine.ledger.state import ClosingState
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import Account, RuleSet
from regengine.words import listed, quoted


@dataclass(frozen=True, slots=True)
class SideOpening:
    """The balances and the options to run one rule set with, and what was done to the balances."""

    balances: OpeningSource | None
    options: RunOptions
    notices: Sequence[Notice] = ()
    assumptions: Sequence[Assumption] = ()
    source: str = ""  # the user's file, where `balances` are rows that were made from it

    def named(self, case: Case) -> Case:
        """Returns the case, with the user's file as the source of its opening balances."""
        if case.opening is None or not self.source:
            return case
        notices = [
            Notice(each, code=each.code, place=self.source, option=each.option)
            for each in case.opening.notices
        ]
        return replace(case, opening=replace(case.opening, source=self.source, notices=notices))


class _Target(NamedTuple):
    company: str
    account: str
    segment: str


_Layers = dict[int | None, Decimal]  # a balance without layers stands under None


def opening_for(
    rules: RuleSet,
    options: RunOptions,
    opening: OpeningRows | None,
    companies: Mapping[str, Company],
) -> SideOpening:
    """Returns the opening as one rule set keeps it: unchanged if it fits, or else added up.

    Raises InputError if a balance would have to be split, or a part of a sum is not known.
    """
    if opening is None:
        return SideOpening(None, options)
    placed = [(row, _targets(row, rules, companies[row.company])) for row in opening.rows]
    if opening.original is not None and all(_fits(*pair, rules) for pair in placed):
        return SideOpening(opening.original, options)
    notices = [
        *opening.notices,
        *_not_held(placed, rules, opening.source),
        *_lines_without_balance(placed, rules, companies, opening.source),
    ]
    assumptions = _changes_made(placed, rules, opening, options)
    options = replace(options, opening_scale=None)
    sums = _added_up(placed, rules)
    for company, year in opening.years.items():  # a company with no balance here starts then too
        for holder in company_scope(rules, companies[company]).within(rules.main_account.level):
            if holder.first_year <= year:
                sums.setdefault(_Target(company, rules.main_account.name, holder.segment), {})
    records = _records(sums, opening.years)
    if not records:
        start = options.from_year or min(opening.years.values()) + 1
        return SideOpening(None, replace(options, from_year=start), notices, assumptions)
    return SideOpening(records, options, notices, assumptions, opening.source)


def empty_opening(opening: OpeningRows) -> OpeningSource:
    """Returns balances of zero in the same years, for a rule set with one account per company."""
    zeros = [
        {"company": company, "year": str(year), "closing": "0"}
        for company, year in opening.years.items()
    ]
    return made_table(opening.source, zeros)


def _account_for(row: OpeningRow, rules: RuleSet) -> Account:
    """A reserve under a name that the rule set has for no reserve goes to its main account."""
    account = rules.accounts.get(row.account, rules.main_account)
    return rules.main_account if account.part_of and not row.is_memo else account


def _targets(row: OpeningRow, rules: RuleSet, company: Company) -> list[_Target]:
    """Returns where a balance goes. Only a balance of zero can go to more than one account."""
    account = _account_for(row, rules)
    scope = company_scope(rules, company)
    if row.is_memo:
        segments = [holder.segment for holder in scope.within(account.level)]
        is_kept = row.account in rules.accounts and not account.counts_in_total
        if is_kept and not row.segment and len(segments) == 1:
            return [_Target(row.company, account.name, segments[0])]
        # A memo under a name that needs matching, or under a wrong one, is left to the run.
        return [_Target(row.company, account.name, row.segment)] if is_kept else []
    if not row.segment and account.level == Level.COMPANY:
        return [_Target(row.company, account.name, "")]
    holders = {}
    for line in scope.within(Level.LINE):
        if line.segment in row.lines and rules.reserves_for(line.kind):
            holders[line.segment] = line.up[account.level].segment
    segments = sorted(set(holders.values()))
    if row.segment in segments and account.level == Level.CLASS:
        segments = [row.segment]
    elif row.amount != 0 and segments and (len(segments) > 1 or len(holders) < len(row.lines)):
        what = f"the balance of {quoted(row.segment)}" if row.segment else "a company's total"
        raise refusal(
            f"{what} cannot be split into the lines for which {rules.id} keeps a reserve",
            row.place,
            f"give one row for each line, with its name as 'segment': {listed(sorted(row.lines))}",
            code="bad_balances",
        )
    return [_Target(row.company, account.name, segment) for segment in segments]


def _fits(row: OpeningRow, targets: list[_Target], rules: RuleSet) -> bool:
    as_given = _Target(row.company, row.account or rules.main_account.name, row.segment)
    keeps_layer = row.layer is None or _account_for(row, rules).is_layered
    return targets == [as_given] and keeps_layer


_Placed = Sequence[tuple[OpeningRow, list[_Target]]]


def _added_up(placed: _Placed, rules: RuleSet) -> dict[_Target, _Layers]:
    sums: dict[_Target, _Layers] = {}
    for row, targets in placed:
        for target in targets:
            if row.amount is None:
                raise refusal(
                    f"the balance of {_name_of(row)} at the end of {row.year} is not known, so"
                    f" {rules.id} cannot start from it",
                    row.place,
                    f"give a row for {row.year}, with 0 if there is no balance",
                    code="bad_balances",
                )
            layers = sums.setdefault(target, {})
            if not row.amount:
                continue
            layer = row.layer if rules.accounts[target.account].is_layered else None
            layers[layer] = EXACT.add(layers.get(layer, NIL), row.amount)
            if None in layers and len(layers) > 1:
                raise refusal(
                    f"{rules.id} adds up the balances of {quoted(target.segment)}, but only some"
                    " of them have a layer",
                    row.place,
                    "give a 'layer' for all of them, or for none",
                    code="bad_balances",
                )
    return sums


def _records(sums: Mapping[_Target, _Layers], years: Mapping[str, int]) -> list[dict[str, object]]:
    records = []
    for target, layers in sums.items():
        for layer, amount in (layers or {None: NIL}).items():
            record = {
                "company": target.company,
                "year": years[target.company],
                "account": target.account,
                "segment": target.segment,
                "layer": layer,
                "closing": amount,
            }
            records.append(record)
    return records


def _name_of(row: OpeningRow) -> str:
    return " ".join(filter(None, [row.company, row.segment])) or "the company"


def _not_held(placed: _Placed, rules: RuleSet, source: str) -> list[Notice]:
    amounts: dict[str, Decimal] = {}
    total = NIL
    for row, targets in placed:
        if row.amount and not (targets or row.is_memo):
            amounts[_name_of(row)] = EXACT.add(amounts.get(_name_of(row), NIL), row.amount)
            total = EXACT.add(total, row.amount)
    if not amounts:
        return []
    parts = listed((f"{name} {amount:,f}" for name, amount in amounts.items()), 20)
    text = (
        f"{rules.id} keeps no reserve for some lines, so it opens without {total:,f} of the"
        f" balances: {parts}."
    )
    return [Notice(text, code="opening_not_held", place=source, option="opening")]


def _lines_without_balance(
    placed: _Placed, rules: RuleSet, companies: Mapping[str, Company], source: str
) -> list[Notice]:
    """The run gets a row for every account, so the lines that have none are named here."""
    given: set[tuple[str, str]] = set()
    years = {}
    for row, _ in placed:
        years[row.company] = row.year
        given.update((row.company, line) for line in row.lines)
    names = []
    for company, year in years.items():
        for line in companies[company].lines.values():
            is_due = rules.reserves_for(line.kind) and min(line.years) <= year < max(line.years)
            if is_due and (company, line.name) not in given:
                names.append(f"{company} {line.name}".strip())
    if not names:
        return []
    text = f"These lines have no opening balance, and open at zero: {listed(names)}."
    return [Notice(text, code="no_opening_balance", place=source, option="opening")]


def _changes_made(
    placed: _Placed, rules: RuleSet, opening: OpeningRows, options: RunOptions
) -> list[Assumption]:
    texts = []
    if isinstance(opening.original, ClosingState):
        texts.append(f"The opening state was computed under {opening.original.rule_set}.")
    if options.opening_scale not in (None, 1):
        texts.append(f"The opening balances are multiplied by {options.opening_scale:,f}.")
    for row, targets in placed:
        if not row.amount:
            continue
        if row.is_memo and not targets:
            texts.append(f"The opening memo '{row.account}' is not kept, and is left out.")
        if row.is_memo or not targets:
            continue
        account = _account_for(row, rules)
        if row.account and row.account != account.name:
            texts.append(f"The opening balance of '{row.account}' goes to '{account.name}'.")
        if row.segment and row.segment != targets[0].segment and account.level != Level.LINE:
            per = account.level.word
            texts.append(f"The opening balances are added up for each {per}, in '{account.name}'.")
        if row.layer and not account.is_layered:
            texts.append("The layers of the opening balances are added up.")
    return [Assumption("opening", "opening", text) for text in dict.fromkeys(texts)]
