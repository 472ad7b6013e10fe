"""`run` from a cold start, and on two whole markets: python -m tests.benchmarks.run"""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import REGENGINE, measure, verdict
from tests.support import REFERENCE, SCHEDULE_P


def main():
    with tempfile.TemporaryDirectory() as folder:
        example = Path(folder) / "insurer.csv"
        measure([*REGENGINE, "example", "-o", example], repeats=1)
        floor, _ = measure(
            [sys.executable, "-c", "import typer, yaml; from pydantic import BaseModel"], 5
        )
        print(f"Python with the libraries alone: {floor:.2f} s")
        for name in ("de-1978", "fr-cgi", "nl-1972", "fi-1953"):
            seconds, _ = measure([*REGENGINE, "run", name, example], 5)
            print(
                f"example, {name}: {seconds:.2f} s, {seconds / floor:.1f} times that; under 1 s:"
                f" {verdict(seconds < 1)}"
            )
    markets = [
        REFERENCE / "data" / name for name in ("schedule_p_market.csv", "usda_crop_by_state.csv")
    ]
    if not all(path.exists() for path in markets):
        print("The market files are absent: set REGENGINE_REFERENCE.")
        return
    seconds, megabytes = measure([*REGENGINE, "run", "de-1978", *markets, *SCHEDULE_P])
    print(
        f"both markets: {seconds:.1f} s, {megabytes:.0f} MB; under 15 s and 500 MB:"
        f" {verdict(seconds < 15 and megabytes < 500)}"
    )


if __name__ == "__main__":
    main()
