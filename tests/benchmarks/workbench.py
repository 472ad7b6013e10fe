"""From a key in the editor to what the page then shows: python -m tests.benchmarks.workbench"""

import statistics
import tempfile
import time
from pathlib import Path

import regengine
from tests.benchmarks.measure import REGENGINE, measure, verdict
from tests.support import chromium, write_csv
from tests.web.driver import expect, opened, served

ROUNDS = 7
AMENDMENT = """format: 1
id: levy
extends: de-rechversv
steps:
  - id: levy
    after: interest
    cite: An invented reform
    when: year == 2022
    release: {share}% * balanc"""


def seconds_until(bench, key, is_shown):
    """The page is asked again at once, where the library's own waiting would pause."""
    start = time.perf_counter()
    bench.page.keyboard.press(key)
    while not is_shown():
        assert time.perf_counter() - start < 30, "the page does not show it"
        time.sleep(0.01)
    return time.perf_counter() - start


def one_round(bench, table, share):
    """Each round has another text, so nothing can be remembered from the one before."""
    fault, pane = bench.page.locator(".underlined.fault"), bench.pane("Effect")
    bench.rewrite(AMENDMENT.format(share=share))
    bench.shows("Nothing is computed until")

    def has_chart():
        return pane.locator("iframe").count() and bench.result("Effect").locator("svg").count()

    effect = seconds_until(bench, "e", has_chart)
    expect(bench.result("Effect")).to_contain_text(f"{share}% * balance")
    error = seconds_until(bench, "x", fault.count)
    bench.shows("Nothing is computed until")
    run, _ = measure([*REGENGINE, "run", "de-rechversv", table], repeats=1)
    return run, error, effect


def main(folder):
    table = write_csv(folder / "insurer.csv", regengine.example())
    with served(folder) as server, chromium() as browser, opened(browser, server) as bench:
        bench.start_amendment("de-rechversv", "levy.yaml")
        expect(bench.result("Effect")).to_contain_text("the reserve is the same")
        rounds = [one_round(bench, table, share) for share in range(1, ROUNDS + 1)]
    run, error, effect = map(statistics.median, zip(*rounds, strict=True))
    print(f"a cold run: {run:.2f} s")
    print(f"an error: {error:.2f} s, {error / run:.2f} runs; within one: {verdict(error <= run)}")
    is_met = verdict(effect <= 3 * run)
    print(f"the effect: {effect:.2f} s, {effect / run:.2f} runs; within three: {is_met}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
