"""This checkout beside an earlier commit: python -m tests.benchmarks.release [figures|speed] [REV]

`figures` runs every rule set on the reference tables under both, and compares the CSV and JSON.
`speed` lets the two take turns, so that a busy machine slows both alike.
"""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import regengine
from tests.benchmarks.measure import verdict
from tests.support import REFERENCE, ROOT, write_csv

RELEASE = "65ac6ee"
COMPANIES, ROUNDS = 25, 7

# What the real tables lack, so that every rule set computes something on them.
STAND_INS = [
    f"--assume={text}"
    for text in (
        "expenses=0.3*earned_premium",
        "commissions=0.2*earned_premium",
        "free_equity=0.4*sum(earned_premium over lines)",
        "free_capital=0.5*sum(earned_premium over lines)",
        "fluctuation_constant=0.4",
        "claim_count=1000",
        "claim_moment_2=1e8",
        "claim_moment_3=1e13",
        "retention=200000",
    )
]
TABLES = {
    "cases/companies.csv": [],
    "data/schedule_p_island.csv": ["--scale=1000", "--kind=comauto=credit", *STAND_INS],
    "data/schedule_p_market.csv": ["--scale=1000", "--kind=comauto=hail", *STAND_INS],
    "data/usda_crop_by_state.csv": STAND_INS,
    "data/swiss_re_statement.csv": [],
    "data/hannover_re_statements.xlsx": [],
}
PROSE = ("notices", "assumptions", "reason", "message")

TIMED_RUN = """
import sys, time, regengine
rules = regengine.rules("de-rechversv")
start = time.perf_counter()
result = regengine.run(rules, sys.argv[1])
print(time.perf_counter() - start)
"""


def unpack(revision, folder):
    archive = subprocess.run(
        ["git", "archive", revision], cwd=ROOT, capture_output=True, check=True
    ).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "regengine"], check=True)


def python_in(checkout, *arguments):
    """Python finds the package in its working folder first, so this chooses the version."""
    return subprocess.run(
        [sys.executable, *map(str, arguments)], cwd=checkout, capture_output=True, text=True
    )


def without_prose(value):
    if isinstance(value, dict):
        return {key: without_prose(each) for key, each in value.items() if key not in PROSE}
    if isinstance(value, list):
        return [without_prose(each) for each in value]
    return value


def with_earlier_keys(now, before):
    """A later version may add keys to its JSON."""
    if isinstance(now, dict) and isinstance(before, dict):
        return {key: with_earlier_keys(now.get(key), before[key]) for key in before}
    if (
        isinstance(now, list | tuple)
        and isinstance(before, list | tuple)
        and len(now) == len(before)
    ):
        return type(now)(map(with_earlier_keys, now, before))
    return now


def figures_of(checkout, arguments):
    done = python_in(checkout, "-m", "regengine", *arguments)
    if done.stdout.startswith("{"):
        return done.returncode, without_prose(json.loads(done.stdout))
    return done.returncode, done.stdout


def compare_figures(earlier):
    rule_sets = sorted(path.stem for path in (earlier / "rulesets").glob("*.yaml"))
    commands = [
        ["run", name, (REFERENCE / table).resolve(), *options, "--format", form]
        for table, options in TABLES.items()
        for name in rule_sets
        for form in ("csv", "json")
    ]

    def compared(command):
        before, after = figures_of(earlier, command), figures_of(ROOT, command)
        after = with_earlier_keys(after, before)
        if before != after:
            print("DIFFERS:", *command[:3], command[-1])
        return before == after, before[0] == 2

    with ThreadPoolExecutor(os.cpu_count()) as threads:
        outcomes = list(threads.map(compared, commands))
    same = sum(is_same for is_same, _ in outcomes)
    refused = sum(is_refused for _, is_refused in outcomes)
    print(f"{same} of {len(commands)} commands agree. {refused} were refused in the earlier one.")
    return same == len(commands)


def seconds_of_command(checkout, *arguments):
    start = time.perf_counter()
    done = python_in(checkout, "-m", "regengine", *arguments)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(done.stderr)
    return time.perf_counter() - start


def side_by_side(what, earlier, measure):
    rounds = [(measure(earlier), measure(ROOT)) for _ in range(ROUNDS)]
    before = statistics.median(pair[0] for pair in rounds)
    after = statistics.median(pair[1] for pair in rounds)
    print(f"{what}: {before:.2f} s before, {after:.2f} s now, {before / after:.2f} times as fast")
    return before, after


def compare_speed(earlier, folder):
    rows = regengine.example()
    one = write_csv(folder / "one.csv", rows)
    many = write_csv(
        folder / "many.csv",
        [row | {"company": f"Company {number}"} for number in range(COMPANIES) for row in rows],
    )
    before, after = side_by_side(
        f"regengine.run, de-rechversv, {COMPANIES} companies",
        earlier,
        lambda checkout: float(python_in(checkout, "-c", TIMED_RUN, many).stdout),
    )
    print(f"  at least twice as fast: {verdict(before >= 2 * after)}")
    side_by_side(
        "the same as a whole command, with its start and its table",
        earlier,
        lambda checkout: seconds_of_command(checkout, "run", "de-rechversv", many),
    )
    _, after = side_by_side(
        "a cold run of the example company",
        earlier,
        lambda checkout: seconds_of_command(checkout, "run", "de-rechversv", one),
    )
    print(f"  under 1 s: {verdict(after < 1)}")
    simulation = ["simulate", "de-1978", "--mean", "70%", "--sd", "15%", "--paths", 1_000_000]
    before, after = side_by_side(
        "simulate, a million paths",
        earlier,
        lambda checkout: seconds_of_command(checkout, *simulation),
    )
    print(f"  within 10%: {verdict(after <= 1.1 * before)}")


def main(what="speed", revision=RELEASE):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        unpack(revision, folder / "earlier")
        if what == "speed":
            compare_speed(folder / "earlier", folder)
        elif not (REFERENCE / "cases").exists():
            sys.exit("The reference tables are absent: set REGENGINE_REFERENCE.")
        elif not compare_figures(folder / "earlier"):
            sys.exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
