"""An audit of a real market. Its figures are not ours to ship, so the test skips without them."""

import json
import random
from decimal import Decimal
from pathlib import Path

from tests.support import SCHEDULE_P, reference, rows, write_csv


def test_twenty_errors_planted_in_a_market_are_found_and_nothing_else(cli, monkeypatch):
    market = reference("data/schedule_p_market.csv")
    books = rows(cli("run", "de-1978", market, *SCHEDULE_P, "--format", "csv").out)
    generator = random.Random(20)
    planted = generator.sample(
        [row for row in books if row["year"] > "2003" and float(row["closing"]) > 10**5], 20
    )
    for row in planted:
        row["closing"] = str(
            Decimal(row["closing"]) + generator.choice([-1, 1]) * generator.randint(10, 50_000)
        )
    write_csv(Path("books.csv"), books)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    done = cli("audit", "de-1978", market, *SCHEDULE_P, "--booked", "books.csv", "--format", "json")
    found = {
        (each["company"], each["segment"], each["year"])
        for each in json.loads(done.out)["findings"]
    }
    errors = {(row["company"], row["segment"], int(row["year"])) for row in planted}
    assert errors <= found <= errors | {(company, line, year + 1) for company, line, year in errors}
    assert (done.status, "Auditing companies" in done.err) == (1, True)
