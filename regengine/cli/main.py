"""The `regengine` command."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from regengine.cli import (
    auditing,
    closing,
    comparing,
    computing,
    editing,
    forecasting,
    risk,
    serving,
    tables,
)
from regengine.cli.flags import PlainCommand, without_python_types
from regengine.cli.output import guarded_output, print_stderr
from regengine.errors import InputError
from regengine.formula.context import own_context
from regengine.options.flags import as_flag
from regengine.words import printable_lines

_INTERRUPTED = 130


class _Commands(TyperGroup):
    """An error of usage quotes what was typed, which may be a file's name."""

    def get_params(self, ctx: Any) -> Any:
        return without_python_types(super().get_params(ctx))

    def make_context(self, *arguments: Any, **keywords: Any) -> Any:
        with _printable_usage_errors():
            return super().make_context(*arguments, **keywords)

    def invoke(self, ctx: Any) -> Any:
        with _printable_usage_errors():
            return super().invoke(ctx)


@contextmanager
def _printable_usage_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Their class comes from click or from typer, as the version of typer has it.
        if hasattr(error, "format_message") and hasattr(error, "message"):
            error.message = printable_lines(error.message)
        raise


app = typer.Typer(
    cls=_Commands,
    help="Insurers' equalisation reserves, computed from rule files that read like the law.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
_COMMANDS_BY_JOB: dict[str, list[Any]] = {
    "Work in a browser": [serving.serve],
    "Prepare a table": [tables.inspect, tables.template, tables.example],
    "Compute the reserve": [computing.run, computing.explain],
    "Close the year": [closing.close, forecasting.forecast],
    "Read and change the law": [editing.rules, editing.new, editing.check, editing.diff],
    "Audit the books": [auditing.audit, auditing.verify],
    "Compare regimes": [
        comparing.compare,
        comparing.simulate,
        comparing.steady_state,
        comparing.tune,
    ],
}
for job, commands in _COMMANDS_BY_JOB.items():
    for command in commands:
        app.command(cls=PlainCommand, rich_help_panel=job)(command)
app.add_typer(risk.app, name="risk", rich_help_panel="Size a reserve")


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"regengine {version('regengine')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", metavar="", callback=_show_version, is_eager=True, help="Show the version."
        ),
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def main(arguments: list[str] | None = None) -> None:
    """Runs the command with these arguments, or with those of the process, and exits."""
    gc.set_threshold(50_000)  # a run makes many records and few cycles
    try:
        with guarded_output(), own_context():
            _run(arguments)
    finally:
        if arguments is None:
            gc.freeze()  # the process is ending, and need not be tidied first


def _run(arguments: list[str] | None) -> None:
    try:
        app(arguments, prog_name="regengine")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            print_stderr(["Stopped. No file was left half written."])
        raise
    except InputError as error:
        print_stderr(str(problem.worded(as_flag)) for problem in error.problems)
        sys.exit(2)
