"""Runs the worked examples of a rule file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal, localcontext

from regengine.data.table import made_table
from regengine.errors import InputError, Problem, RowPlace, refusal, suggest
from regengine.formula.numbers import EXACT, NIL, BadValueError, parse_value, parse_year, shown
from regengine.formula.units import Unit, Value
from regengine.ledger.case import prepare
from regengine.ledger.evaluator import NotComputableError
from regengine.ledger.scope import Scope
from regengine.ledger.walk import Walk
from regengine.ledger.year import ClosedYear, Decision
from regengine.options.model import RunOptions
from regengine.rulefile.model import Example, Expectation
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed
from regengine.yamlfile.text import Text

MOST_ROWS = 5_000
_KEYS = ("line", "year", "kind")
_OPENING_KEYS = ("account", "segment", "layer", "opening")


def run_example(rules: RuleSet, example: Example) -> tuple[list[Problem], list[Decision]]:
    """Where the example is not met, and every decision that the steps took on it."""
    trial = _Trial(rules, example)
    try:
        with localcontext(EXACT):
            trial.run()
    except InputError as error:
        trial.problems += [trial.placed(problem) for problem in error.problems]
    title = f" (example '{example.title}')"
    return [replace(each, message=each.message + title) for each in trial.problems], trial.decisions


def _years(text: Text) -> range:
    first, _, last = text.partition("..")
    try:
        years = range(parse_year(first), parse_year(last or first) + 1)
    except BadValueError as error:
        raise refusal(str(error), text.place, "write 1979, or a run such as 1964..1978") from None
    if not years:
        raise refusal("the years run backwards", text.place, "write the earlier one first")
    return years


def _known(name: Text, known: Sequence[str], what: str) -> None:
    if name not in known:
        raise refusal(f"unknown {what} '{name}'", name.place, suggest(name, known))


class _Trial:
    def __init__(self, rules: RuleSet, example: Example) -> None:
        self.rules = rules
        self.example = example
        self.problems: list[Problem] = []
        self.decisions: list[Decision] = []
        self.written: list[Mapping[Text, Text]] = []  # each row as it stands in the file

    def placed(self, problem: Problem) -> Problem:
        """Puts a fault of the example's tables or settings at its place in the rule file."""
        place = problem.place
        if isinstance(place, RowPlace):
            cells: dict[str, Text] = {str(k): v for k, v in self.written[place.row - 1].items()}
            return replace(
                problem, place=cells.get(place.column, next(iter(cells.values()), self.at)).place
            )
        if isinstance(place, str):
            named = (name for name in self.example.settings if place.startswith(f"--set {name}="))
            return replace(
                problem, place=next(named, self.at).place, hint=problem.hint.split("\n")[0]
            )
        return problem

    @property
    def at(self) -> Text:
        return self.example.expect[0].year

    def row(self, written: Mapping[Text, Text], **cells: str) -> dict[str, str]:
        self.written.append(written)
        if len(self.written) > MOST_ROWS:
            raise refusal(f"more rows than the limit of {MOST_ROWS:,}", self.at.place, "use fewer")
        return {**{str(k): str(v) for k, v in written.items()}, **cells}

    def rows(self) -> Iterator[dict[str, str]]:
        for own in self.example.rows:
            written = {**own, **{k: v for k, v in self.example.each_row.items() if k not in own}}
            for name in written:
                _known(name, [*_KEYS, *self.rules.inputs], "column")
            cells: dict[str, Text] = {str(key): value for key, value in written.items()}
            if "year" not in cells:
                raise refusal("a row has no year", next(iter(written), self.at).place, "add 'year'")
            for line in cells.get("line", "").split(","):
                for year in _years(cells["year"]):
                    yield self.row(written, line=line.strip(), year=str(year))

    def run(self) -> None:
        example, rows = self.example, list(self.rows())
        for name in (name for written in example.opening for name in written):
            _known(name, _OPENING_KEYS, "column")
        opening = [self.row(written) for written in example.opening]
        if opening and example.first is None:
            raise refusal("opening balances need a first year", self.at.place, "add 'from'")
        case = prepare(
            self.rules,
            [made_table("the example", rows)],
            RunOptions(
                from_year=example.first, set={str(k): str(v) for k, v in example.settings.items()}
            ),
            made_table("the example", opening, len(rows) + 1) if opening else None,
        )
        walk = Walk(case, "")
        due = [
            (year, each, self.holder(walk, each))
            for each in example.expect
            for year in _years(each.year)
        ]
        for closed in walk:
            self.decisions += closed.decisions
            for entry in [entry for entry in due if entry[0] == closed.year]:
                _, expected, key = entry
                if key in closed.balances:
                    due.remove(entry)
                    self.compare(walk, closed, expected, key)
        failures, late = walk.gaps()
        for year, expected, (_, holder) in due:
            segment = holder.up[self.rules.grouping_level].segment
            reasons = [
                f"{f.reason}: {f.detail}"
                for f in failures + late
                if year in f.years and f.segment == segment
            ]
            if not (expected.not_computed and reasons and expected.not_computed in reasons[0]):
                hint = reasons[0] if reasons else "the rows do not reach this year"
                self.problems.append(Problem(f"{year} is not computed", expected.year.place, hint))

    def holder(self, walk: Walk, expected: Expectation) -> tuple[str, Scope]:
        if expected.account:
            _known(expected.account, list(self.rules.accounts), "account")
        account = self.rules.accounts[expected.account or self.rules.main_account.name]
        holders = {scope.segment: scope for scope in walk.case.companies[""].within(account.level)}
        if expected.segment:
            _known(expected.segment, list(holders), "segment")
        elif len(holders) != 1:
            raise refusal(
                "which segment?",
                expected.year.place,
                f"add 'segment': {listed(holders) or 'there is none'}",
            )
        return account.name, holders[expected.segment or next(iter(holders))]

    def compare(
        self, walk: Walk, closed: ClosedYear, expected: Expectation, key: tuple[str, Scope]
    ) -> None:
        rules, running, holder = walk.case.rules, closed.balances[key], key[1]
        unit = rules.accounts[key[0]].unit

        def expect(
            what: str, found: Value | None, wanted: Value | None, at: Text, unit: Unit = unit
        ) -> None:
            if isinstance(found, Decimal) and isinstance(wanted, Decimal):
                if abs(found - wanted) <= (expected.within or NIL):
                    return
                is_hidden = shown(found, unit) == shown(wanted, unit)
                found, wanted = (f"{x:f}" if is_hidden else shown(x, unit) for x in (found, wanted))
            if wanted is not None and found != wanted:
                message = (
                    f"in {closed.year}, {what} is"
                    f" {shown('none' if found is None else found, unit)}, not {shown(wanted, unit)}"
                )
                self.problems.append(
                    Problem(
                        message, at.place, "mend the rule, or the example if the law has changed"
                    )
                )

        def decided(step: Text) -> list[Decision]:
            _known(step, [each.name for each in rules.steps], "step")
            own = [each for each in closed.decisions if each.step.name == step]
            return [each for each in own if holder in each.scope.up or each.scope in holder.up]

        expect("the year", "computed", "refused" if expected.not_computed else None, expected.year)
        expect("the closing balance", running.balance, expected.closing, expected.year)
        expect("the change", running.balance - running.opening, expected.change, expected.year)
        expect("the maximum", closed.maximums[key], expected.maximum, expected.year)
        for step, amount in expected.posted.items():
            expect(
                f"the posting of '{step}'",
                sum((each.amount for each in decided(step)), NIL),
                amount,
                step,
            )
        for step, limit in expected.limits.items():
            bound = listed({each.bound: None for each in decided(step) if each.amount}) or "none"
            expect(f"the limit of '{step}'", bound, limit, step)
        for name, text in expected.values.items():
            _known(name, list(rules.values), "value")
            value = rules.values[name]
            if value.formula.tree.level > holder.level:
                raise refusal(
                    f"'{name}' has a value for each {value.formula.tree.level.word}",
                    name.place,
                    "expect a posting instead",
                )
            try:
                found = walk.evaluator.value(value, holder, closed.year)
                expect(name, found, parse_value(text, value.unit), name, value.unit)
            except BadValueError as error:
                raise refusal(str(error), text.place, error.hint) from None
            except NotComputableError as error:
                raise refusal(f"'{name}' is not computed", name.place, error.reason) from None
        if expected.findings is not None:
            broken = listed(sorted({test.name for test, _ in closed.findings})) or "none"
            expect(
                "the findings", broken, listed(sorted(expected.findings)) or "none", expected.year
            )
