"""Where results and notices go."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from regengine.cli.options import Format
from regengine.errors import refusal
from regengine.files import write_atomically

if TYPE_CHECKING:
    from regengine.report.document import Report

_QUIET_SECONDS = 5
_BY_SUFFIX = {
    ".txt": Format.TABLE,
    ".htm": Format.HTML,
    **{f".{each}": each for each in Format if each != Format.TABLE},
}

Renderers = Mapping[Format, Callable[[], str | bytes | list[str]]]


def chosen_format(given: Format | None, output: Path | None, offered: Iterable[Format]) -> Format:
    formats = list(offered)
    chosen = given or (_BY_SUFFIX.get(output.suffix.lower()) if output else Format.TABLE)
    if chosen is None or chosen not in formats:
        endings = ", ".join(suffix for suffix, each in _BY_SUFFIX.items() if each in formats)
        what = (
            f"this result has no {chosen} form"
            if chosen
            else "the name does not say which format to write"
        )
        hint = f"use --format {' or '.join(formats)}, or a name that ends in {endings}"
        raise refusal(what, "--format" if given else str(output), hint)
    return chosen


def protect(
    outputs: Iterable[Path | None], inputs: Iterable[str | os.PathLike[str] | None]
) -> None:
    """Refuses to write over a file that the same command reads, or writes already."""
    taken = [Path(each).resolve() for each in inputs if each]
    for output in filter(None, outputs):
        if output.resolve() in taken:
            raise refusal(
                "this command already uses that file", str(output), "write to another name"
            )
        taken.append(output.resolve())


def deliver(renderers: Renderers, given: Format | None, output: Path | None) -> Format:
    chosen = chosen_format(given, output, renderers)
    if chosen == Format.XLSX and not output:
        raise refusal("a workbook needs a file", "--format", "name one with -o")
    content = renderers[chosen]()
    emit("\n".join(content) + "\n" if isinstance(content, list) else content, output)
    return chosen


def reports(build: Callable[[bool], "Report"]) -> Renderers:
    """The page and the workbook of one report. `build` is told whether it is for the page."""

    def page() -> str:
        from regengine.report.html import report_html

        return report_html(build(True))

    def workbook() -> bytes:
        from regengine.report.xlsx import report_xlsx

        return report_xlsx(build(False))

    return {Format.HTML: page, Format.XLSX: workbook}


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[int, int], None]]:
    """On a terminal, a bar that goes when the work is done. Elsewhere, a line every few seconds."""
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
            tell([f"{what}: {done:,} of {total:,}"])

    yield note


def emit(content: str | bytes, output: Path | None) -> None:
    if output:
        write_atomically(output, content)
        tell([f"Wrote {output}"])
    else:
        assert isinstance(content, str)
        sys.stdout.write(content)
        sys.stdout.flush()


def tell(lines: Iterable[str]) -> None:
    sys.stderr.writelines(f"{line}\n" for line in lines)


def spare(output: Path | None, force: bool) -> None:
    """For a file that its user goes on to edit, and would be sorry to lose."""
    if output and output.is_file() and output.stat().st_size and not force:
        raise refusal("the file exists", str(output), "choose another name, or add --force")
