"""Time and memory at ten times a market: python -m tests.benchmarks.reading"""

import csv
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import REGENGINE, measure, verdict
from tests.support import REFERENCE, SCHEDULE_P

MARKET = REFERENCE / "data" / "schedule_p_market.csv"
SIZES = (1, 5, 10)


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


if __name__ == "__main__":
    save(sys.argv[1]) if sys.argv[1:] else main()
