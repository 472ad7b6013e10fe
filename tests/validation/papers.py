from functools import cache

from tests.validation import finger, finnish, german, halmstad, hmrc, margins, oakes


@cache
def all_tables():
    papers = (oakes, hmrc, finnish, margins, finger, halmstad, german)
    return [table for paper in papers for table in paper.tables()]
