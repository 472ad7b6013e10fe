"""What a result rests on, and what a user should know of it: assumptions and notices."""

from collections import defaultdict
from collections.abc import Iterable

from regengine.errors import Notice
from regengine.formula.numbers import shown
from regengine.formula.units import MONEY, Level
from regengine.ledger.case import Case
from regengine.ledger.evaluator import LedgerEvaluator
from regengine.ledger.records import Assumption
from regengine.ledger.scope import Scope
from regengine.ledger.state import mention_of, stored_options
from regengine.rulefile.ruleset import Clause, Setting, Test
from regengine.words import counted, listed, year_spans

Places = dict[tuple[str, str], set[int]]  # years by company and segment


class Basis:
    """Gathers what each company's walk made use of."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.used: set[Clause] = set()
        self.settings: set[tuple[str, Setting]] = set()
        self.absent: set[str] = set()
        self.filled: dict[str, Places] = defaultdict(lambda: defaultdict(set))
        self.cautions: dict[Test, Places] = defaultdict(lambda: defaultdict(set))
        self.years: set[int] = set()

    def note_year(self, company: str, year: int, cautions: Iterable[tuple[Test, Scope]]) -> None:
        self.years.add(year)
        self.note_cautions(company, year, cautions)

    def note_cautions(
        self, company: str, year: int, cautions: Iterable[tuple[Test, Scope]]
    ) -> None:
        for test, scope in cautions:
            self.cautions[test][company, scope.segment].add(year)

    def note_company(self, company: str, evaluator: LedgerEvaluator) -> None:
        self.used |= evaluator.used
        self.settings |= evaluator.settings_used
        self.absent |= evaluator.absent
        for name, cells in evaluator.filled.items():
            for segment, year in cells:
                self.filled[name][company, segment].add(year)
        lines = self.case.companies[company].within(Level.LINE)
        self.used |= {each for line in lines if (each := self.case.rules.class_of(line.kind))}

    def assumptions(self) -> list[Assumption]:
        rules, options, opening = self.case.rules, self.case.options, self.case.opening
        found = []
        if options.factor != 1:
            text = f"The table's amounts are multiplied by {options.factor.normalize():,f}."
            found.append(
                Assumption("scale", "scale", f"{text} All other amounts are in whole units.")
            )
        found += [Assumption("table", "table", text) for text in self.case.experience.assumptions]
        for name, entry in rules.inputs.items():
            formula, kind = (
                (entry.assumed, "assumed") if entry.assumed else (entry.default, "default")
            )
            if name in self.filled:
                where = " where its cell is empty" if name in self.case.experience.columns else ""
                found.append(Assumption(kind, name, f"{name} = {formula}{where} ({kind})"))
        elections = [step.election.name for step in rules.steps if step.election]
        if unused := listed((name for name in elections if name in self.absent), 20):
            text = f"Elective steps post all that they may, where the table has no {unused}."
            found.append(Assumption("default", "elections", text))
        for name, entry in rules.inputs.items():
            if name in self.absent and entry.if_absent:
                found.append(Assumption("absent", name, f"Without {name}: {entry.if_absent}"))
        found += [
            Assumption("set", name, f"{name} = {text} (set)") for name, text in options.set.items()
        ]
        for name, parameter in rules.parameters.items():
            if parameter.unit.words and not (
                parameter.by or parameter.reading or name in options.set
            ):
                words = sorted({setting.text for each, setting in self.settings if each == name})
                found += (
                    [Assumption("default", name, f"{name} = {listed(words)} (default)")]
                    if words
                    else []
                )
        if options.as_of:
            found.append(
                Assumption("as_of", "as_of", f"The law of {options.as_of} applies to every year.")
            )
        text = (
            f"Opening balances are from {opening.source}." if opening else "Accounts start empty."
        )
        if opening and options.opening_scale not in (None, 1):
            text += f" They are multiplied by {options.opening_scale:,f}."
        found.append(Assumption("opening", "opening", text))
        return found + self._of_the_law()

    def _of_the_law(self) -> list[Assumption]:
        rules, found = self.case.rules, []
        settings = sorted(
            self.settings, key=lambda pair: (pair[0], pair[1].first_year or 0, pair[1].text)
        )
        for name, setting in settings:
            is_own = name in self.case.options.set
            if (
                rules.parameters[name].unit == MONEY
                and setting.value
                and rules.file.currency
                and not is_own
            ):
                amount = f"{rules.file.currency} {shown(setting.value, MONEY)}"
                found.append(
                    Assumption("currency", name, f"{name} is {amount}; no currency is converted.")
                )
            if setting.unverified:
                found.append(Assumption("unverified", name, setting.unverified))
        for clause in rules.clauses():
            if clause in self.used and clause.name not in self.case.options.set:
                if clause.unverified:
                    found.append(Assumption("unverified", clause.name, clause.unverified))
                if clause.reading:
                    found.append(Assumption("reading", clause.name, clause.reading))
        return list(dict.fromkeys(found))

    def notices(self) -> list[str]:
        case, rules = self.case, self.case.rules
        found = [*case.experience.notices, *self.lines_left_out(), *self._of_opening()]
        for name, places in self.filled.items():
            if name in case.experience.columns:
                found.append(
                    f"Empty cells of {name} were filled as the assumptions say: {_listed(places)}."
                )
        for name in case.options.assume:
            if name not in self.filled:
                why = (
                    "the table gives it"
                    if name in case.experience.columns and name in rules.inputs
                    else "no figure needs it"
                )
                found.append(f"The assumption for {name} is not used: {why}.")
        for name in case.options.set:
            if self.years and all(name.partition(".")[0] != used for used, _ in self.settings):
                found.append(f"The setting of {name} is not used: no figure needs it.")
        for name, entry in rules.inputs.items():
            if name in self.absent and entry.if_absent:
                found.append(f"Where {name} is not given, {entry.if_absent}")
        found += self.caution_notices()
        first, last = rules.file.in_force.first, rules.file.in_force.last
        law_years = [case.options.as_of] if case.options.as_of else self.years
        if outside := [year for year in law_years if not (first or 0) <= year <= (last or 9999)]:
            period = " ".join(
                f"{word} {year}" for word, year in (("from", first), ("to", last)) if year
            )
            found.append(
                f"{rules.id} is in force {period}, but is applied to {year_spans(outside)}."
            )
        if end := case.options.to_year:
            short = [
                name or "the table"
                for name in case.companies
                if case.experience.companies[name].span()[1] < end
            ]
            found += [f"The rows end before {end} for {listed(short, 4)}."] if short else []
        return found

    def caution_notices(self) -> list[str]:
        return [
            f"{test.otherwise or f'{test.formula} does not hold.'} ({_listed(places)})"
            for test, places in self.cautions.items()
        ]

    def lines_left_out(self) -> list[str]:
        rules, outside, early = self.case.rules, set(), set()
        for name in self.case.companies:
            years = self.case.years(name)
            for line in self.case.experience.companies[name].lines.values():
                group = rules.class_of(line.kind)
                if not rules.covers(line.kind):
                    outside.add(line.name)
                elif group and group.first_year and years:
                    first = self.case.options.as_of or max(years[0], min(line.years))
                    early |= (
                        {f"{line.name} before {group.first_year}"}
                        if first < group.first_year
                        else set()
                    )
        left_out = [*sorted(outside), *sorted(early)]
        return (
            [f"{rules.id} does not cover these lines: {listed(left_out, 20)}."] if left_out else []
        )

    def _of_opening(self) -> list[str]:
        opening, now = self.case.opening, stored_options(self.case.options)
        if opening is None:
            return []
        found = list(opening.notices)
        if new := [name for name in self.case.companies if name not in opening.positions]:
            found.append(
                f"No opening balances for {counted(len(new), 'company', 'companies')}, which start"
                f" empty: {listed(new, 4)}."
            )
        if state := opening.state:
            if state.rule_set != self.case.rules.id:
                found.append(f"The opening state was computed under {state.rule_set}.")
            for key in sorted(now.keys() | state.options.keys()):
                before, after = state.options.get(key, "not given"), now.get(key, "not given")
                if before != after:
                    text = f" was {before} for the opening state, and is {after} now."
                    found.append(Notice(mention_of(key), text, code="option_changed"))
        return found


def _listed(places: Places) -> str:
    return listed(
        (
            " ".join(filter(None, [*who, year_spans(years)]))
            for who, years in sorted(places.items())
        ),
        3,
    )
