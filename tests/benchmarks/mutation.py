"""How many faulty edits of a rule file `check` catches: python -m tests.benchmarks.mutation

A mutant counts if it loads and changes a balance, a maximum or a finding of some company in a
corpus that `check` does not see. It is caught if `check`, with its defaults, fails.
COMPANIES=0 skips the search, which is the quick way to see which examples are missing.
"""

import copy
import os
import re
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from random import Random
from typing import NamedTuple

import yaml

import regengine
from regengine.api.jobs import COMPANIES
from regengine.formula.parser import parse
from regengine.formula.tree import Call, Node, Operation
from regengine.rulefile.loader import load_text
from tests.histories import company
from tests.support import ROOT

REGIMES = ("de-1978", "fr-cgi", "nl-1972", "fi-1953")
CAP = "drop a cap"
SIGN = "flip a sign"
ORDER = "swap two steps"
TERM = "move a term by a year"
FORMULA_SECTIONS = ("values", "accounts", "steps", "inputs")
FORMULA_KEYS = ("is", "maximum", "default", "amount", "add", "release", "move", "set_to", "when")
CORPUS_SIZE = 60


class Mutant(NamedTuple):
    regime: str
    kind: str
    label: str
    text: str


class Verdict(NamedTuple):
    caught_by_example: bool
    caught_by_search: bool


def nodes(tree):
    """Yields a formula's tree, and every node within it."""
    yield tree
    for name in tree.__slots__:
        value = getattr(tree, name)
        members = value if isinstance(value, tuple) else [value]
        for member in members:
            if isinstance(member, Node):
                yield from nodes(member)


def formula_edits(text):
    """Yields the kind and the new text of each edit of one formula."""
    for node in nodes(parse(text)):
        if isinstance(node, Call) and node.function in ("min", "max") and not node.over:
            for kept in node.arguments:
                yield CAP, f"{text[: node.start]}({text[kept.start : kept.end]}){text[node.end :]}"
        elif isinstance(node, Operation) and node.operator == "negate":
            yield SIGN, text[: node.start] + text[node.start + 1 :]
        elif isinstance(node, Operation) and node.operator in ("+", "-"):
            position = text.index(node.operator, node.operands[0].end)
            opposite = "-" if node.operator == "+" else "+"
            yield SIGN, text[:position] + opposite + text[position + 1 :]


def entries(tree, path=()):
    """Yields the path and the value of every entry of a document, at any depth."""
    members = tree.items() if isinstance(tree, dict) else enumerate(tree)
    for key, value in members:
        yield (*path, key), value
        if not isinstance(value, str):
            yield from entries(value, (*path, key))


def is_in_years(document, path):
    """Whether the whole number at this path is a year, or a number of years."""
    if "range" in path:
        return False
    if path[0] == "parameters":
        return document["parameters"][path[1]].get("unit") in ("count", "year")
    return path[0] in ("windows", "classes")


def with_one_date_moved(timetable):
    for moved in list(timetable)[1:]:
        for shift in (-1, 1):
            new_year = str(int(moved) + shift)
            yield {new_year if year == moved else year: value for year, value in timetable.items()}


def entry_edits(document, path, value):
    """Yields the kind and the new value of each edit of one entry."""
    section = path[0]
    key = path[-1]
    if section in FORMULA_SECTIONS and key in FORMULA_KEYS and isinstance(value, str):
        yield from formula_edits(value)
    elif str(key).endswith("_least_of"):
        for dropped in value:
            yield CAP, [limit for limit in value if limit is not dropped]
    elif section == "windows" and len(path) == 2:
        opposite = "no" if "includes_this_year" in value else "yes"
        yield TERM, {**value, "includes_this_year": opposite}
    elif section == "parameters" and key == "from":
        for timetable in with_one_date_moved(value):
            yield TERM, timetable
    elif isinstance(value, str) and value.isdigit() and is_in_years(document, path):
        yield TERM, str(int(value) - 1)
        yield TERM, str(int(value) + 1)


def step_edits(steps):
    """Yields the kind and the new list of each edit that drops a step or swaps two."""
    for index, step in enumerate(steps):
        if re.match("(.*_)?above_", step["id"]):
            yield CAP, steps[:index] + steps[index + 1 :]
        for other in range(index + 1, len(steps)):
            swapped = list(steps)
            swapped[index], swapped[other] = steps[other], step
            yield ORDER, swapped


def mutants(regime):
    text = (ROOT / "rulesets" / f"{regime}.yaml").read_text(encoding="utf-8")
    document = yaml.load(text, yaml.BaseLoader)
    for path, value in entries(document):
        for kind, new in entry_edits(document, path, value):
            label = f"{'.'.join(map(str, path))}: {new}"
            yield Mutant(regime, kind, label, text_with(document, path, new))
    for kind, steps in step_edits(document["steps"]):
        label = "steps: " + " ".join(step["id"] for step in steps)
        yield Mutant(regime, kind, label, text_with(document, ["steps"], steps))


def text_with(document, path, new):
    """Returns the text of the document with another value at this path."""
    changed = copy.deepcopy(document)
    parent = changed
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = new
    return yaml.safe_dump(changed, sort_keys=False)


@cache
def corpus(regime):
    """Returns companies with their settings: the file's defaults, or one choice changed."""
    choices = []
    for parameter in regengine.rules(regime).parameters.values():
        choices += [{parameter.name: word} for word in parameter.unit.words[1:]]
    random = Random(regime)
    cases = []
    for _ in range(CORPUS_SIZE):
        rows = company(regime, random)
        one_choice = random.choice(choices or [{}])
        cases.append((rows, random.choice([{}, one_choice])))
    return cases


def outcome(rules, rows, settings):
    run = regengine.run(rules, rows, set=settings)
    balances = [
        (balance.year, balance.account, balance.segment, balance.closing, balance.maximum)
        for balance in run.balances
    ]
    return balances, len(run.findings)


@cache
def original_outcomes(regime):
    return [outcome(regime, rows, settings) for rows, settings in corpus(regime)]


def changes_a_result(rules, regime):
    for (rows, settings), original in zip(corpus(regime), original_outcomes(regime), strict=True):
        if outcome(rules, rows, settings) != original:
            return True
    return False


def judge(mutant):
    """Returns what catches the mutant, or None if it does not count."""
    try:
        rules = load_text(mutant.text, mutant.regime)
    except regengine.InputError:
        return None
    if not changes_a_result(rules, mutant.regime):
        return None
    check = regengine.check(rules, companies=int(os.environ.get("COMPANIES", COMPANIES)))
    return Verdict(
        caught_by_example=bool(check.examples_failed),
        caught_by_search=bool(check.search and check.search.counterexample),
    )


def table_row(name, verdicts):
    total = len(verdicts)
    caught = len([verdict for verdict in verdicts if any(verdict)])
    by_example = len([verdict for verdict in verdicts if verdict.caught_by_example])
    by_search = len([verdict for verdict in verdicts if verdict.caught_by_search])
    return f"| {name} | {total} | {caught} ({caught / total:.0%}) | {by_example} | {by_search} |"


def main():
    all_mutants = []
    for regime in REGIMES:
        all_mutants += mutants(regime)
    verdicts = defaultdict(list)
    with ProcessPoolExecutor() as pool:
        judged = pool.map(judge, all_mutants, chunksize=4)
        for mutant, verdict in zip(all_mutants, judged, strict=True):
            if verdict is None:
                continue
            if not any(verdict):
                print(f"survived: {mutant.regime}, {mutant.kind}, {mutant.label}", flush=True)
            for group in (mutant.regime, mutant.kind, "all"):
                verdicts[group].append(verdict)
    print(f"\n{len(all_mutants)} mutants were made.\n")
    print("| mutants | change a result | caught | by an example | by the search |")
    print("| --- | --- | --- | --- | --- |")
    for group in (*REGIMES, CAP, SIGN, ORDER, TERM, "all"):
        print(table_row(group, verdicts[group]))


if __name__ == "__main__":
    main()
