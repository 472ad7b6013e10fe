"""A case: one rule set, one experience table and the options, checked against each other."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal, localcontext

from regengine.data.experience import STANDARD_COLUMNS, Column, Experience, read_experience
from regengine.data.table import Table
from regengine.errors import closest, refusal, suggest
from regengine.formula.numbers import EXACT, FIRST_YEAR, LAST_YEAR
from regengine.ledger.figures import Figures, NotComputableError
from regengine.ledger.opening import Opening, OpeningSource, read_opening
from regengine.ledger.scope import Scope, company_scope
from regengine.rulefile.assumptions import with_assumptions
from regengine.rulefile.parameters import with_settings
from regengine.rulefile.ruleset import Input, RuleSet
from regengine.words import listed, quoted


@dataclass(frozen=True, slots=True)
class Options:
    start: int | None = None
    end: int | None = None
    companies: Sequence[str] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    assumptions: Mapping[str, str] = field(default_factory=dict)
    scale: Decimal = Decimal(1)
    as_of: int | None = None

    def __post_init__(self) -> None:
        for flag, year in (("--from", self.start), ("--to", self.end), ("--as-of", self.as_of)):
            if year is not None and not FIRST_YEAR <= year <= LAST_YEAR:
                raise refusal(
                    f"{year} is not a year", flag, f"write one from {FIRST_YEAR} to {LAST_YEAR}"
                )
        if self.start and self.end and self.start > self.end:
            raise refusal(f"{self.start} is after --to {self.end}", "--from", "swap them")
        if not Decimal("1e-6") <= self.scale <= Decimal("1e12"):
            raise refusal(
                f"{self.scale} is outside its range",
                "--scale",
                "write 1000 for amounts in thousands",
            )

    def lasting(self) -> dict[str, str]:
        """Those that should stay the same from one year's run to the next."""
        return {
            **({"--scale": f"{self.scale.normalize():f}"} if self.scale != 1 else {}),
            **({"--as-of": str(self.as_of)} if self.as_of else {}),
            **{f"--set {name}": text for name, text in sorted(self.settings.items())},
            **{f"--assume {name}": text for name, text in sorted(self.assumptions.items())},
        }


@dataclass(frozen=True, slots=True)
class Case:
    rules: RuleSet  # with the options' settings and assumptions
    experience: Experience
    options: Options
    companies: Mapping[str, Scope]
    opening: Opening | None = None

    def years(self, company: str) -> range:
        """The years to walk. Those at the start may turn out to lack history."""
        first, last = self.experience.companies[company].span()
        start = self.options.start
        if self.opening and company in self.opening.positions:
            first = self.opening.positions[company].year + 1
        elif self.opening and start is None:
            start = max(position.year for position in self.opening.positions.values()) + 1
        return range(max(first, start or first), min(last, self.options.end or last) + 1)


def adapted(rules: RuleSet, options: Options) -> RuleSet:
    rules = with_settings(with_assumptions(rules, options.assumptions), options.settings)
    if unset := [name for name, parameter in rules.parameters.items() if not parameter.periods]:
        hint = "give " + " ".join(f"--set {name}=..." for name in unset)
        raise refusal(f"{rules.id} leaves {listed(unset)} to the company", hint=hint)
    return rules


def options_for_each(rule_sets: Sequence[RuleSet], options: Options) -> list[Options]:
    """A setting goes to the rule sets that have its parameter. 'ID:NAME' goes to one alone."""
    own: list[dict[str, str]] = [{} for _ in rule_sets]
    for target, text in sorted(options.settings.items(), key=lambda pair: ":" in pair[0]):
        owner, _, name = target.rpartition(":")
        named = [index for index, each in enumerate(rule_sets) if owner in ("", each.id)]
        if not named:
            raise refusal(
                f"{quoted(owner)} is not one of these rule sets",
                f"--set {target}",
                suggest(owner, (e.id for e in rule_sets)),
            )
        takers = [index for index in named if name.partition(".")[0] in rule_sets[index].parameters]
        if not takers:
            known = {
                parameter: None for index in named for parameter in rule_sets[index].parameters
            }
            raise refusal(
                f"no rule set here has a parameter {quoted(name)}",
                f"--set {target}={text}",
                suggest(name, known),
            )
        for index in takers:
            own[index][name] = text
    return [replace(options, settings=settings) for settings in own]


def columns_of(rules: RuleSet) -> list[Column]:
    """Premium and claims are always read: they say where a line ends."""
    always = {name: STANDARD_COLUMNS[name] for name in ("earned_premium", "claims")}
    return list((always | {name: entry.column for name, entry in rules.inputs.items()}).values())


def prepare(
    rules: RuleSet, tables: Sequence[Table], options: Options, opening: OpeningSource | None = None
) -> Case:
    rules = adapted(rules, options)
    return case_of(
        rules, read_experience(tables, columns_of(rules), options.scale), options, opening
    )


def case_of(
    rules: RuleSet, experience: Experience, options: Options, opening: OpeningSource | None = None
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
            opened = read_opening(opening, rules, companies, options.start, bool(options.companies))
    case = Case(rules, experience, options, companies, opened)
    _require_years(case)
    return case


def chosen(experience: Experience, options: Options) -> list[str]:
    for name in options.companies:
        if name not in experience.companies:
            alike = [each for each in experience.companies if name.casefold() in each.casefold()]
            hint = (
                f"did you mean {listed(map(quoted, alike), 4)}?"
                if alike
                else suggest(name, experience.companies)
            )
            raise refusal(f"the table has no company {quoted(name)}", "--company", hint)
    return [
        name for name in experience.companies if name in options.companies or not options.companies
    ]


def lacking_inputs(
    rules: RuleSet, experience: Experience, companies: Mapping[str, Scope], options: Options
) -> list[Input]:
    def is_needed(entry: Input) -> bool:
        for name, company in companies.items():
            figures = Figures(rules, options.as_of)
            first, last = experience.companies[name].span()
            for year in range(first, min(last, options.end or last) + 1):
                figures.begin(year)
                for scope in figures.members(company, entry.column.level, year):
                    with suppress(NotComputableError):
                        if entry.needed_if is None or figures.compute(entry.needed_if, scope, year):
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
    rules: RuleSet, experience: Experience, companies: Mapping[str, Scope], options: Options
) -> None:
    lacking = lacking_inputs(rules, experience, companies, options)
    if not lacking:
        return
    hints = []
    for entry in lacking:
        meant = closest(
            entry.name, experience.columns - rules.inputs.keys() - STANDARD_COLUMNS.keys(), 0.8
        )
        where = f" (needed if {entry.needed_if})" if entry.needed_if else ""
        hints.append(
            f"{entry.name}: {entry.description}{where}"
            + (f". Is it {quoted(meant)}?" if meant else "")
        )
    example = "0.3*earned_premium" if lacking[0].name == "expenses" else "FORMULA"
    hints.append(f"Add the figures, or assume them: --assume '{lacking[0].name}={example}'")
    columns = "column" if len(lacking) == 1 else "columns"
    message = (
        f"{rules.id} needs the {columns} {listed((quoted(entry.name) for entry in lacking), 20)}"
    )
    raise refusal(message, listed(experience.sources), "\n".join(hints))


def _require_years(case: Case) -> None:
    spans = [case.experience.companies[name].span() for name in case.companies]
    first, last = min(span[0] for span in spans), max(span[1] for span in spans)
    start, end = case.options.start, case.options.end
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
