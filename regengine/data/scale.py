"""Compares the scale that a table names, such as 'in thousands', with the one that is given."""

from collections.abc import Sequence

from regengine.data.table import Problems, Table
from regengine.errors import Notice, Place
from regengine.messages import Message, mention
from regengine.options.model import ImportOptions
from regengine.vocabulary import scale_named
from regengine.words import listed, quoted

_SEARCHED_CHARACTERS = 300  # of a title or a note


def check_scale(
    table: Table, amount_headers: Sequence[str], options: ImportOptions, problems: Problems
) -> Notice | None:
    """Returns a notice if the table names another scale than the one that is used.

    If no scale is given, a title, a header or the sheet's name that names one is a fault, and goes
    to `problems`. A note is not, since it may be about other figures.
    """
    if not amount_headers:
        return None
    headings: list[tuple[str, Place]] = list(table.titles)
    headings += [(header, table.source) for header in amount_headers]
    if table.grid:
        headings.append((table.grid.sheet, table.source))

    if options.scale is None:
        for text, place in headings:
            if factor := scale_named(text[:_SEARCHED_CHARACTERS]):
                _report_missing_scale(text, place, factor, options.scale_keyword, problems)
                return None
    for text, place in [*headings, *table.notes]:
        factor = scale_named(text[:_SEARCHED_CHARACTERS])
        if factor and factor != options.factor:
            return Notice(
                f"{quoted(text)} at {place} suggests ",
                mention(options.scale_keyword, factor),
                f", but amounts are multiplied by {options.factor:f}.",
                code="doubtful_scale",
                place=place,
            )
    return _notice_of_unequal_headers(table.source, amount_headers, options.scale_keyword)


def _report_missing_scale(
    text: str, place: Place, factor: int, keyword: str, problems: Problems
) -> None:
    unit = "thousands" if factor == 1000 else "millions"
    hint = Message(
        "give ",
        mention(keyword, factor),
        ", or ",
        mention(keyword, 1),
        " if they are in whole units after all",
    )
    message = f"{quoted(text)} says that amounts are in {unit}"
    problems.add(message, place, hint, code="unclear_scale")


def _notice_of_unequal_headers(source: str, headers: Sequence[str], keyword: str) -> Notice | None:
    without_scale = [header for header in headers if not scale_named(header)]
    if not without_scale or len(without_scale) == len(headers):
        return None
    return Notice(
        f"Not all headers of {source} name the same scale, but ",
        mention(keyword),
        f" applies to all: see {listed(quoted(header) for header in without_scale)}.",
        code="doubtful_scale",
        place=source,
    )
