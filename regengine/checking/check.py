"""Checks a rule file: its form, its examples, its loose ends and its invariants."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from regengine.checking.examples import run_example
from regengine.checking.search import Search, search
from regengine.errors import InputError, Problem
from regengine.ledger.year import Decision
from regengine.rulefile.loader import Rules, load
from regengine.rulefile.ruleset import RuleSet
from regengine.vocabulary import kinds
from regengine.yamlfile.text import Text
from regengine.yamlfile.validation import in_file_order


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

    @property
    def examples_passed(self) -> int:
        """How many of the examples give what they expect."""
        return self.examples - self.examples_failed

    @property
    def ok(self) -> bool:
        """Whether nothing is wrong. Warnings do not count."""
        return not self.faults and not (self.search and self.search.counterexample)


def check_rules(given: Rules, companies: int, seed: int) -> Check:
    name = given.id if isinstance(given, RuleSet) else os.fspath(given)
    try:
        rules = load(given)
    except InputError as error:
        return Check(name, False, error.problems)
    outcomes = [run_example(rules, example) for example in rules.file.examples]
    faults = [problem for problems, _ in outcomes for problem in problems]
    warnings = list(_loose_ends(rules, [each for _, decisions in outcomes for each in decisions]))
    found = (
        search(rules, companies, seed) if companies and any(map(rules.covers, kinds())) else None
    )
    if found and not found.years and not found.counterexample:
        reason = next(iter(found.not_computed), "no account was opened")
        faults.append(
            Problem("the search could compute no year of any company", rules.file.id.place, reason)
        )
    failed = sum(bool(problems) for problems, _ in outcomes)
    return Check(name, True, faults, in_file_order(warnings), len(outcomes), failed, found)


def _loose_ends(rules: RuleSet, decisions: list[Decision]) -> Iterator[Problem]:
    """Only of the file's own text: what it inherits is checked with the file that has it."""
    file = rules.file

    def is_own(text: Text) -> bool:
        return text.document is file.id.document

    for name in filter(is_own, rules.unused()):
        yield Problem(f"nothing reads '{name}'", name.place, "use it, or remove it")
    for name, parameter in file.parameters.items():
        if (
            is_own(name)
            and not parameter.cite
            and not any(d.cite for t in parameter.dated for d in t.values())
        ):
            yield Problem(f"the parameter '{name}' has no citation", name.place, "add 'cite:'")
    posted = [each for each in decisions if each.amount]
    fired, bound = (
        {each.step.name for each in posted},
        {(each.step.name, each.bound) for each in posted},
    )
    for entry, step in zip(file.steps, rules.steps, strict=True):
        if is_own(entry.id) and not (step.cite or all(limit.cite for limit in step.limits)):
            yield Problem(f"the step '{step.name}' has no citation", entry.id.place, "add 'cite:'")
        if step.name not in fired and any(is_own(formula.text) for formula in step.formulas()):
            yield Problem(
                f"no example reaches the step '{step.name}'",
                entry.id.place,
                "add one in which it posts",
            )
            continue
        for limit in step.limits:
            if limit.name and (step.name, limit.name) not in bound and is_own(limit.amount.text):
                message = f"no example reaches the limit '{limit.name}' of the step '{step.name}'"
                yield Problem(message, limit.amount.text.place, "add one in which it binds")
