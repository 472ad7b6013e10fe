import pytest

from tests.regenerate import generated_files
from tests.validation import german
from tests.validation.papers import all_tables

pytestmark = pytest.mark.xdist_group("validation")  # they share one computation


def test_each_figure_agrees_or_is_explained():
    assert all(table.rows for table in all_tables())
    wrong = [
        f"{table.source}: {row}"
        for table in all_tables()
        for row in table.rows
        if not (row.agrees or row.is_explained)
    ]
    assert not wrong, "\n".join(wrong)


def test_appendix_e_lies_within_our_paths():
    rows = [row for case in german.simulations()["appendix E, lognormal"].values() for row in case]
    assert len(rows) == 160
    assert sum(row.agrees for row in rows) >= 155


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
