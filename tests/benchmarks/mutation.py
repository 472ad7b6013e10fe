"""How many faulty edits of a rule file `check` and `diff --search` catch.

    python -m tests.benchmarks.mutation [ID ...] [--skip-check-search] [--every N] [--all-mutants]

A mutant counts if it loads and changes a balance, a maximum or a finding of some company in a
corpus that neither search sees. `check` catches it if it fails with its defaults. `diff --search`
tells it from its original if it finds a company on which the two differ, with no example in either.
"""

import argparse
import copy
import re
import statistics
import time
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from random import Random
from typing import NamedTuple

import yaml

import regengine
from regengine.api.jobs import COMPANIES
from regengine.formula.parser import parse
from regengine.formula.tree import Call, Node, Operation
from regengine.rulefile.loader import load_text
from tests.histories import company, settings_for
from tests.support import ROOT

REGIMES = ("de-1978", "fr-cgi", "nl-1972", "fi-1953")
CAP = "drop a cap"
SIGN = "flip a sign"
ORDER = "swap two steps"
TERM = "move a term by a year"
FORMULA_SECTIONS = ("values", "accounts", "steps", "inputs")
FORMULA_KEYS = ("is", "maximum", "default", "amount", "add", "release", "move", "set_to", "when")
CORPUS_SIZE = 60
NOT_COUNTED = "those that do not count"
HEADER = (
    "rule set, or type of edit",
    "mutants",
    "`check`: by an example",
    "`check`: by its search",
    "`diff --search`",
    "by a closing balance",
    "median seconds",
    "most seconds",
)


class Mutant(NamedTuple):
    regime: str
    kind: str
    label: str
    text: str


class Verdict(NamedTuple):
    counts: bool
    caught_by_example: bool
    caught_by_search: bool
    difference: str  # what `diff --search` found to differ, if anything
    seconds: float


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
        cases.append((rows, settings_for(regime) | random.choice([{}, one_choice])))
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


def without_examples(text, regime):
    document = yaml.load(text, yaml.BaseLoader)
    document.pop("examples", None)
    return load_text(yaml.safe_dump(document, sort_keys=False), regime)


@cache
def original(regime):
    text = (ROOT / "rulesets" / f"{regime}.yaml").read_text(encoding="utf-8")
    return without_examples(text, regime)


def judge(mutant, options):
    """Returns what catches the mutant, or None if it is left out."""
    try:
        rules = load_text(mutant.text, mutant.regime)
    except regengine.InputError:
        return None
    counts = changes_a_result(rules, mutant.regime)
    if not counts and not options.all_mutants:
        return None
    check = regengine.check(rules, companies=0 if options.skip_check_search else COMPANIES)
    old, new = original(mutant.regime), without_examples(mutant.text, mutant.regime)
    started = time.process_time()
    found = regengine.diff(old, new, search=True, seed=options.seed).search.company
    return Verdict(
        counts=counts,
        caught_by_example=bool(check.examples_failed),
        caught_by_search=bool(check.search and check.search.counterexample),
        difference=found.difference.what if found else "",
        seconds=time.process_time() - started,
    )


def table_row(name, verdicts, options):
    total = len(verdicts)
    by_example = len([each for each in verdicts if each.caught_by_example])
    by_search = len([each for each in verdicts if each.caught_by_search])
    told = len([each for each in verdicts if each.difference])
    by_closing = len([each for each in verdicts if each.difference == "closing balance"])
    seconds = [each.seconds for each in verdicts]
    cells = [name, total, by_example, "not run" if options.skip_check_search else by_search]
    cells += [f"{told} ({told / total:.1%})", by_closing]
    cells += [f"{statistics.median(seconds):.1f}", f"{max(seconds):.1f}"]
    return f"| {' | '.join(map(str, cells))} |"


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("regimes", nargs="*", default=REGIMES, metavar="ID")
    parser.add_argument("--skip-check-search", action="store_true", help="run only its examples")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth mutant")
    parser.add_argument("--all-mutants", action="store_true", help="also those that do not count")
    parser.add_argument("--seed", type=int, default=0, help="the seed of `diff --search`")
    parser.add_argument("--processes", type=int, help="default: one for each core")
    return parser.parse_args()


def main():
    options = parse_options()
    all_mutants = []
    for regime in options.regimes:
        all_mutants += list(mutants(regime))[:: options.every]
    verdicts = defaultdict(list)
    with ProcessPoolExecutor(options.processes) as pool:
        judged = pool.map(partial(judge, options=options), all_mutants, chunksize=4)
        for mutant, verdict in zip(all_mutants, judged, strict=True):
            if verdict is None:
                continue
            if not verdict.counts:
                verdicts[NOT_COUNTED].append(verdict)
                continue
            name = f"{mutant.regime}, {mutant.kind}, {mutant.label}"
            if not (verdict.caught_by_example or verdict.caught_by_search):
                print(f"passed check: {name}", flush=True)
            if not verdict.difference:
                print(f"not told apart: {name}", flush=True)
            for group in (mutant.regime, mutant.kind, "all"):
                verdicts[group].append(verdict)
    print(f"\n{len(all_mutants)} mutants were made.\n")
    print(f"| {' | '.join(HEADER)} |")
    print("| --- " * len(HEADER) + "|")
    for group in (*options.regimes, CAP, SIGN, ORDER, TERM, "all", NOT_COUNTED):
        if verdicts[group]:
            print(table_row(group, verdicts[group], options))


if __name__ == "__main__":
    main()
