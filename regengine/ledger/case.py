"""A case: one rule set, one experience table and the options, checked against each other."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import localcontext

from regengine.data.cells import Column
from regengine.data.experience import STANDARD_COLUMNS, Experience
from regengine.data.joining import read_experience, tables_for
from regengine.data.sources import Sheet
from regengine.errors import closest, refusal, suggest
from regengine.formula.numbers import EXACT
from regengine.ledger.evaluator import LedgerEvaluator, NotComputableError
from regengine.ledger.opening import Opening, OpeningSource, read_opening
from regengine.ledger.scope import Scope, company_scope
from regengine.ledger.settings import adapted, options_for_each
from regengine.options.model import RunOptions
from regengine.rulefile.ruleset import Input, RuleSet
from regengine.words import listed, quoted


@dataclass(frozen=True, slots=True)
class Case:
    rules: RuleSet  # with the options' settings and assumptions
    experience: Experience
    options: RunOptions
    companies: Mapping[str, Scope]
    opening: Opening | None = None
    sheets: Sequence[Sheet] = ()

    def years(self, company: str) -> range:
        """The years to walk. Those at the start may turn out to lack history."""
        first, last = self.experience.companies[company].span()
        start = self.options.from_year
        if self.opening and company in self.opening.positions:
            first = self.opening.positions[company].year + 1
        elif self.opening and start is None:
            start = max(position.year for position in self.opening.positions.values()) + 1
        return range(max(first, start or first), min(last, self.options.to_year or last) + 1)

    def refuse_more_companies_than(self, most: int) -> None:
        if len(self.companies) > most:
            hint = f"choose one with --company: {listed(map(quoted, self.companies), 3)}"
            raise refusal(f"the table has {len(self.companies):,} companies", hint=hint)


def columns_of(rules: RuleSet) -> list[Column]:
    """Premium and claims are always read: they say where a line ends."""
    always = {name: STANDARD_COLUMNS[name] for name in ("earned_premium", "claims")}
    return list((always | {name: entry.column for name, entry in rules.inputs.items()}).values())


def prepare(
    rules: RuleSet,
    sheets: Sequence[Sheet],
    options: RunOptions,
    opening: OpeningSource | None = None,
    may_be_closed: bool = False,
) -> Case:
    """With `may_be_closed`, the opening balances may already close the table's last year."""
    (options,) = options_for_each([rules], options)
    rules = adapted(rules, options)
    columns = columns_of(rules)
    with localcontext(EXACT):
        experience = read_experience(tables_for(sheets, columns, options), columns, options)
    case = replace(case_of(rules, experience, options, opening), sheets=sheets)
    if not (may_be_closed and case.opening):
        _require_years(case)
    return case


def case_of(
    rules: RuleSet,
    experience: Experience,
    options: RunOptions,
    opening: OpeningSource | None = None,
) -> Case:
    """`rules` is already adapted to the options."""
    companies = {
        name: company_scope(rules, experience.companies[name])
        for name in chosen(experience, options)
    }
    with localcontext(EXACT):
        _require_columns(rules, experience, companies, options)
        opened = None
        if opening is not None:
            opened = read_opening(opening, rules, companies, options)
    return Case(rules, experience, options, companies, opened)


def chosen(experience: Experience, options: RunOptions) -> list[str]:
    for name in options.company:
        if name not in experience.companies:
            alike = [each for each in experience.companies if name.casefold() in each.casefold()]
            hint = (
                f"did you mean {listed(map(quoted, alike), 4)}?"
                if alike
                else suggest(name, experience.companies)
            )
            raise refusal(f"the table has no company {quoted(name)}", "--company", hint)
    return [name for name in experience.companies if name in options.company or not options.company]


def lacking_inputs(
    rules: RuleSet, experience: Experience, companies: Mapping[str, Scope], options: RunOptions
) -> list[Input]:
    def is_needed(entry: Input) -> bool:
        for name, company in companies.items():
            evaluator = LedgerEvaluator(rules, options.as_of)
            first, last = experience.companies[name].span()
            for year in range(first, min(last, options.to_year or last) + 1):
                evaluator.begin(year)
                for scope in evaluator.members(company, entry.column.level, year):
                    with suppress(NotComputableError):
                        if entry.needed_if is None or evaluator.compute(
                            entry.needed_if, scope, year
                        ):
                            return True
        return False

    return [
        entry
        for name, entry in rules.inputs.items()
        if name not in experience.columns
        and not (entry.is_optional or entry.default or entry.assumed)
        and is_needed(entry)
    ]


def _require_columns(
    rules: RuleSet, experience: Experience, companies: Mapping[str, Scope], options: RunOptions
) -> None:
    lacking = lacking_inputs(rules, experience, companies, options)
    if not lacking:
        return
    hints = []
    for entry in lacking:
        meant = closest(entry.name, set(experience.ignored) - STANDARD_COLUMNS.keys(), 0.8)
        where = f" (needed if {entry.needed_if})" if entry.needed_if else ""
        hints.append(
            f"{entry.name}: {entry.description}{where}"
            + (f". Is it {quoted(meant)}?" if meant else "")
        )
    example = "0.3*earned_premium" if lacking[0].name == "expenses" else "FORMULA"
    hints.append(
        f"Add the figures, name their header with --column '{lacking[0].name}=HEADER', or assume"
        f" them: --assume '{lacking[0].name}={example}'"
    )
    columns = "column" if len(lacking) == 1 else "columns"
    message = f"the rule set '{rules.id}' needs the {columns} " + listed(
        (quoted(entry.name) for entry in lacking), 20
    )
    raise refusal(message, listed(experience.sources), "\n".join(hints))


def _require_years(case: Case) -> None:
    spans = [case.experience.companies[name].span() for name in case.companies]
    first, last = min(span[0] for span in spans), max(span[1] for span in spans)
    start, end = case.options.from_year, case.options.to_year
    for name, position in case.opening.positions.items() if case.opening else ():
        has_later_rows = case.experience.companies[name].span()[1] > position.year
        if start and start != position.year + 1 and (has_later_rows or start <= position.year):
            assert case.opening
            whose = f" of {quoted(name)}" if name else ""
            message = (
                f"the balances{whose} close {position.year}, so the run cannot start in {start}"
            )
            raise refusal(
                message, case.opening.source, f"use --from {position.year + 1}, or leave it out"
            )
    if not any(case.years(name) for name in case.companies):
        asked = [f"{flag} {year}" for flag, year in (("--from", start), ("--to", end)) if year]
        if case.opening:
            asked.append(
                f"balances that close {max(p.year for p in case.opening.positions.values())}"
            )
        message = f"there is no year to compute: the table runs from {first} to {last}"
        raise refusal(
            message, listed(case.experience.sources), f"add rows, or change {' or '.join(asked)}"
        )
