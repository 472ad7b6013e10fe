"""Where results and notices go."""

import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from contextvars import ContextVar
from dataclasses import replace
from enum import StrEnum
from pathlib import Path

from regengine.cli.streams import Stream
from regengine.errors import InputError, Problem, refusal
from regengine.files import (
    STANDARD_OUTPUT_NAME,
    descriptor_of,
    files_in_use,
    note_output,
    noting_files,
    write_atomically,
)
from regengine.options.flags import as_flag
from regengine.render.document import Document
from regengine.render.machine import json_text
from regengine.render.text import TextRenderer
from regengine.words import listed, printable, printable_lines

_QUIET_SECONDS = 5
_FAILURES: ContextVar[list[Problem]] = ContextVar("failures_to_write")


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
    bom: bool = False,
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
    content: str | bytes
    if chosen == Format.TABLE:
        content = "".join(f"{printable(line)}\n" for line in text.result(document))
    elif chosen == Format.CSV and csv:
        content = marked(csv(), bom)
    elif chosen == Format.JSON:
        content = json_text(json, as_flag)
    elif chosen == Format.HTML:
        from regengine.render.html import document_html

        content = printable_lines(document_html(document, as_flag))
    else:
        from regengine.render.xlsx import document_xlsx, with_lost_cents

        document = with_lost_cents(document)
        content = xlsx() if xlsx else document_xlsx(document, as_flag)
    if not write(content, output):
        return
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


def plan_outputs(output: Path | None, *others: Path | None) -> None:
    """Names all that a command will write, before it reads anything. None is standard output.

    From then on, reading one of these files is refused, so nothing is computed or written.
    """
    result = output or descriptor_of(sys.stdout)
    for each in (result, *others):
        if each is not None:
            note_output(each)


def refuse_overwrite(output: Path | None, force: bool) -> None:
    """Keeps a file that its user goes on to edit, and would be sorry to lose."""
    if output and output.is_file() and output.stat().st_size and not force:
        hint = "choose another name, or add --force"
        raise refusal("the file exists", str(output), hint, code="would_overwrite")


def marked(csv: str, bom: bool) -> str:
    """Returns CSV, with a byte order mark if one is asked for. Without it Excel garbles accents."""
    return "\ufeff" + csv.removeprefix("\ufeff") if bom else csv


def write(content: str | bytes, output: Path | None) -> bool:
    """Writes to a file, or text to standard output. Returns whether that could be done."""
    if output:
        return save(output, lambda path: write_atomically(path, content))
    assert isinstance(content, str)
    _refuse_planned_harm()
    sys.stdout.write(printable_lines(content) if sys.stdout.isatty() else content)
    return not (isinstance(sys.stdout, Stream) and sys.stdout.failure)


def save(path: Path, write_to: Callable[[Path], None]) -> bool:
    """Writes a file with a function, and returns whether that could be done.

    A failure is kept until the command ends, so that its other files are still saved.
    """
    _refuse_planned_harm()
    try:
        write_to(path)
    except InputError as error:
        if error.problems[0].code != "unwritable_file":
            raise
        _FAILURES.get().append(error.problems[0])
        return False
    print_stderr([printable(f"Wrote {path}")])
    return True


def _refuse_planned_harm() -> None:
    """A job such as `check` reports a file that it may not read, and goes on."""
    in_use = files_in_use()
    in_use.refuse_inputs_among(in_use.outputs)


@contextmanager
def guarded_output() -> Iterator[None]:
    """Runs a command. If anything could not be written, it ends with one message and status 2."""
    out, err = Stream(sys.stdout), Stream(sys.stderr)
    failures: list[Problem] = []
    token = _FAILURES.set(failures)
    with redirect_stdout(out), redirect_stderr(err), noting_files():
        try:
            yield
        except SystemExit:
            if out.failure:
                message = f"cannot be written: {out.failure}"
                hint = "the result is not complete; to keep all of it, name a file with -o"
                failures.insert(
                    0, Problem(message, STANDARD_OUTPUT_NAME, hint, code="unwritable_file")
                )
            if failures:
                print_stderr([str(_as_one(failures))])
            if failures or err.failure:
                sys.exit(2)
            raise
        finally:
            _FAILURES.reset(token)


def _as_one(failures: list[Problem]) -> Problem:
    first, *others = failures
    if not others:
        return first
    names = listed(str(each.place) for each in others)
    return replace(first, message=f"{first.message}. Also not written: {names}")


def print_stderr(lines: Iterable[str]) -> None:
    """Prints each line to standard error, without control characters."""
    sys.stderr.write("".join(f"{printable_lines(line)}\n" for line in lines))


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
