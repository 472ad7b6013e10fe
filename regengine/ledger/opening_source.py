"""Tells a closing state from a table of balances, however either is given."""

import os
from collections.abc import Sequence

from regengine.data.balances import BookedBalance
from regengine.data.sources import Sheet, Source, file_content, grids_in, read_sheets
from regengine.data.table import Table
from regengine.errors import refusal
from regengine.files import decode
from regengine.ledger.state import STATE_FORMAT, ClosingState
from regengine.messages import Message, mention
from regengine.options.model import RunOptions

OpeningSource = Source | ClosingState | Table

# Byte order marks, the zero bytes of UTF-16, and white space.
_BEFORE_JSON = b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n"


def content_of(
    given: OpeningSource, options: RunOptions
) -> tuple[ClosingState | Sequence[Sheet], str]:
    """Returns the closing state or the sheets that were given, and the name of their source."""
    if isinstance(given, ClosingState):
        return _unscaled(given, options), "the closing state"
    if isinstance(getattr(given, "closing", None), ClosingState):
        hint = "give its attribute 'closing'"
        raise refusal("this is a whole run", mention("opening"), hint, code="bad_option")
    if not isinstance(given, str | os.PathLike):
        sheets = read_sheets(given, options.encoding)
        return sheets, sheets[0].source
    content, source = file_content(given)
    if content.lstrip(_BEFORE_JSON).startswith(b"{"):
        text, _ = decode(content, source)
        return _unscaled(STATE_FORMAT.read(text, source), options), source
    return grids_in(content, source, options.encoding), source


def _unscaled(state: ClosingState, options: RunOptions) -> ClosingState:
    if options.opening_scale not in (None, 1):
        message = "a closing state is always in whole units"
        raise refusal(message, mention("opening_scale"), "leave it out", code="conflicting_options")
    return state


def year_closed_by(row: BookedBalance, first_year: int | None) -> int:
    """Returns the row's year, or else the year before the first one to compute."""
    if row.year is not None:
        return row.year
    if first_year is not None:
        return first_year - 1
    hint = Message(
        "add a 'year' column, or give the first year to compute with ", mention("from_year")
    )
    raise refusal("the balances have no year", row.place.source, hint, code="missing_column")
