"""Matches balances from outside to the accounts of a rule set and the companies of a table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from regengine.data.balances import BookedBalance
from regengine.data.experience import ONLY_LINE
from regengine.data.table import Problems
from regengine.errors import Place, suggest
from regengine.formula.numbers import NIL
from regengine.formula.units import MONEY
from regengine.ledger.balances import CarriedBalance, Key
from regengine.ledger.scope import Scope
from regengine.messages import Message, mention
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import folded, kind_in_longer_name, whole_kind_named
from regengine.words import quoted


class BalanceMatcher:
    """Checks opening or booked balances, and gathers in `problems` those that do not fit.

    With `is_selection`, the user chose the companies, and balances of others are passed over.
    """

    def __init__(self, rules: RuleSet, companies: Mapping[str, Scope], is_selection: bool) -> None:
        self.rules = rules
        self.companies = companies
        self.is_selection = is_selection
        self.problems = Problems()
        self.has_rounded = False
        self.infers_layers = True

    def segments(self, company: str, account: str) -> list[str]:
        """Returns the lines or classes for which a company keeps an account.

        An account of the whole company has one empty segment, and an unknown account has none.
        """
        if account not in self.rules.accounts:
            return []
        level = self.rules.accounts[account].level
        return [scope.segment for scope in self.companies[company].within(level)]

    def completed(self, rows: Iterable[BookedBalance]) -> list[BookedBalance]:
        """Returns the rows of the known companies, with the names that they left out filled in."""
        completed = []
        for row in rows:
            company = row.company
            if not company and len(self.companies) == 1 and not self.is_selection:
                (company,) = self.companies
            if not self.check_company(company, row.place):
                continue
            account = row.account or self.rules.main_account.name
            segment = _segment_meant(row.segment, self.segments(company, account))
            completed.append(replace(row, company=company, account=account, segment=segment))
        return completed

    def stored_key(self, company: str, account: str, segment: str) -> Key:
        """Returns the account and segment that an entry of a closing state stands for."""
        segments = self.segments(company, account)
        return account, segments[0] if _is_only_line(segment, segments) else segment

    def check_company(self, name: str, place: Place) -> bool:
        """Returns whether the company is one of the case. Notes a problem if it should be."""
        if name in self.companies:
            return True
        if not self.is_selection:
            company = f"company {quoted(name)}" if name else "company without a name"
            advice = Message("add its rows, or choose companies with ", mention("company"))
            hint = suggest(name, self.companies, advice)
            message = f"the experience table has no {company}"
            self.problems.add(message, place, hint, code="unknown_name")
        return False

    def check_account(self, company: str, key: Key, place: Place, *, is_zero: bool) -> bool:
        """Returns whether the company has this account and segment. Notes a problem if not.

        A balance of zero may name an account that is gone, since nothing is lost with it.
        """
        name, segment = key
        segments = self.segments(company, name)
        if segment in segments:
            return True
        if is_zero:
            return False
        if name in self.rules.accounts:
            per = self.rules.accounts[name].level.word
            message = f"'{name}' is kept per {per}, and there is no {per} {quoted(segment)} for it"
            hint = "leave the segment empty"
            if segments != [""]:
                hint = suggest(segment, segments)
                hint += "\nIf it was renamed, give it one name in both files."
        else:
            message = f"{self.rules.id} has no account {quoted(name)}"
            hint = suggest(name, self.rules.accounts)
        self.problems.add(message, place, hint, code="unknown_name")
        return False

    def note_given_twice(self, place: Place) -> None:
        """Notes the problem of a balance that stands twice, as a whole or in layers."""
        self.problems.add("this balance is given twice", place, "keep one form", code="given_twice")

    def rounded(self, account: str, amount: Decimal) -> Decimal:
        """Returns an amount of an account, rounded as postings are if it is money."""
        if self.rules.accounts[account].unit != MONEY:
            return amount
        rounded = self.rules.rounding.apply(amount)
        if rounded != amount:
            self.has_rounded = True
        return rounded

    def carried_balance(
        self, name: str, year: int, parts: Sequence[tuple[int | None, Decimal]], place: Place
    ) -> CarriedBalance:
        """Returns an account's balance at the end of a year. Notes each part that it cannot hold.

        A part is the year of a layer, or None, and an amount.
        """
        account = self.rules.accounts[name]
        layers: dict[int, Decimal] = {}
        balance = NIL
        for layer, given in parts:
            amount = self.rounded(name, given)
            balance += amount
            if amount < 0 and not account.may_be_negative:
                hint = "give it without the sign"
                self.problems.add("a reserve cannot be negative", place, hint, code="wrong_sign")
            elif amount and account.schedule_of:
                if layer is None:
                    self.note_undated_instalment(name, place)
                else:
                    layers[layer] = amount
            elif amount and account.is_layered:
                if layer is None and len(parts) == 1 and self.infers_layers:
                    continue
                if layer is None or layer > year:
                    self.note_bad_layer(name, year, place)
                else:
                    layers[layer] = amount
        return CarriedBalance(balance, dict(sorted(layers.items())))

    def note_undated_instalment(self, account: str, place: Place) -> None:
        """Notes the problem of an amount that is still to be released, but has no year."""
        self.problems.add(
            f"'{account}' holds instalments by the year in which they are due",
            place,
            "give one row for each instalment, with that year as its 'layer'",
            code="bad_balances",
        )

    def note_bad_layer(self, account: str, year: int, place: Place) -> None:
        """Notes the problem of a layer that has no year, or one that is still to come."""
        self.problems.add(
            f"'{account}' is layered by the year of each addition",
            place,
            f"give one row for each year's addition, with a 'layer' of {year} or earlier",
            code="bad_balances",
        )


def _is_only_line(written: str, segments: list[str]) -> bool:
    """Older balances call a line 'all' that has its name from a sheet like 'Hagelversicherung'."""
    return written == ONLY_LINE and len(segments) == 1 and bool(kind_in_longer_name(segments[0]))


def _segment_meant(written: str, segments: list[str]) -> str:
    """Returns the one segment that a name can stand for, such as hail for 'Grêle', or the name."""
    if written in segments:
        return written
    if not written and len(segments) == 1:
        return segments[0]
    if _is_only_line(written, segments):
        return segments[0]
    kind = whole_kind_named(written) or written
    spellings = (folded(written), folded(kind.rpartition("/")[2]))
    matches = [segment for segment in segments if folded(segment) in spellings]
    return matches[0] if len(matches) == 1 else written
