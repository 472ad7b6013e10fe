"""Checks a rule file: its form, its examples, its loose ends and its invariants."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regengine.checking.examples import run_example
from regengine.checking.search import Search, search
from regengine.errors import InputError, Problem
from regengine.ledger.decisions import Decision
from regengine.ledger.notices import HOW_TO_COUNT_ALL_LINES
from regengine.rulefile import model
from regengine.rulefile.loader import Rules, load
from regengine.rulefile.ruleset import RuleSet, Step
from regengine.words import listed
from regengine.yamlfile.text import Text
from regengine.yamlfile.validation import in_file_order

_MOST_STOPPED = 0.75  # the share of companies that may stop early without a warning


@dataclass(frozen=True, slots=True)
class Check:
    """The result of `check`. A file that does not load has only `faults`."""

    name: str
    loads: bool
    faults: Sequence[Problem]
    warnings: Sequence[Problem] = ()
    examples: int = 0
    examples_failed: int = 0
    search: Search | None = None
    failed_examples: Sequence[int] = ()  # their numbers in the file, from 1

    @property
    def examples_passed(self) -> int:
        """How many of the examples give what they expect."""
        return self.examples - self.examples_failed

    @property
    def ok(self) -> bool:
        """Whether nothing is wrong. Warnings do not count."""
        return not self.faults and not (self.search and self.search.counterexample)


def check_rules(given: Rules, companies: int, seed: int) -> Check:
    """Returns the check of a rule set, which is given as its id, its path or itself.

    The search tries this many synthetic companies, and the same ones for the same seed. A file that
    does not load raises nothing: its faults are in the result.
    """
    name = given.id if isinstance(given, RuleSet) else os.fspath(given)
    try:
        rules = load(given)
    except InputError as error:
        return Check(name, loads=False, faults=error.problems)

    faults: list[Problem] = []
    decisions: list[Decision] = []
    failed_examples = []
    for number, example in enumerate(rules.file.examples, 1):
        outcome = run_example(rules, example)
        faults += outcome.problems
        decisions += outcome.decisions
        if outcome.problems:
            failed_examples.append(number)
    warnings = [
        *_unused_names(rules),
        *_missing_citations(rules),
        *_not_reached(rules, decisions),
        *_incomplete_totals(rules),
    ]

    searched = None
    if companies and any(rules.covers(kind) for kind in rules.kinds):
        searched = search(rules, companies, seed)
        if searched.stopped == searched.companies:
            faults.append(_stopped_early(rules, searched))
        elif searched.stopped > _MOST_STOPPED * searched.companies and not searched.counterexample:
            warnings.append(_stopped_early(rules, searched))
    return Check(
        name,
        loads=True,
        faults=faults,
        warnings=in_file_order(warnings),
        examples=len(rules.file.examples),
        examples_failed=len(failed_examples),
        search=searched,
        failed_examples=failed_examples,
    )


def _stopped_early(rules: RuleSet, searched: Search) -> Problem:
    """Says how many companies were not computed to their end, and gives the usual reason."""
    if not searched.years:
        message = "the search could compute no year of any company"
    elif searched.stopped == searched.companies:
        message = "every company of the search stopped early, so the later years were not tested"
    else:
        message = (
            f"{searched.stopped:,} of the {searched.companies:,} companies of the search stopped"
            " early, so little was tested"
        )
    reason = next(iter(searched.not_computed))
    return Problem(message, rules.file.id.place, reason, code="not_computable")


def _is_own(rules: RuleSet, text: Text) -> bool:
    """A file is warned only of its own text. What it inherits is checked where that stands."""
    return text.document is rules.file.id.document


def _unused_names(rules: RuleSet) -> Iterator[Problem]:
    for name in rules.unused():
        if _is_own(rules, name):
            hint = "use it, or remove it"
            yield Problem(f"nothing reads '{name}'", name.place, hint, code="unused_name")


def _incomplete_totals(rules: RuleSet) -> Iterator[Problem]:
    left_out = [kind for kind in rules.kinds if rules.leaves_out_by_default(kind)]
    for formula in rules.totals_over_lines():
        if left_out and _is_own(rules, formula.text):
            message = f"this total leaves out the kinds that are in no class: {listed(left_out, 4)}"
            place = formula.text.place
            yield Problem(message, place, HOW_TO_COUNT_ALL_LINES, code="lines_not_in_total")


def _missing_citations(rules: RuleSet) -> Iterator[Problem]:
    if not rules.file.inherit_sources:
        yield from _inherited_without_citation(rules)
    for name, parameter in rules.file.parameters.items():
        if _is_own(rules, name) and not _parameter_is_cited(parameter):
            message = f"the parameter '{name}' has no citation"
            yield Problem(message, name.place, "add 'cite:'", code="missing_citation")
    for entry, step in zip(rules.file.steps, rules.steps, strict=True):
        if _is_own(rules, entry.id) and not _step_is_cited(step):
            message = f"the step '{step.name}' has no citation"
            yield Problem(message, entry.id.place, "add 'cite:'", code="missing_citation")


def _inherited_without_citation(rules: RuleSet) -> Iterator[Problem]:
    """A file that inherits no sources must cite its own law for all that it inherits."""
    file = rules.file
    names = [name for name, entry in file.parameters.items() if not _parameter_is_cited(entry)]
    for entry, step in zip(file.steps, rules.steps, strict=True):
        if not _step_is_cited(step):
            names.append(entry.id)
    inherited = [name for name in names if not _is_own(rules, name)]
    if inherited:
        message = f"these inherited parameters and steps have no citation: {listed(inherited, 40)}"
        hint = "name each in this file, with a 'cite:'"
        yield Problem(message, file.id.place, hint, code="missing_citation")


def _parameter_is_cited(parameter: model.Parameter) -> bool:
    for timetable in parameter.dated:
        if any(dated.cite for dated in timetable.values()):
            return True
    return bool(parameter.cite)


def _step_is_cited(step: Step) -> bool:
    return bool(step.cite) or all(limit.cite for limit in step.limits)


def _not_reached(rules: RuleSet, decisions: list[Decision]) -> Iterator[Problem]:
    """The steps that post in no example, and the limits that decide no posting."""
    limits_reached: dict[str, set[str]] = {}
    for decision in decisions:
        if decision.amount:
            limits_reached.setdefault(decision.step.name, set()).add(decision.bound)
    for entry, step in zip(rules.file.steps, rules.steps, strict=True):
        if step.name not in limits_reached:
            if any(_is_own(rules, formula.text) for formula in step.formulas()):
                message = f"no example reaches the step '{step.name}'"
                hint = "add one in which it posts"
                yield Problem(message, entry.id.place, hint, code="not_reached")
            continue
        for limit in step.limits:
            text = limit.amount.text
            if limit.name and limit.name not in limits_reached[step.name] and _is_own(rules, text):
                message = f"no example reaches the limit '{limit.name}' of the step '{step.name}'"
                yield Problem(message, text.place, "add one in which it binds", code="not_reached")
