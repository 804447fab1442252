"""Writes the location table with its results, in a form that imports again unchanged."""

import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from hideseek.errors import InputError
from hideseek.files.atomic import atomic_write
from hideseek.files.csv_text import guarded, write_csv
from hideseek.files.formats.book import MAX_CELL_LENGTH, SIZE_LIMIT
from hideseek.files.grid import Grid
from hideseek.files.table.columns import Columns
from hideseek.files.table.header import Header
from hideseek.game.arrays import Bools
from hideseek.limits import MAX_FILE_BYTES
from hideseek.plan.answer import Answer
from hideseek.plan.locations import NAME_HEADER
from hideseek.plan.wording import visits
from hideseek.progress import Progress, silent

# Files that are already out there are recognised by these words, so they must not change.
RESULT_HEADERS = ("Chance of inspection", "Expected items", "Visited")
_VISITS = ("always", "sometimes", "never")
_LIKE_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_BATCH = 1024


def export_table(
    answer: Answer, path: Path, progress: Progress = silent, separator: str = ","
) -> None:
    """A workbook if `path` ends in .xlsx, and otherwise CSV."""
    locations = answer.plan.locations
    if len(longest := max(locations.names, key=len)) > MAX_CELL_LENGTH:
        raise InputError(
            f"“{longest[:40]}…” is longer than a cell's {MAX_CELL_LENGTH:,} characters. Shorten it."
        )
    headers = [NAME_HEADER, *(field.header for field in locations.used_fields), *RESULT_HEADERS]
    rows = _rows(answer, progress)
    with atomic_write(path) as stream:
        if path.suffix.lower() == ".xlsx":
            from hideseek.files.table.export_workbook import write_workbook

            size = write_workbook(stream, headers, rows, locations.used_fields, len(longest))
            remedy = "Export CSV, which is smaller."
        else:
            # Where Excel expects semicolons, it expects decimal commas.
            mark = "," if separator == ";" else "."
            lines = (
                [guarded(name), *(_spelled(number, mark) for number in numbers), visited]
                for name, *numbers, visited in rows
            )
            write_csv(stream, chain([headers], lines), separator)
            size, remedy = stream.tell(), "Shorten the names."
        if size > MAX_FILE_BYTES:
            raise InputError(f"The file would be too large to import again. {SIZE_LIMIT}. {remedy}")


def exported_rows(grid: Grid, header: Header, columns: Columns) -> Bools:
    """The rows that an export wrote. Their names are exact, and none of them is a total."""
    labels = header.labels
    ours = {*RESULT_HEADERS} <= {*labels} and [labels[c] for c in columns.names] == [NAME_HEADER]
    if not ours:
        return np.zeros(len(grid), bool)
    cells = chain.from_iterable(grid.batches(labels.index(RESULT_HEADERS[-1])))
    return np.array([cell in _VISITS for cell in cells])


def _rows(answer: Answer, progress: Progress) -> Iterator[tuple[Any, ...]]:
    locations = answer.plan.locations
    columns = [*map(locations.column, locations.used_fields), answer.coverage, answer.hiding]
    for start in range(0, len(locations), _BATCH):
        progress(start / len(locations))
        batch = slice(start, start + _BATCH)
        numbers = [column[batch].tolist() for column in columns]
        yield from zip(locations.names[batch], *numbers, map(visits, numbers[-2]), strict=True)


def _spelled(number: float, mark: str) -> str:
    text = repr(number).removesuffix(".0")
    return (text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text).replace(".", mark)
