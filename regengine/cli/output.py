"""Where results and notices go."""

import os
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path

from regengine.cli.flags import Keywords, as_flag
from regengine.errors import refusal
from regengine.files import write_atomically
from regengine.render.document import Document
from regengine.render.machine import json_text
from regengine.render.text import TextRenderer

_QUIET_SECONDS = 5


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    XLSX = "xlsx"
    HTML = "html"


_FORMAT_BY_SUFFIX = {
    ".txt": Format.TABLE,
    ".csv": Format.CSV,
    ".json": Format.JSON,
    ".xlsx": Format.XLSX,
    ".html": Format.HTML,
    ".htm": Format.HTML,
}


def deliver(
    document: Document,
    form: Format | None,
    output: Path | None,
    *,
    json: object,
    csv: Callable[[], str] | None = None,
    all_notices: bool = False,
    repeats_conclusion: bool = False,
    xlsx: Callable[[], bytes] | None = None,
) -> None:
    """Writes a result in the chosen format, and its notices to standard error.

    `json` is the result that JSON is written from. With `repeats_conclusion`, standard error also
    gets the conclusion wherever the format is not a table. `xlsx` makes a workbook of its own kind.
    """
    offered = [each for each in Format if csv or each != Format.CSV]
    chosen = chosen_format(form, output, offered)
    text = TextRenderer(as_flag)
    if chosen == Format.TABLE:
        write("".join(f"{line}\n" for line in text.result(document)), output)
    elif chosen == Format.CSV and csv:
        write(csv(), output)
    elif chosen == Format.JSON:
        write(json_text(json, as_flag), output)
    elif chosen == Format.HTML:
        from regengine.render.html import document_html

        write(document_html(document, as_flag), output)
    elif xlsx:
        write(xlsx(), output)
    else:
        from regengine.render.xlsx import document_xlsx

        write(document_xlsx(document, as_flag), output)
    if repeats_conclusion and chosen != Format.TABLE:
        print_stderr(text.conclusion(document))
    if chosen == Format.CSV:  # the only format that has no place for them
        print_stderr(text.assumptions(document))
    print_stderr(text.alerts(document, all_notices))


def chosen_format(given: Format | None, output: Path | None, offered: Collection[Format]) -> Format:
    """Returns the format that --format gives, or else the one that the output's name says."""
    chosen = given
    if chosen is None:
        chosen = _FORMAT_BY_SUFFIX.get(output.suffix.lower()) if output else Format.TABLE
    if chosen is None or chosen not in offered:
        message = "the name does not say which format to write"
        if chosen:
            message = f"this result has no {chosen} form"
        endings = ", ".join(end for end, each in _FORMAT_BY_SUFFIX.items() if each in offered)
        hint = f"use --format {' or '.join(offered)}, or a name that ends in {endings}"
        raise refusal(message, "--format" if given else str(output), hint, code="bad_option")
    if chosen == Format.XLSX and not output:
        hint = "name one with -o"
        raise refusal("a workbook needs a file", "--format", hint, code="missing_option")
    return chosen


def files_in(keywords: Keywords) -> list[str]:
    """Returns the files that a command reads because a flag names them."""
    files = [*keywords.get("sizes", ())]
    for name in ("profile", "opening", "booked", "settlements"):
        if name in keywords:
            files.append(keywords[name])
    return files


def protect_inputs(
    outputs: Iterable[Path | None], inputs: Iterable[str | os.PathLike[str] | None]
) -> None:
    """Refuses to write over a file that the same command reads, or writes already."""
    taken = [Path(each).resolve() for each in inputs if each]
    for output in filter(None, outputs):
        if output.resolve() in taken:
            message = "this command already uses that file"
            raise refusal(message, str(output), "write to another name", code="would_overwrite")
        taken.append(output.resolve())


def refuse_overwrite(output: Path | None, force: bool) -> None:
    """Keeps a file that its user goes on to edit, and would be sorry to lose."""
    if output and output.is_file() and output.stat().st_size and not force:
        hint = "choose another name, or add --force"
        raise refusal("the file exists", str(output), hint, code="would_overwrite")


def write(content: str | bytes, output: Path | None) -> None:
    """Writes to a file, whole or not at all. Without a file, text goes to standard output."""
    if output:
        write_atomically(output, content)
        print_stderr([f"Wrote {output}"])
    else:
        assert isinstance(content, str)
        sys.stdout.write(content)
        sys.stdout.flush()


def print_stderr(lines: Iterable[str]) -> None:
    """Prints each line to standard error."""
    sys.stderr.writelines(f"{line}\n" for line in lines)


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the work done and the whole of it.

    A terminal gets a bar that goes when the work is done. Elsewhere there is a line every few
    seconds.
    """
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
            task = bar.add_task(what, total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)
        return
    last = time.monotonic()

    def note(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _QUIET_SECONDS:
            last = time.monotonic()
            print_stderr([f"{what}: {done:,} of {total:,}"])

    yield note
