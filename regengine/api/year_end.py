"""The close of one year, and the working paper."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from regengine.api.jobs import RUN_OPTIONS, Data
from regengine.api.keywords import own_argument, run_options, takes
from regengine.data.sources import read_sheets
from regengine.errors import refusal
from regengine.files import write_atomically
from regengine.formula.context import in_own_context
from regengine.language import ENGLISH, Language
from regengine.ledger.opening_source import OpeningSource
from regengine.ledger.run import Run
from regengine.messages import Spelling
from regengine.options.declaration import Form, Option
from regengine.options.model import LANGUAGE
from regengine.rulefile.loader import Rules, load

if TYPE_CHECKING:
    from regengine.closing.close import Close

_OF_ONE_YEAR = {
    name: option for name, option in RUN_OPTIONS.items() if name not in ("from_year", "to_year")
}


@takes(_OF_ONE_YEAR)
def close(
    rules: Rules,
    data: Data,
    *,
    year: Annotated[
        int | None,
        Option(Form.YEAR, "YEAR", "The year to close. Default: the year after the opening."),
    ] = None,
    opening: Annotated[
        OpeningSource | None,
        Option(Form.FILE, "FILE", "Last year's closing state, or a table of booked balances."),
    ] = None,
    language: Annotated[str | None, LANGUAGE] = None,
    **keywords: Any,
) -> "Close":
    """Closes one year, from the balances that were booked at the end of the year before.

    `rules`, `data` and `opening` are as for `run`, but `opening` is needed. The names and numbers
    of the booking accounts come from the `profile`.

    Returns a Close with the balances, the booking entries and the schedule for the notes. Its
    `closing` opens the next year. Raises InputError for input that cannot be used. A line that
    cannot be computed raises nothing, and is listed in `not_computed`.
    """
    from regengine.closing.close import close_case
    from regengine.closing.close_year import case_of_year
    from regengine.data.profile import read_booking_accounts

    code: str = own_argument(close, "language", language) or ENGLISH
    chosen: int | None = own_argument(close, "year", year)
    options = run_options(keywords)
    accounts = read_booking_accounts(Path(options.profile)) if options.profile else []
    case = case_of_year(load(rules), read_sheets(data, options.encoding), options, opening, chosen)
    return close_case(case, Language(code), accounts)


@in_own_context
def working_paper(
    result: "Run | Close",
    path: str | os.PathLike[str] | None = None,
    *,
    language: Annotated[str | None, LANGUAGE] = None,
) -> bytes:
    """Makes the working paper of a run or a close: a workbook whose figures are live formulas.

    Without a `language`, a close keeps its own, and a run is in English. Returns the xlsx file, and
    also saves it if a `path` is given. Raises InputError if the paper would be too large.
    """
    code: str | None = own_argument(working_paper, "language", language)
    content = paper_of(result, code, None)
    if path is not None:
        run = result if isinstance(result, Run) else result.run
        write_atomically(Path(path), content, run._case.files)
    return content


def paper_of(result: "Run | Close", code: str | None, spelling: Spelling | None) -> bytes:
    """Returns the working paper, with the options that it mentions in a front's spelling."""
    from regengine.closing.close import Close
    from regengine.render.paper import paper_xlsx
    from regengine.report.paper import paper_notes
    from regengine.workbook.paper import paper_sheets
    from regengine.workbook.size import require_room

    if isinstance(result, Close):
        code = code or result.language
        result = result.run
    if not isinstance(result, Run):
        hint = "give what run or close returns"
        raise refusal("a working paper is made from a result", "result", hint, code="bad_option")
    language = Language(code or ENGLISH)
    require_room(result._case, result.workings.show_from)
    sheets = paper_sheets(result, language, paper_notes(result, language, spelling))
    return paper_xlsx(sheets, language)
