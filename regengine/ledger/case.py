"""A case: one rule set, one experience table and the options, checked against each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import localcontext

from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS, Experience
from regengine.data.gross_and_net import EXPENSES, notice_of_expenses
from regengine.data.joining import read_experience, tables_for
from regengine.data.sources import Sheet
from regengine.errors import InputError, refusal, suggest
from regengine.files import FilesInUse, files_in_use
from regengine.formula.numbers import EXACT
from regengine.ledger.company import company_scope
from regengine.ledger.line_kinds import (
    lines_moved_by_name,
    notice_of_lines_kept_as_other,
    with_joined_kinds,
    with_kinds,
)
from regengine.ledger.missing_columns import require_columns
from regengine.ledger.opening import Opening, read_opening
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.scope import Scope
from regengine.ledger.settings import adapted, options_for_each, require_known_segments
from regengine.messages import Message, joined, mention
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import OTHER
from regengine.words import listed, quoted


@dataclass(frozen=True, slots=True)
class Case:
    """All that a job computes from. `companies` holds only those that the options choose."""

    rules: RuleSet  # with the options' settings and assumptions
    experience: Experience
    options: RunOptions
    companies: Mapping[str, Scope]
    opening: Opening | None = None
    sheets: Sequence[Sheet] = ()
    # The year before which a group of accounts does not start, by company and segment.
    starts: Mapping[tuple[str, str], int] = field(default_factory=dict)
    # The only years to compute, by company, where a job compares two tables.
    spans: Mapping[str, range] = field(default_factory=dict)
    # What its job reads, which nothing that is saved from the result may replace.
    files: FilesInUse = field(default_factory=files_in_use, repr=False, compare=False)

    @property
    def table_name(self) -> str:
        """The files or sheets of the experience, as the place of an error or a notice."""
        return listed(self.experience.sources)

    @property
    def law(self) -> str:
        """The rule set's id, with the year of its law if one is fixed: fr-cgi@2023."""
        return f"{self.rules.id}@{self.options.as_of}" if self.options.as_of else self.rules.id

    def last_year(self, company: str) -> int:
        """Returns the last year for which the table has a row of the company."""
        _, last = self.experience.companies[company].span()
        return last

    def years(self, company: str) -> range:
        """Returns the years to compute for a company. The first may turn out to lack history."""
        first, last = self.experience.companies[company].span()
        if self.opening and company in self.opening.positions:
            first = self.opening.positions[company].year + 1
        elif self.opening and self.options.from_year is None:
            # A company without opening balances starts together with those that have them.
            first = max(first, self.opening.last_year + 1)
        if self.options.from_year:
            first = max(first, self.options.from_year)
        if self.options.to_year:
            last = min(last, self.options.to_year)
        if company in self.spans:
            first = max(first, self.spans[company].start)
            last = min(last, self.spans[company].stop - 1)
        return range(first, last + 1)

    def refuse_more_companies_than(self, most: int) -> None:
        """Raises InputError if the case has more companies than a job can take."""
        if len(self.companies) > most:
            names = listed(map(quoted, self.companies), 3)
            raise refusal(
                f"the table has {len(self.companies):,} companies",
                hint=Message("choose one with ", mention("company"), f": {names}"),
                code="too_many_companies",
            )


def columns_of(rules: RuleSet) -> list[Column]:
    """Returns the columns to read for a rule set.

    Premium and claims are always among them, because they show where a line ends.
    """
    columns = {name: STANDARD_COLUMNS[name] for name in ("earned_premium", "claims")}
    for name, entry in rules.inputs.items():
        columns[name] = entry.column
    return list(columns.values())


def prepare(
    rules: RuleSet,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None = None,
    may_be_closed: bool = False,
) -> Case:
    """Reads the sheets for a rule set, and returns the case. Raises InputError if they do not fit.

    With `may_be_closed`, the opening balances may already close the table's last year.
    """
    (options,) = options_for_each([rules], options)
    rules = adapted(rules, options)
    columns = columns_of(rules)
    with localcontext(EXACT):
        tables = tables_for(sheets, columns, options)
        experience = with_joined_kinds(rules, read_experience(tables, columns, options))
    if rules.inputs.keys() & EXPENSES and (
        notice := notice_of_expenses(tables, experience, options)
    ):
        experience = replace(experience, notices=[*experience.notices, notice])
    case = replace(case_of(rules, experience, options, opening), sheets=sheets)
    if not (may_be_closed and case.opening):
        _require_start_after_opening(case)
        _require_years(case)
    return case


def case_of(
    rules: RuleSet,
    experience: Experience,
    options: RunOptions,
    opening: OpeningSource | None = None,
) -> Case:
    """Returns the case of an experience that is already read, and rules that are already adapted.

    Raises InputError if a column is missing, or the opening balances do not fit.
    """
    try:
        return _case_as_read(rules, experience, options, opening)
    except InputError:
        if opening is not None and (case := _case_of_state(rules, experience, options, opening)):
            return case
        raise


def _case_of_state(
    rules: RuleSet, experience: Experience, options: RunOptions, opening: OpeningSource
) -> Case | None:
    """The case of a closing state that counted some lines as 'other', whatever their names show."""
    moved = lines_moved_by_name(rules, experience, options.kind)
    if not moved:
        return None
    try:
        as_other = with_kinds(experience, dict.fromkeys(moved, OTHER))
        case = _case_as_read(rules, as_other, options, opening)
    except InputError:
        return None
    if case.opening is None or case.opening.state is None:
        return None
    case.opening.notices.append(notice_of_lines_kept_as_other(moved, case.opening.source))
    return case


def _case_as_read(
    rules: RuleSet, experience: Experience, options: RunOptions, opening: OpeningSource | None
) -> Case:
    require_known_segments(rules, experience, options)
    companies = {}
    for name in chosen_companies(experience, options):
        companies[name] = company_scope(rules, experience.companies[name])
    balances = None
    with localcontext(EXACT):
        require_columns(rules, experience, companies, options)
        if opening is not None:
            balances = read_opening(opening, rules, companies, options)
    return Case(rules, experience, options, companies, balances)


def chosen_companies(experience: Experience, options: RunOptions) -> list[str]:
    """Returns the companies that the options name, or else all, in the order of the experience."""
    if not options.company:
        return list(experience.companies)
    for name in options.company:
        if name not in experience.companies:
            message = f"the table has no company {quoted(name)}"
            hint = _similar_companies(name, experience)
            raise refusal(message, mention("company"), hint, code="unknown_name")
    return [name for name in experience.companies if name in options.company]


def _similar_companies(name: str, experience: Experience) -> str:
    containing = [each for each in experience.companies if name.casefold() in each.casefold()]
    if containing:
        return f"did you mean {listed(map(quoted, containing), 4)}?"
    return suggest(name, experience.companies)


def _require_start_after_opening(case: Case) -> None:
    """Refuses a first year that would repeat a closed year, or skip a year of the table."""
    start = case.options.from_year
    if case.opening is None or start is None:
        return
    for company, position in case.opening.positions.items():
        repeats_a_year = start <= position.year
        skips_a_year = start > position.year + 1 and case.last_year(company) > position.year
        if repeats_a_year or skips_a_year:
            whose = f" of {quoted(company)}" if company else ""
            raise refusal(
                f"the balances{whose} close {position.year}, so the run cannot start in {start}",
                case.opening.source,
                Message("use ", mention("from_year", position.year + 1), ", or leave it out"),
                code="bad_balances",
            )


def _require_years(case: Case) -> None:
    if any(case.years(company) for company in case.companies):
        return
    spans = [case.experience.companies[company].span() for company in case.companies]
    table_start = min(first for first, _ in spans)
    table_end = max(last for _, last in spans)
    causes: list[str] = []
    if case.options.from_year:
        causes.append(mention("from_year", case.options.from_year))
    if case.options.to_year:
        causes.append(mention("to_year", case.options.to_year))
    if case.opening:
        causes.append(f"balances that close {case.opening.last_year}")
    raise refusal(
        f"there is no year to compute: the table runs from {table_start} to {table_end}",
        case.table_name,
        Message("add rows, or change ", joined(" or ", causes)),
        code="no_years",
    )
