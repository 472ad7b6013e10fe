"""What a paper calls the names of a rule file, its lines and its classes."""

from regengine.formula.units import Level
from regengine.language import Language
from regengine.ledger.scope import Scope
from regengine.rulefile.ruleset import Account, RuleSet
from regengine.words import printable


class Vocabulary:
    """The words of one rule set in one language."""

    def __init__(self, rules: RuleSet, language: Language) -> None:
        self.rules = rules
        self.language = language
        self.say = language.say
        self._reserves = [each for each in rules.accounts.values() if not each.is_memo]

    def label(self, name: str) -> str:
        """Returns the rule file's label for one of its names."""
        return self.rules.label(name, self.language.code)

    def segment(self, segment: str, level: Level) -> str:
        """A class has a label in the rule file. A line keeps the name that the table gives it."""
        is_class = level == Level.CLASS and segment in self.rules.classes
        return self.label(segment) if is_class else printable(segment)

    def scope(self, scope: Scope) -> str:
        """Returns the name of a line or a class, or the word for the whole company."""
        return self.segment(scope.segment, scope.level) or self.say("company")

    def of_account(self, account: Account, what: str) -> str:
        """Returns the name of an account's figure. The only reserve of a law is not named."""
        return what if self._reserves == [account] else f"{self.label(account.name)}: {what}"
