"""Helpers shared by the tests."""

import csv
import io
import os
import shutil
import textwrap
from contextlib import contextmanager
from pathlib import Path

import pytest

import regengine
from regengine.rulefile.loader import load_text, shipped_ids

ROOT = Path(__file__).parent.parent
REFERENCE = Path(os.environ.get("REGENGINE_REFERENCE", ROOT.parent / "shared"))
SHIPPED = shipped_ids()
SCHEDULE_P = ("--scale", "1000", "--assume", "expenses=0.3*earned_premium")

_HEAD = """\
format: 1
id: trial
title: A trial
inputs:
  earned_premium: {unit: money, per: line, description: premium}
  claims: {unit: money, per: line, description: claims}
"""


def reference(name):
    """A file of reference data that is not ours to ship."""
    if not (REFERENCE / name).exists():
        pytest.skip(f"the reference file {name} is absent: set REGENGINE_REFERENCE")
    return REFERENCE / name


def rule_text(body):
    return _HEAD + textwrap.dedent(body).lstrip("\n")


def rule_set(body):
    """A rule set from the part of its file that follows two standard inputs."""
    return load_text(rule_text(body), "trial.yaml")


def rows(text):
    return list(csv.DictReader(io.StringIO(textwrap.dedent(text).strip())))


def write_csv(path, records):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({key: None for row in records for key in row}))
        writer.writeheader()
        writer.writerows(records)
    return path


def closings(run):
    return {(each.segment, each.year): each.closing for each in run.balances}


def refusal_of(job, *arguments, **options):
    with pytest.raises(regengine.InputError) as caught:
        job(*arguments, **options)
    return str(caught.value)


def problem_of(job, *arguments, **options):
    """The first problem of a refusal, with its code, place and option."""
    with pytest.raises(regengine.InputError) as caught:
        job(*arguments, **options)
    return caught.value.problems[0]


def oakes_history(line="fire", first=1964, cost=200_000):
    """Fifteen years with a mean loss ratio of 70% and a standard deviation of 25%."""
    return [
        {
            "line": line,
            "year": first + age,
            "earned_premium": 10**6,
            "claims": claims,
            "expenses": cost,
        }
        for age, claims in enumerate([450_000] * 7 + [950_000] * 7 + [700_000])
    ]


def amendment(base, body):
    return load_text(f"format: 1\nid: mine\nextends: {base}\n{textwrap.dedent(body)}", "mine.yaml")


def chromium_path():
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return next(filter(None, found), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium_path(), args=["--disable-background-networking"]
        )
