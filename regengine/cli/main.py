"""The `regengine` command."""

import gc
import io
import sys
from typing import Annotated

import typer

from regengine.cli import books, catalogue, editing, futures, review, risk, tables
from regengine.errors import InputError

_INTERRUPTED = 130

app = typer.Typer(
    help="Insurers' equalisation reserves, computed from rule files that read like the law.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    catalogue.rules,
    catalogue.example,
    books.run,
    books.explain,
    review.compare,
    review.audit,
    review.verify,
    editing.new,
    editing.check,
    editing.diff,
    tables.inspect,
    tables.template,
    futures.simulate,
    futures.steady_state,
    futures.tune,
):
    app.command()(command)
app.add_typer(risk.app, name="risk")


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"regengine {version('regengine')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    gc.set_threshold(50_000)  # a run makes many records and few cycles
    try:
        app(arguments, prog_name="regengine")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            print("Stopped. No file was left half written.", file=sys.stderr)
        raise
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    finally:
        if arguments is None:
            gc.freeze()  # the process is ending, and need not be tidied first
