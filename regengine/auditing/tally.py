"""What an audit has found so far."""

from decimal import Decimal

from regengine.auditing.results import Condition, Finding
from regengine.auditing.workings import Checked, NearestYears
from regengine.errors import Notice
from regengine.formula.numbers import NIL
from regengine.ledger.balances import Key
from regengine.ledger.basis import Basis
from regengine.ledger.case import Case
from regengine.ledger.records import NotComputed
from regengine.rulefile.ruleset import RuleSet


class Tally:
    """Gathers the findings, the checked balances and the gaps of all companies of one audit."""

    def __init__(self, case: Case, tolerance: Decimal, source: str) -> None:
        self.case = case
        self.source = source  # of the books
        self.tolerance = tolerance
        self.findings: list[Finding] = []
        self.conditions: list[Condition] = []
        self.notices: list[Notice] = []
        self.checked: list[Checked] = []
        self.not_checked: list[NotComputed] = []
        self.late_starts: list[NotComputed] = []
        self.nearest = NearestYears()
        self.basis = Basis(case)
        self.opens_from_first_booked_year = False
        self.without_opening: list[str] = []  # the names of reserves that open at zero
        self.empty_openings: set[tuple[str, Key]] = set()  # by company: the schedule leaves it out
        # For each thing that the books left open, the companies and segments in which they did.
        self.assumed: dict[str, list[str]] = {}

    def is_audited(self, year: int) -> bool:
        """Returns whether a year lies between the first and the last that the options ask for."""
        options = self.case.options
        if options.from_year and year < options.from_year:
            return False
        return not (options.to_year and year > options.to_year)

    def note_not_allowed(
        self, company: str, year: int, key: Key, booked: Decimal, message: str
    ) -> None:
        """Notes the finding of a balance for which the law has no account in that year."""
        rules = self.case.rules
        account, segment = key
        zero = rules.rounding.apply(NIL)
        finding = Finding(
            company=company,
            year=year,
            account=account,
            segment=segment,
            booked=rules.rounding.apply(booked),
            lowest=zero,
            highest=zero,
            cite=_article_on_coverage(rules),
            kind="not_allowed",
            message=message,
            calculation="",
        )
        self.findings.append(finding)


def _article_on_coverage(rules: RuleSet) -> str:
    """Returns the article that best says who may hold a reserve, or else the rule set's title."""
    for clause in (rules.main_account, rules.outside, *reversed(list(rules.classes.values()))):
        if clause and clause.cite:
            return clause.cite
    return rules.title
