"""How many faulty edits of a rule file `check` catches: python -m tests.benchmarks.mutation

A mutant counts if it loads and changes a balance, a maximum or a finding of some company in a
corpus that `check` does not see. It is caught if `check`, with its defaults, fails.
COMPANIES=0 skips the search, which is the quick way to see which examples are missing.
"""

import copy
import os
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from random import Random

import yaml

import regengine
from regengine.api.jobs import COMPANIES
from regengine.formula.parser import parse
from regengine.formula.tree import Call, Node, Operation
from regengine.rulefile.loader import load_text
from tests.histories import company
from tests.support import ROOT

REGIMES = ("de-1978", "fr-cgi", "nl-1972", "fi-1953")
CAP, SIGN, ORDER, TERM = "drop a cap", "flip a sign", "swap two steps", "move a term by a year"
AMOUNTS = ("is", "maximum", "default", "amount", "add", "release", "move", "set_to", "when")


def nodes(tree):
    yield tree
    for name in tree.__slots__:
        value = getattr(tree, name)
        for inner in value if isinstance(value, tuple) else [value]:
            if isinstance(inner, Node):
                yield from nodes(inner)


def formula_edits(text):
    for node in nodes(parse(text)):
        if isinstance(node, Call) and node.function in ("min", "max") and not node.over:
            for kept in node.arguments:
                yield CAP, f"{text[: node.start]}({text[kept.start : kept.end]}){text[node.end :]}"
        elif isinstance(node, Operation) and node.operator == "negate":
            yield SIGN, text[: node.start] + text[node.start + 1 :]
        elif isinstance(node, Operation) and node.operator in "+-":
            at = text.index(node.operator, node.operands[0].end)
            yield SIGN, text[:at] + {"+": "-", "-": "+"}[node.operator] + text[at + 1 :]


def entries(tree, path=()):
    for key, value in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield (*path, key), value
        if not isinstance(value, str):
            yield from entries(value, (*path, key))


def edits(document):
    """Each as its kind, the path of an entry, and what stands there instead."""
    for path, value in entries(document):
        section, key = path[0], path[-1]
        if (
            section in ("values", "accounts", "steps", "inputs")
            and key in AMOUNTS
            and isinstance(value, str)
        ):
            yield from ((kind, path, text) for kind, text in formula_edits(value))
        elif str(key).endswith("_least_of"):
            yield from ((CAP, path, [each for each in value if each is not cap]) for cap in value)
        elif section == "windows" and len(path) == 2:
            yield (
                TERM,
                path,
                {**value, "includes_this_year": "no" if "includes_this_year" in value else "yes"},
            )
        elif section == "parameters" and key == "from":
            for year in list(value)[1:]:
                for step in (-1, 1):
                    yield (
                        TERM,
                        path,
                        {str(int(y) + step * (y == year)): each for y, each in value.items()},
                    )
        elif isinstance(value, str) and value.isdigit() and "range" not in path:
            is_years = section == "parameters" and document[section][path[1]].get("unit") in (
                "count",
                "year",
            )
            if is_years or section in ("windows", "classes"):
                yield from ((TERM, path, str(int(value) + step)) for step in (-1, 1))
    steps = document["steps"]
    for index, step in enumerate(steps):
        if re.match("(.*_)?above_", step["id"]):
            yield CAP, ("steps",), steps[:index] + steps[index + 1 :]
        for other in range(index + 1, len(steps)):
            swapped = list(steps)
            swapped[index], swapped[other] = steps[other], step
            yield ORDER, ("steps",), swapped


def mutants(name):
    document = yaml.load(
        (ROOT / "rulesets" / f"{name}.yaml").read_text(encoding="utf-8"), yaml.BaseLoader
    )
    for kind, path, new in edits(document):
        parent = mutant = copy.deepcopy(document)
        for key in path[:-1]:
            parent = parent[key]
        parent[path[-1]] = new
        label = " ".join(step["id"] for step in new) if path == ("steps",) else str(new)
        yield (
            name,
            kind,
            f"{'.'.join(map(str, path))}: {label}",
            yaml.safe_dump(mutant, sort_keys=False),
        )


@cache
def corpus(name):
    """Sixty companies, each under the file's defaults or with one choice changed."""
    rules, random = regengine.rules(name), Random(name)
    choices = [{p.name: word} for p in rules.parameters.values() for word in p.unit.words[1:]]
    return [
        (company(name, random), random.choice([{}, random.choice(choices or [{}])]))
        for _ in range(60)
    ]


def outcome(rules, rows, settings):
    run = regengine.run(rules, rows, set=settings)
    return [(b.year, b.account, b.segment, b.closing, b.maximum) for b in run.balances], len(
        run.findings
    )


@cache
def expected(name):
    return [outcome(name, *case) for case in corpus(name)]


def judge(mutant):
    """Whether the examples catch it and whether the search does; None if it does not count."""
    name, _, _, text = mutant
    try:
        rules = load_text(text, name)
    except regengine.InputError:
        return None
    if all(
        outcome(rules, *case) == same
        for case, same in zip(corpus(name), expected(name), strict=True)
    ):
        return None
    check = regengine.check(rules, companies=int(os.environ.get("COMPANIES", COMPANIES)))
    return bool(check.examples_failed), bool(check.search and check.search.counterexample)


def main():
    every = [mutant for name in REGIMES for mutant in mutants(name)]
    counts = Counter()
    with ProcessPoolExecutor() as pool:
        for (name, kind, label, _), verdict in zip(
            every, pool.map(judge, every, chunksize=4), strict=True
        ):
            if verdict and not any(verdict):
                print(f"survived: {name}, {kind}, {label}", flush=True)
            for group in (name, kind, "all") if verdict else ():
                for column, hit in enumerate((True, any(verdict), *verdict)):
                    counts[group, column] += hit
    print(f"\n{len(every)} mutants were made.\n")
    print(
        "| mutants | change a result | caught | by an example | by the search |\n"
        + "| --- " * 5
        + "|"
    )
    for group in (*REGIMES, CAP, SIGN, ORDER, TERM, "all"):
        total, caught, examples, search = (counts[group, column] for column in range(4))
        print(f"| {group} | {total} | {caught} ({caught / total:.0%}) | {examples} | {search} |")


if __name__ == "__main__":
    main()
