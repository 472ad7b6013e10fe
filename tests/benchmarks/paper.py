"""The time and memory of a working paper: python -m tests.benchmarks.paper"""

import statistics
import tempfile
from pathlib import Path

import regengine
from tests.benchmarks.measure import REGENGINE, measure, verdict
from tests.support import write_csv

RULE_SETS = ("de-rechversv", "at-swrv", "fr-cgi", "nl-1972")
ROUNDS = 5
MOST_RUNS, MOST_SECONDS, MOST_MEGABYTES = 2, 10, 300


def main(folder):
    table, state, paper = folder / "insurer.csv", folder / "2024.json", folder / "paper.xlsx"
    write_csv(table, regengine.example())
    print("| rule set | a cold `run` | a paper of one year | times as long | a paper of 50 years |")
    print("| --- | --- | --- | --- | --- |")
    for name in RULE_SETS:
        regengine.run(name, table, to_year=2024).closing.save(state)
        commands = [
            [*REGENGINE, "run", name, table],
            [*REGENGINE, "close", name, table, "--opening", state, "-o", paper],
        ]
        turns = [[measure(each, repeats=1)[0] for each in commands] for _ in range(ROUNDS)]
        run, one_year = (statistics.median(times) for times in zip(*turns, strict=True))
        seconds, megabytes = measure([*REGENGINE, "run", name, table, "--formulas", "-o", paper])
        is_within = seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
        print(
            f"| `{name}` | {run:.2f} s | {one_year:.2f} s"
            f" | {one_year / run:.2f} ({verdict(one_year < MOST_RUNS * run)})"
            f" | {seconds:.1f} s, {megabytes:.0f} MB ({verdict(is_within)}) |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
