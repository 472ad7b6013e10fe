"""The accounts of a company's general ledger: as its profile names them, or else by default."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from regengine.data.profile import BookingAccounts
from regengine.errors import Notice, suggest
from regengine.formula.units import Level
from regengine.language import Language
from regengine.ledger.records import Posting
from regengine.rulefile.ruleset import RuleSet
from regengine.words import quoted


class LedgerAccount(NamedTuple):
    """An account of the general ledger. Its number is empty unless the profile gives one."""

    number: str
    name: str


class ChartOfAccounts:
    """Finds the ledger accounts of a posting among the profile's `booking_accounts`."""

    def __init__(
        self, rules: RuleSet, language: Language, given: Sequence[BookingAccounts]
    ) -> None:
        self.rules = rules
        self.language = language
        self._given = sorted(given, key=_narrowness, reverse=True)

    def account_for(self, role: str, posting: Posting) -> LedgerAccount:
        """Returns the account that is a posting's reserve, expense, income or clearing account."""
        for accounts in self._given:
            named = getattr(accounts, role)
            if named and _applies(accounts, posting):
                return LedgerAccount(named.number, named.name or self._default_name(role, posting))
        return LedgerAccount("", self._default_name(role, posting))

    def _default_name(self, role: str, posting: Posting) -> str:
        if role == "expense":
            return self.language.say("Expense from additions to reserves")
        if role == "income":
            return self.language.say("Income from releases of reserves")
        if role == "clearing":
            return self.language.say("Clearing account for portfolio transfers")
        label = self.rules.label(posting.account, self.language.code)
        name = label[:1].upper() + label[1:]
        return f"{name}, {self.segment_of(posting)}" if posting.segment else name

    def segment_of(self, posting: Posting) -> str:
        """Returns what the posting's line or class is called."""
        return self._called(posting.segment, self.rules.accounts[posting.account].level)

    def part_of(self, posting: Posting) -> str:
        """Returns what the line or class is called that the posting's step ran for."""
        step = next(step for step in self.rules.steps if step.name == posting.step)
        return self._called(posting.part, step.level)

    def _called(self, segment: str, level: Level) -> str:
        """A class has a label in the rule file. A line keeps the name that the table gives it."""
        if level == Level.CLASS and segment in self.rules.classes:
            return self.rules.label(segment, self.language.code)
        return segment

    def notices(
        self, companies: Collection[str], segments: Collection[str], profile: str
    ) -> list[Notice]:
        """Returns a notice for each name in the profile that the table or the rule set lacks."""
        reserves = [name for name, each in self.rules.accounts.items() if each.counts_in_total]
        known = {"company": companies, "account": reserves, "segment": segments}
        notices = []
        for accounts in self._given:
            for key, names in known.items():
                name = getattr(accounts, key)
                if name and name.casefold() not in {each.casefold() for each in names}:
                    text = (
                        f"The booking accounts for the {key} {quoted(name)} are not used, because"
                        f" no reserve has that {key}"
                    )
                    hint = suggest(name, list(filter(None, names)))
                    text += f": {hint}" if hint else ""
                    text += "" if text.endswith("?") else "."
                    notices.append(Notice(text, code="option_not_used", place=profile))
        return list(dict.fromkeys(notices))


def _narrowness(accounts: BookingAccounts) -> tuple[bool, bool, bool]:
    return bool(accounts.segment), bool(accounts.account), bool(accounts.company)


def _applies(accounts: BookingAccounts, posting: Posting) -> bool:
    for wanted, name in (
        (accounts.company, posting.company),
        (accounts.account, posting.account),
        (accounts.segment, posting.segment),
    ):
        if wanted and wanted.casefold() != name.casefold():
            return False
    return True
