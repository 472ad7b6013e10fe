"""Ten times a market, also beside the first release: python -m tests.benchmarks.reading"""

import csv
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import REGENGINE, measure, verdict
from tests.benchmarks.release import RELEASE, python_in, side_by_side, unpack
from tests.support import REFERENCE, SCHEDULE_P

MARKET = REFERENCE / "data" / "schedule_p_market.csv"
SIZES = (1, 5, 10)

# Reads the whole table, and computes only one of its companies.
TIMED_READING = """
import gc, sys, time, regengine
gc.set_threshold(50_000)
rules = regengine.rules("de-1978")
options = {"scale": 1000, "assume": {"expenses": "0.3*earned_premium"}}
start = time.perf_counter()
regengine.run(rules, sys.argv[1], company=sys.argv[2:], **options)
print(time.perf_counter() - start)
"""


def save(folder):
    from tests.data.forms import FILES

    with MARKET.open(encoding="utf-8") as file:
        market = list(csv.DictReader(file))
    for times in SIZES:
        table = [
            {**row, "company": f"{row['company']} {copy}"}
            for copy in range(times)
            for row in market
        ]
        for form in ("German", "xlsx"):
            (Path(folder) / f"{form}{times}").write_bytes(FILES[form](table))


def beside_the_release(folder):
    unpack(RELEASE, folder / "earlier")
    with MARKET.open(encoding="utf-8") as file:
        company = f"{next(csv.DictReader(file))['company']} 0"
    for form in ("German", "xlsx"):
        command = ["-c", TIMED_READING, folder / f"{form}{SIZES[-1]}", company]
        before, after = side_by_side(
            f"reading {form}, {SIZES[-1]} times",
            folder / "earlier",
            lambda checkout, command=command: float(python_in(checkout, *command).stdout),
        )
        print(f"  within 20%: {verdict(after <= 1.2 * before)}")


def main():
    if not MARKET.exists():
        sys.exit("The market file is absent: set REGENGINE_REFERENCE.")
    with tempfile.TemporaryDirectory() as folder:
        measure(
            [sys.executable, "-m", "tests.benchmarks.reading", folder], 1, [0]
        )  # a child starts with our memory
        for form in ("German", "xlsx"):
            costs = [
                measure(
                    [*REGENGINE, "run", "de-1978", Path(folder) / f"{form}{times}", *SCHEDULE_P]
                )
                for times in SIZES
            ]
            for times, (seconds, megabytes) in zip(SIZES, costs, strict=True):
                print(f"{form}, {times} times: {seconds:.1f} s, {megabytes:.0f} MB")
            time, memory = (
                ((ten - five) / 5) / ((five - one) / 4)
                for one, five, ten in zip(*costs, strict=True)
            )
            print(f"a later row against an earlier one: {time:.2f} in time, {memory:.2f} in memory")
            print(f"linear within 30%: {verdict(max(time, memory) < 1.3)}")
        beside_the_release(Path(folder))


if __name__ == "__main__":
    save(sys.argv[1]) if sys.argv[1:] else main()
