import math
from dataclasses import replace

import pytest

from regengine.risk import minimum_surplus
from tests.regenerate import generated_files
from tests.validation import finger, german
from tests.validation.papers import all_tables
from tests.validation.rows import BandRow, Reason, RecalculatedRow

pytestmark = pytest.mark.xdist_group("validation")  # they share one computation


def all_rows():
    return [row for table in all_tables() for row in table.rows]


def test_each_figure_agrees_with_the_paper_or_with_a_separate_calculation():
    assert all(table.rows for table in all_tables())
    wrong = [
        f"{table.source}: {row}" for table in all_tables() for row in table.rows if not row.passes
    ]
    assert not wrong, "\n".join(wrong)


def made_wrong(row, direction):
    """The row with an error in our figure that it must detect. `direction` is 1 or -1."""
    if isinstance(row, BandRow):
        # The band moves until the printed figure is just outside it.
        last_end = row.low if direction > 0 else row.high
        error = float(row.printed) + direction * 0.06 - last_end
        return replace(row, ours=row.ours + error, low=row.low + error, high=row.high + error)
    if not isinstance(row, RecalculatedRow):
        error = max(1.01 * row.last_digit, 1e-9)
    elif row.sampling_error:
        error = 0.03 * row.ours
    else:
        error = max(1e-5 * abs(row.ours), 1e-9)
    return replace(row, ours=row.ours + direction * error)


@pytest.mark.parametrize("direction", [1, -1])
def test_every_row_fails_if_our_figure_is_wrong(direction):
    assert [row for row in all_rows() if made_wrong(row, direction).passes] == []


def test_a_row_fails_if_our_figure_follows_a_misprint():
    row = RecalculatedRow("skewness", ".344", 0.344, reason=Reason("A misprint."), separate=0.617)
    assert row.agrees
    assert not row.passes


def test_an_error_in_the_engine_does_not_reach_the_separate_calculation(monkeypatch):
    correct = minimum_surplus.normal_power
    monkeypatch.setattr(minimum_surplus, "normal_power", lambda *given: 1.001 * correct(*given))
    rows = [row for name, row in finger.exhibit_4([1, 2, 5, 10, None]) if name == "deviation"]
    assert len(rows) == 100
    assert [row for row in rows if row.passes] == []


def test_only_two_figures_of_fingers_unlimited_claims_differ_by_more_than_rounding():
    rows = [row for _, row in finger.exhibit_4([None]) if not row.agrees]
    large = [row for row in rows if abs(row.ours / float(row.printed) - 1) >= 0.005]
    assert [row.printed for row in large] == [".344", ".223"]


def test_appendix_b_is_as_close_as_100_simulations_allow():
    for sd, by_years in german.APPENDIX_B.items():
        for years, printed in by_years.items():
            separate, error_of_one_draw = german.separate_error_of_sd(sd, years)
            assert abs(float(printed) - separate) < 3 * error_of_one_draw / math.sqrt(100)


def test_appendix_e_lies_within_our_paths():
    rows = [row for case in german.simulations()["appendix E, lognormal"].values() for row in case]
    assert len(rows) == 160
    assert all(row.agrees for row in rows)


def test_cycles_weaken_the_smoothing():
    plain = german.simulations()["appendix E, lognormal"]
    for case, (_, sd, _, empty) in german.simulations()["appendix F, cyclical"].items():
        assert sd.ours > plain[case][1].ours
        assert empty.ours > plain[case][3].ours


def test_this_page_and_all_else_that_is_generated_is_current():
    stale = [
        path.name
        for path, text in generated_files().items()
        if path.read_text(encoding="utf-8") != text
    ]
    assert stale == [], "run 'make generated'"
