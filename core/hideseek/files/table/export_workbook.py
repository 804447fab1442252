"""The location table as an xlsx workbook."""

import html
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from hideseek.game.fields import Field

_FORMATS = {Field.CAPACITY: "#,##0", Field.VALUE: "General"}
_SHARE = "0.0%"
_WIDEST = 60


class _Exact(float):
    """XlsxWriter formats a number to 16 digits, and a float needs up to 17."""

    def __format__(self, specification: str) -> str:
        return float.__repr__(self).removesuffix(".0")


def write_workbook(
    stream: BinaryIO,
    headers: Sequence[str],
    rows: Iterable[tuple[Any, ...]],
    fields: Sequence[Field],
    name_width: int,
) -> int:
    """Return the size that the workbook unpacks to."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as spool:
        path = Path(spool, "locations.xlsx")
        book = Workbook(path, {"constant_memory": True, "tmpdir": spool, "use_zip64": True})
        sheet = book.add_worksheet("Locations")
        try:
            _lay_out(book, sheet, headers, fields, name_width)
            last = 0
            for last, (name, *numbers, visited) in enumerate(rows, 1):
                sheet.write_string(last, 0, _literal(name))
                for column, number in enumerate(numbers, 1):
                    sheet.write_number(last, column, _Exact(number))
                sheet.write_string(last, len(headers) - 1, visited)
            sheet.autofilter(0, 0, last, len(headers) - 1)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            # Windows cannot remove the spooled rows of an abandoned workbook while they are open.
            with suppress(OSError):
                sheet.row_data_fh.close()
        with path.open("rb") as packed, zipfile.ZipFile(packed) as archive:
            packed.seek(0)
            shutil.copyfileobj(packed, stream)
            return sum(part.file_size for part in archive.infolist())


def _lay_out(
    book: Workbook, sheet: Any, headers: Sequence[str], fields: Sequence[Field], name_width: int
) -> None:
    codes = ["@", *(_FORMATS.get(field, _SHARE) for field in fields), _SHARE, "#,##0.00", "@"]
    for column, (header, code) in enumerate(zip(headers, codes, strict=True)):
        width = min(_WIDEST, max(len(header), 0 if column else name_width) + 5)
        style = {"num_format": code} | ({"indent": 1} if column == len(codes) - 1 else {})
        sheet.set_column(column, column, width, book.add_format(style))
    sheet.write_row(0, 0, headers, book.add_format({"bold": True, "bg_color": "#E8EEF4"}))
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    sheet.ignore_errors({"number_stored_as_text": "A1:A1048576"})


def _literal(name: str) -> str:
    """XlsxWriter takes <r>…</r> for markup, and garbles some text that is like _x0041_.

    Such a name goes in as markup of our own, in runs that hold nothing like an escape.
    """
    if not (name.startswith("<r>") or re.search("_x[0-9A-Fa-f]{4}", name)):
        return name
    runs = filter(None, re.split("(?<=_)", name))
    return "".join(f'<r><t xml:space="preserve">{html.escape(run)}</t></r>' for run in runs)
