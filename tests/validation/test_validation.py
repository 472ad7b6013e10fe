import pytest

from tests.validation import german, halmstad
from tests.validation.rows import is_near

PAPERS = (halmstad, german)


@pytest.mark.parametrize("paper", PAPERS, ids=lambda each: each.__name__)
def test_each_figure_agrees_or_is_explained(paper):
    for table in paper.tables():
        assert table.rows
        wrong = [
            row
            for row in table.rows
            if not (row.agrees or (row.reason and is_near(row.ours, row.separate, row.within)))
        ]
        assert not wrong, "\n".join(map(str, [table.source, *wrong]))


def test_appendix_e_lies_within_our_paths():
    ranges = [
        each for row in german.simulations()["appendix E, lognormal"].values() for each in row
    ]
    assert len(ranges) == 160
    assert sum(each.is_inside for each in ranges) >= 155


def test_cycles_weaken_the_smoothing():
    plain = german.simulations()["appendix E, lognormal"]
    for case, (_, sd, _, empty) in german.simulations()["appendix F, cyclical"].items():
        assert sd.median > plain[case][1].median
        assert empty.median > plain[case][3].median
