"""What the editor of a rule file shows beside its text."""

from dataclasses import replace
from typing import Literal, NamedTuple

from regengine.checking.check import Check
from regengine.comparison.diff import Diff
from regengine.formula.functions import FUNCTIONS
from regengine.render.document import Chart, Document, Row, Section, Table
from regengine.report.check import check_document
from regengine.report.diff import diff_document
from regengine.report.rules import in_sentences
from regengine.rulefile.ruleset import Account, Clause, Input, NamedValue, Parameter, RuleSet

_BUILT_IN = {
    "year": "The year that is being closed.",
    "kind": "The kind of the line.",
    "class": "The class of the line.",
    "lines": "All lines, as in sum(x over lines).",
    "lines_of_class": "The lines of this class, as in sum(x over lines_of_class).",
    "classes": "All classes, as in sum(x over classes).",
}


class NameShown(NamedTuple):
    """A name that a rule file can use. `what` is its part of the file, such as 'parameter'."""

    name: str
    what: str
    unit: str = ""
    cite: str = ""
    description: str = ""
    definition: str = ""


def names_shown(rules: RuleSet | None) -> list[NameShown]:
    """Returns the names of a rule set, and then those of the language."""
    names = []
    if rules:
        shown = in_sentences(rules)
        steps = {step.name: step for step in rules.steps}
        for what, clauses, sentences in (
            ("parameter", rules.parameters, shown.parameters),
            ("value", rules.values, shown.values),
            ("input", rules.inputs, shown.inputs),
            ("window", rules.windows, shown.windows),
            ("account", rules.accounts, shown.accounts),
            ("step", steps, shown.steps),
            ("kind", rules.own_kinds, shown.kinds),
            ("class", rules.classes, shown.classes),
        ):
            for clause, sentence in zip(clauses.values(), sentences, strict=False):
                names.append(_name_shown(rules, what, clause, sentence))
    for name, function in FUNCTIONS.items():
        names.append(NameShown(name, "function", "", "", function.help, function.signature))
    return names + [NameShown(name, "word", description=text) for name, text in _BUILT_IN.items()]


def _name_shown(rules: RuleSet, what: str, clause: Clause, sentence: str) -> NameShown:
    unit = ""
    if isinstance(clause, Parameter | NamedValue | Account):
        unit = str(clause.unit)
    elif isinstance(clause, Input):
        unit = str(clause.column.unit)
    definition = sentence.removesuffix(f" [{clause.cite}]").removesuffix(f": {clause.description}")
    description = clause.description or rules.label(clause.name)
    texts = (clause.name, what, unit, clause.cite, description, definition)
    return NameShown(*map(str, texts))


def edit_document(rules: RuleSet, check: Check, diff: Diff) -> Document:
    """Returns the effect of an edit: a chart of the reserve, the changes and the examples."""
    document = diff_document(diff)
    changes, *effects = [each for each in document.sections if not each.is_detail]
    charted = [each for each in effects if not each.is_folded][:1]

    def reserve_chart() -> list[Chart]:
        return [section.charts()[0] for section in charted]

    tone: Literal["", "good", "open", "bad"] = "bad" if check.examples_failed else document.tone
    return replace(
        document,
        conclusion=[*document.conclusion, _examples_in_words(check)],
        tone=tone,
        sections=[
            Section("", charts=reserve_chart),
            changes,
            Section("Examples", [_examples(rules, check)]),
            *(replace(each, charts=tuple, is_folded=True) for each in effects),
        ],
    )


def _examples_in_words(check: Check) -> str:
    if not check.examples:
        return "The file has no examples of its own."
    return f"Examples: {check.examples_passed} of {check.examples} pass."


def _examples(rules: RuleSet, check: Check) -> Table:
    rows: list[Row] = []
    for number, example in enumerate(rules.file.examples, 1):
        rows.append(["FAILS" if number in check.failed_examples else "passes", example.title])
    return Table(["result", "example"], rows, flagged=[each - 1 for each in check.failed_examples])


def searches_document(
    check: Check, diff: Diff, given_as: tuple[str, str], saved_as: str
) -> Document:
    """Returns both searches: for a company that breaks the file, and for one that shows the edit.

    The first is saved under the name `saved_as` if it is found, and otherwise the second.
    """
    has_breach = bool(check.search and check.search.counterexample)
    of_check = check_document([check], saved_as if has_breach else None)
    of_diff = diff_document(diff, given_as, None if has_breach else saved_as)
    (verdict,) = of_check.sections
    _, *found = of_diff.sections
    return replace(
        of_diff,
        conclusion=[*of_diff.conclusion, f"The check of {verdict.title}."],
        tone=of_diff.tone if check.ok else "bad",
        sections=[*found, verdict] if check.ok else [verdict, *found],
        problems=of_check.problems,
    )
