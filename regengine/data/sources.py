"""Where a table can come from: a file, standard input, a frame, or rows."""

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, Protocol

from regengine.data.delimited import read_delimited
from regengine.data.grid import MOST_BYTES, Grid, cell_of, check_extent
from regengine.data.table import Table
from regengine.errors import refusal
from regengine.files import STANDARD_INPUT_NAME, read_bytes, read_standard_input

STANDARD_INPUT = "-"

# The first bytes of each kind of file.
_ZIP = b"PK\x03\x04"  # xlsx and ods
_XLS = b"\xd0\xcf\x11\xe0"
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
Sheet = Grid | Table  # a Table is one that the engine made, so its layout is known


def read_sheets(
    sources: Source | Sequence[Source] | Table, encoding: str | None = None
) -> list[Sheet]:
    """Returns the sheets of one source, or of a list of sources. `encoding` is for text files."""
    if isinstance(sources, Table):
        return [sources]
    if isinstance(sources, str | os.PathLike):
        content, name = file_content(sources)
        return list(grids_in(content, name, encoding))
    if hasattr(sources, "columns"):
        return [_grid_of_frame(sources)]

    items: list[Any] = []
    if isinstance(sources, Iterable) and not isinstance(sources, Mapping | bytes):
        items = list(sources)
    are_records = [isinstance(item, Mapping) for item in items]
    if items and all(are_records):
        return [_grid_of_records(items)]
    if items and not any(are_records):
        return [sheet for item in items for sheet in read_sheets(item, encoding)]
    hint = "give a path, a frame, or rows as dictionaries"
    raise refusal("there are no rows of figures", "data", hint, code="no_rows")


def file_content(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    """Returns the bytes of a file and its name for messages. The path "-" is standard input."""
    if path != STANDARD_INPUT:
        return read_bytes(Path(path), MOST_BYTES), os.fspath(path)
    return read_standard_input(MOST_BYTES), STANDARD_INPUT_NAME


def grids_in(content: bytes, name: str, encoding: str | None) -> list[Grid]:
    """Returns a grid for each sheet of a file. The content decides what it is, not the name."""
    for start, description in _OTHER_FILES.items():
        if content.startswith(start):
            hint = "save the figures as CSV or xlsx"
            raise refusal(f"this is {description}, not a table", name, hint, code="not_a_table")
    if content.startswith((_ZIP, _XLS)):
        from regengine.data.workbook import read_xls, read_zipped

        grids = read_zipped(content, name) if content.startswith(_ZIP) else read_xls(content, name)
    else:
        grids = [read_delimited(content, name, encoding)]
    digest = hashlib.sha256(content).hexdigest()
    return [replace(grid, sha256=digest) for grid in grids]


def _grid_of_records(records: list[Mapping[str, object]]) -> Grid:
    header = list(dict.fromkeys(chain.from_iterable(records)))
    rows = (map(record.get, header) for record in records)
    return _grid_of_values("rows", header, rows, len(records))


def _grid_of_frame(frame: Any) -> Grid:
    name = "the frame"
    if hasattr(frame, "iter_rows"):  # polars
        return _grid_of_values(name, frame.columns, frame.iter_rows(), len(frame))
    if not hasattr(frame, "itertuples"):
        hint = "give a pandas or polars DataFrame"
        raise refusal("this kind of frame cannot be read", name, hint, code="not_a_table")
    index_holds_data = any(frame.index.names) or frame.index.dtype.kind != "i"
    if index_holds_data:
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None)  # in pandas, NaN is an empty cell
    rows = cells.itertuples(index=False, name=None)
    return _grid_of_values(name, frame.columns, rows, len(frame))


def _grid_of_values(
    name: str, header: Sequence[object], rows: Iterable[Iterable[object]], row_count: int
) -> Grid:
    check_extent(row_count, len(header), name)
    cells = []
    for row in chain([header], rows):
        cells.append([cell_of(value) for value in row])
    return Grid(name, cells, "values from Python", first_row=0)
