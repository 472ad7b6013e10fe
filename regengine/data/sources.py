"""Where a table can come from: a file, standard input, a frame, or rows."""

import hashlib
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

from regengine.data.delimited import read_delimited
from regengine.data.grid import MOST_BYTES, Grid, cell_of, check_extent
from regengine.data.table import Table
from regengine.errors import refusal
from regengine.files import read_bytes, within_limit

STANDARD_INPUT = "-"
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed file",
    b"PAR1": "a Parquet file",
}


class Frame(Protocol):
    """A pandas or polars DataFrame."""

    @property
    def columns(self) -> Any: ...


Source = str | os.PathLike[str] | Frame | Iterable[Mapping[str, object]]
Sheet = Grid | Table  # a Table is one that the engine made, and needs no layout found


def read_sheets(
    sources: Source | Sequence[Source] | Table, encoding: str | None = None
) -> list[Sheet]:
    """One source, or a list of them."""
    if isinstance(sources, Table):
        return [sources]
    if isinstance(sources, str | os.PathLike):
        return list(grids_in(*file_content(sources), encoding))
    if hasattr(sources, "columns"):
        return [_from_frame(sources)]
    items: list[Any] = (
        []
        if isinstance(sources, Mapping | bytes) or not isinstance(sources, Iterable)
        else list(sources)
    )
    records = [item for item in items if isinstance(item, Mapping)]
    if not items or 0 < len(records) < len(items):
        raise refusal(
            "there are no rows of figures", "data", "give a path, a frame, or rows as dictionaries"
        )
    if not records:
        return [sheet for item in items for sheet in read_sheets(item, encoding)]
    header = list({column: None for record in records for column in record})
    return [
        _typed(
            "rows",
            header,
            ([record.get(column) for column in header] for record in records),
            len(records),
        )
    ]


def file_content(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    if path != STANDARD_INPUT:
        return read_bytes(Path(path), MOST_BYTES), os.fspath(path)
    if sys.stdin is None or sys.stdin.isatty():
        raise refusal("nothing is piped in", "standard input", "pipe a table in, or name a file")
    return within_limit(
        sys.stdin.buffer.read(MOST_BYTES + 1), MOST_BYTES, "standard input"
    ), "standard input"


def grids_in(content: bytes, name: str, encoding: str | None) -> list[Grid]:
    digest = hashlib.sha256(content).hexdigest()
    return [replace(grid, sha256=digest) for grid in _grids_in(content, name, encoding)]


def _grids_in(content: bytes, name: str, encoding: str | None) -> list[Grid]:
    """The content decides what a file is, and not its name."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from regengine.data.workbook import read_xls, read_zipped

        return (read_zipped if content.startswith(b"PK") else read_xls)(content, name)
    for start, what in _OTHER_FILES.items():
        if content.startswith(start):
            raise refusal(f"this is {what}, not a table", name, "save the figures as CSV or xlsx")
    return [read_delimited(content, name, encoding)]


def _from_frame(frame: Any) -> Grid:
    if hasattr(frame, "iter_rows"):
        return _typed("the frame", frame.columns, frame.iter_rows(), len(frame))
    if not hasattr(frame, "itertuples"):
        raise refusal(
            "this kind of frame cannot be read", "the frame", "give a pandas or polars DataFrame"
        )
    if any(frame.index.names) or frame.index.dtype.kind != "i":
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None)  # in pandas, NaN is an empty cell
    return _typed("the frame", frame.columns, cells.itertuples(index=False, name=None), len(frame))


def _typed(
    name: str, header: Sequence[object], rows: Iterable[Iterable[object]], count: int
) -> Grid:
    check_extent(count, len(header), name)
    return Grid(
        name,
        [[cell_of(value) for value in row] for row in (header, *rows)],
        "values from Python",
        first_row=0,
    )
