"""The speed of an audit, and its growth: python -m tests.benchmarks.audit [REV]

The books show closing balances only, so their first year is an opening with no layers or memos.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import regengine
from tests.benchmarks.measure import verdict
from tests.benchmarks.release import RELEASE, python_in, unpack
from tests.support import ROOT, write_csv

RULE_SETS = ("de-rechversv", "fr-cgi", "nl-1972", "fi-1953")
ROUNDS = 3
YEARS = 40
EARLIER_YEARS = 10  # what the example company has before its last 40 years
COMPANY_COUNTS = (1, 4, 8)
YEAR_COUNTS = (40, 80, 160)
# Linear growth gives a ratio of 1. Quadratic growth gives 2 or more, at these sizes.
HIGHEST_RATIO = 1.4

# The engine imports its parts on first use, so an audit of one year comes before the timed one.
TIMED_AUDIT = """
import sys, time, regengine
name, table, books, first_checked_year = sys.argv[1:]
rules = regengine.rules(name)
regengine.audit(rules, table, booked=books, to_year=int(first_checked_year))
start = time.perf_counter()
audit = regengine.audit(rules, table, booked=books)
seconds = time.perf_counter() - start
if not audit.checked or audit.not_checked:
    sys.exit(f"Some years were not checked under {name}.")
print(seconds)
"""


def tiled_history(length):
    """Returns the example company's rows, with its years repeated until there are `length`."""
    rows = regengine.example()
    years = sorted({int(row["year"]) for row in rows})
    tiled = []
    for shift in range(0, length, len(years)):
        for row in rows:
            year = int(row["year"]) + shift
            if year < years[0] + length:
                tiled.append(row | {"year": year})
    return tiled


def write_case(folder, name, companies=1, years=YEARS):
    """Writes a table and its lawful books. Returns the arguments of the timed audit."""
    history = tiled_history(EARLIER_YEARS + years)
    first_booked_year = history[0]["year"] + EARLIER_YEARS
    books = [
        {key: getattr(each, key) for key in ("year", "account", "segment", "closing")}
        for each in regengine.run(name, history).balances
        if each.year >= first_booked_year
    ]
    paths = []
    for what, rows in (("table", history), ("books", books)):
        copies = [
            row | {"company": f"Company {number}"} for number in range(companies) for row in rows
        ]
        paths.append(write_csv(folder / f"{name}-{companies}-{years}-{what}.csv", copies))
    return [name, *paths, first_booked_year + 1]


def seconds_of_audit(checkout, case):
    done = python_in(checkout, "-c", TIMED_AUDIT, *case)
    if done.returncode:
        sys.exit(done.stderr)
    return float(done.stdout)


def median_seconds(audits):
    """Times pairs of a checkout and a case in turns, so that a busy machine slows all alike."""
    rounds = [[seconds_of_audit(*each) for each in audits] for _ in range(ROUNDS)]
    return [statistics.median(seconds) for seconds in zip(*rounds, strict=True)]


def compare_speed(earlier, case):
    before, after = median_seconds([(earlier, case), (ROOT, case)])
    print(f"  {YEARS} years: {before:.3f} s before, {after:.3f} s now")
    print(f"    no longer than before: {verdict(after <= before)}")


def report_growth(what, sizes, cases):
    seconds = median_seconds([(ROOT, case) for case in cases])
    times = ", ".join(f"{size}: {each:.3f} s" for size, each in zip(sizes, seconds, strict=True))
    print(f"  {what} {times}")
    first_cost = (seconds[1] - seconds[0]) / (sizes[1] - sizes[0])
    second_cost = (seconds[2] - seconds[1]) / (sizes[2] - sizes[1])
    if min(first_cost, second_cost) <= 0:
        print("    The times vary too much to judge. Try again on an idle machine.")
        return
    ratio = second_cost / first_cost
    print(f"    cost of one more, from {sizes[1]} on, relative to below that: {ratio:.2f}")
    print(f"    linear, with a ratio up to {HIGHEST_RATIO}: {verdict(ratio <= HIGHEST_RATIO)}")


def main(revision=RELEASE):
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        unpack(revision, folder / "earlier")
        for name in RULE_SETS:
            print(name)
            compare_speed(folder / "earlier", write_case(folder, name))
            cases = [write_case(folder, name, companies=count) for count in COMPANY_COUNTS]
            report_growth("companies", COMPANY_COUNTS, cases)
            cases = [write_case(folder, name, years=count) for count in YEAR_COUNTS]
            report_growth("years", YEAR_COUNTS, cases)


if __name__ == "__main__":
    main(*sys.argv[1:])
