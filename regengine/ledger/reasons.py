"""Why a test came out as it did: the comparisons that decided it, in words and with figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from regengine.formula.checker import GROUPS
from regengine.formula.numbers import EXACT
from regengine.formula.tree import Among, Call, Choose, Literal, Logic, Name, Node, Operation
from regengine.formula.units import RATIO, Unit
from regengine.language import Language
from regengine.ledger.formula_words import FormulaWords, simplified
from regengine.ledger.trace_nodes import Outcome
from regengine.rulefile.ruleset import RuleSet
from regengine.words import listed, year_spans

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_MOST_CAUSES = 4


class Cause(NamedTuple):
    """A test that has no deciding test within it, and the nearest article above it."""

    outcome: Outcome
    cite: str


@dataclass(frozen=True, slots=True, eq=False)
class Reason:
    """Why the law adds nothing to a balance. `is_required` is False if it asks for no reserve."""

    is_required: bool
    causes: Sequence[Cause]
    segment: str
    year: int
    _rules: RuleSet = field(repr=False)

    def sentence(self, language: Language) -> str:
        """Returns the reason as one sentence, with the figures and the articles."""
        causes = _Wording(self._rules, language, self.segment, self.year).of_all(self.causes)
        if self.is_required:
            return language.say("Nothing is added: {causes}.", causes=causes)
        return language.say("No reserve is required: {causes}.", causes=causes)


def causes_in_words(rules: RuleSet, outcome: Outcome) -> str:
    """Returns what decided a test, in English and without articles."""
    causes = [Cause(cause.outcome, "") for cause in causes_of(outcome)]
    return _Wording(rules, Language(), outcome.segment, outcome.year).of_all(causes)


def causes_of(outcome: Outcome, cite: str = "") -> list[Cause]:
    """Returns the tests that decided an outcome, through names, `and`, `or`, `not` and the like."""
    deciding = _deciding_parts(outcome)
    if isinstance(outcome.node, Name) and outcome.figure:
        cite = outcome.figure.cite or cite
    if not deciding:
        return [Cause(outcome, cite)]
    causes = []
    for part in deciding:
        causes += causes_of(part, cite)
    return causes


def _deciding_parts(outcome: Outcome) -> Sequence[Outcome]:
    node = outcome.node
    within = outcome.figure.outcomes if outcome.figure else ()
    match node:
        case Logic() if outcome.holds == (node.operator == "or"):
            return outcome.parts[-1:]
        case Logic(operator="or"):
            first, second = outcome.parts
            return [first] if _does_not_apply(second) else [first, second]
        case Logic() | Operation(operator="not"):
            return outcome.parts
        case Choose():
            condition, branch = outcome.parts
            return [condition if isinstance(branch.node, Literal) else branch]
        case Name():
            return [each for each in within if not isinstance(each.node, Literal)]
        case Call(function="previous" | "next_year"):
            return within[-1:]
        case Call(function="any" | "ever") if outcome.holds:
            return [each for each in within if each.holds][-1:]
        case Call(function="all") if not outcome.holds:
            return [each for each in within if not each.holds][-1:]
    return ()


def _does_not_apply(alternative: Outcome) -> bool:
    """Whether the B of a failed 'A or (B and C)' failed, so that C was never put to the test."""
    while isinstance(alternative.node, Name) and (within := _deciding_parts(alternative)):
        alternative = within[0]
    node = alternative.node
    return isinstance(node, Logic) and node.operator == "and" and len(alternative.parts) == 1


class _Wording:
    """Words causes for a reader who has one segment and one year in mind."""

    def __init__(self, rules: RuleSet, language: Language, segment: str, year: int) -> None:
        self.language = language
        self.words = FormulaWords(rules, language)
        self.segment = segment
        self.year = year

    def of_all(self, causes: Sequence[Cause]) -> str:
        clauses = list(dict.fromkeys((self._placed(each.outcome), each.cite) for each in causes))
        first = clauses[:_MOST_CAUSES]
        shown = []
        for number, (fact, cite) in enumerate(first, 1):
            is_cited_next = number < len(first) and first[number][1] == cite
            shown.append(f"{fact} [{cite}]" if cite and not is_cited_next else fact)
        if rest := len(clauses) - len(shown):
            shown.append(self.language.say("further tests: {count}", count=rest))
        return "; ".join(shown)

    def _placed(self, outcome: Outcome) -> str:
        say = self.language.say
        fact = self._fact(outcome)
        if outcome.year > self.year:
            fact = say("with next year's figures, {fact}", fact=fact)
        elif outcome.year < self.year:
            fact = say("in {year}, {fact}", year=outcome.year, fact=fact)
        if outcome.segment not in ("", self.segment):
            fact = say("for {segments}, {fact}", segments=outcome.segment, fact=fact)
        return fact

    def _fact(self, outcome: Outcome, with_figures: bool = True) -> str:
        say, node = self.language.say, outcome.node
        if isinstance(node, Operation):
            return self._comparison(outcome, node, with_figures)
        if isinstance(node, Among) and with_figures and outcome.sides:
            value = self.words.value(outcome.sides[0], node.subject.unit)
            return say("{left} is {right}", left=self._subject(node.subject, {}), right=value)
        if isinstance(node, Call) and node.function == "given":
            name = self.words.label(node.target)
            if outcome.holds:
                return say("the table gives {name}", name=name)
            return say("the table gives no {name}", name=name)
        if isinstance(node, Call) and node.function == "has_history" and not outcome.holds:
            figure = self._subject(node.arguments[0], {})
            return say("the table has too few years for {figure}", figure=figure)
        if isinstance(node, Call) and node.function in ("any", "all", "ever"):
            return self._every_time(outcome, node)
        return self._plainly(node, outcome.holds)

    def _plainly(self, node: Node, holds: bool) -> str:
        test = self.words.of(node, {})
        if holds:
            return self.language.say("'{test}' applies", test=test)
        return self.language.say("'{test}' does not apply", test=test)

    def _subject(self, node: Node, tests: dict[Node, bool]) -> str:
        node = simplified(node, tests)
        words = self.words.of(node, tests)
        if isinstance(node, Name) or (isinstance(node, Call) and (node.over or node.target)):
            return self.language.say("the {name}", name=words)
        return words

    def _comparison(self, outcome: Outcome, node: Operation, with_figures: bool) -> str:
        tests = _tests_within(outcome) if with_figures else {}
        sides = []
        for operand, figure in zip(node.operands, self._figures(outcome, node), strict=True):
            if isinstance(simplified(operand, tests), Literal):
                sides.append(figure)
            elif with_figures:
                sides.append(f"{self._subject(operand, tests)} ({figure})")
            else:
                sides.append(self._subject(operand, tests))
        say, (left, right) = self.language.say, sides
        match node.operator if outcome.holds else _OPPOSITES[node.operator]:
            case "<":
                return say("{left} is below {right}", left=left, right=right)
            case "<=":
                return say("{left} is not above {right}", left=left, right=right)
            case ">":
                return say("{left} is above {right}", left=left, right=right)
            case ">=":
                return say("{left} is not below {right}", left=left, right=right)
            case "==":
                return say("{left} is {right}", left=left, right=right)
        return say("{left} is not {right}", left=left, right=right)

    def _figures(self, outcome: Outcome, node: Operation) -> list[str]:
        """The two sides in one unit, and with more decimals if they would look equal."""
        unit = _unit_of(node)
        figures = [self.words.value(side, unit) for side in outcome.sides]
        left, right = outcome.sides
        is_number = isinstance(left, Decimal) and isinstance(right, Decimal)
        if is_number and left != right and figures[0] == figures[1]:
            form = ",.12%" if unit == RATIO else ",.12f"
            return [self.language.digits(format(side, form)) for side in outcome.sides]
        return figures

    def _every_time(self, outcome: Outcome, node: Call) -> str:
        """A test that came out the same in all years, or for all lines."""
        say = self.language.say
        cases = outcome.figure.outcomes if outcome.figure else ()
        if not cases:
            return say("there is no case to test for '{test}'", test=self.words.of(node, {}))
        deciding = [cause.outcome for case in cases for cause in causes_of(case)]
        is_one_test = len({(each.node, each.holds) for each in deciding}) == 1
        is_over_lines = node.over is not None and node.over.name in GROUPS
        closest = _closest(deciding) if is_one_test else None
        if closest:
            assert isinstance(closest.node, Operation)
            left, right = self._figures(closest, closest.node)
            fact = say(
                "{fact} (closest: {left} against {right}, {where})",
                fact=self._fact(closest, with_figures=False),
                left=left,
                right=right,
                where=closest.segment if is_over_lines else closest.year,
            )
        else:
            fact = self._plainly(node.arguments[0], outcome.holds)
        if is_over_lines:
            segments = listed(case.segment for case in cases)
            return say("for {segments}, {fact}", segments=segments, fact=fact)
        years = year_spans(case.year for case in cases)
        return say("in every year of {years}, {fact}", years=years, fact=fact)


def _unit_of(comparison: Operation) -> Unit:
    """A plain number takes the unit of the other side, so that 1 reads as 100%."""
    left, right = comparison.operands
    return right.unit if isinstance(left, Literal) or right.unit == RATIO else left.unit


def _tests_within(outcome: Outcome) -> dict[Node, bool]:
    return {part.node: part.holds for part in outcome.parts}


def _closest(comparisons: Sequence[Outcome]) -> Outcome | None:
    """The case that came nearest to the other outcome, if the test compares numbers."""
    distances = {}
    for each in comparisons:
        numbers = [side for side in each.sides if isinstance(side, Decimal)]
        if len(numbers) != 2:
            return None
        distances[each] = EXACT.subtract(*numbers).copy_abs()
    return min(distances, key=distances.__getitem__)
