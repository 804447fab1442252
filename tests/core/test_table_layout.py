"""Hidden rows, hidden columns and merged cells. LibreOffice wrote the samples."""

import pytest
from click.testing import CliRunner

from hideseek.cli import main
from hideseek.game.fields import Field
from tests.tables import SAMPLES, notices, refusal, table, unzipped, workbook, zipped

VISIBLE = {Field.CAPACITY: "Capacity 2027"}
BAYS = [
    ("North · A", 12, 0.5),
    ("North · B", 17, 0.5),
    ("North · C", 41, 0.25),
    ("South · A", 13, 0.75),
    ("South · B", 7, 0.75),
]


@pytest.fixture(params=["xlsx", "xls", "ods"])
def bays(request):
    return (SAMPLES / f"bays.{request.param}").read_bytes()


def with_merged(rows, area):
    parts, sheet = unzipped(workbook(rows)), "xl/worksheets/sheet1.xml"
    merge = f'</sheetData><mergeCells><mergeCell ref="{area}"/></mergeCells>'
    return zipped(parts | {sheet: parts[sheet].replace(b"</sheetData>", merge.encode())})


def test_a_merged_name_or_rate_holds_for_each_row_and_a_merged_capacity_once(bays):
    assert table(bays, columns=VISIBLE) == BAYS
    assert "zero or empty capacity: row 7 “South · C”" in notices(bays, columns=VISIBLE)


def test_a_hidden_column_is_never_preferred_or_read_in_silence(bays):
    assert "“Capacity” (hidden) and “Capacity 2027” could each be the capacity" in refusal(bays)
    assert "The sheet hides “Capacity”" in notices(bays, columns={Field.CAPACITY: "C"})


def test_hidden_rows_stay_with_a_warning_until_they_are_left_out(bays):
    assert "leave out the hidden rows: row 4 “North · C”" in notices(bays, columns=VISIBLE)
    chosen = {"columns": VISIBLE, "leave_out_hidden": True}
    assert table(bays, **chosen) == BAYS[:2] + BAYS[3:]
    assert "Left out 1 row that the sheet hides: row 4" in notices(bays, **chosen)
    assert table(bays, **chosen, keep=frozenset([4])) == BAYS


def test_the_command_line_names_and_takes_the_flag_for_hidden_rows():
    command = ["solve", str(SAMPLES / "bays.xlsx"), "--teams=1", "--items=1", "--capacity-column=D"]
    assert "(--leave-out-hidden)" in CliRunner().invoke(main, command).stderr
    lines = CliRunner().invoke(main, [*command, "--leave-out-hidden"]).stdout.splitlines()
    assert [line[:9] for line in lines[4:]] == [name for name, *_ in BAYS[:2] + BAYS[3:]]


def test_a_merged_cell_reaches_through_a_long_table_and_no_further():
    rows = [["Location", "Capacity", "Detection rate"], ["First", 1, 0.5]]
    rows += [[f"Site {number}", 2] for number in range(4500)] + [["Last", 3, 0.25]]
    assert [row[2] for row in table(with_merged(rows, "C2:C4502"))] == [0.5] * 4501 + [0.25]
    assert "Row 4502, “Detection rate”: The cell is empty" in refusal(with_merged(rows, "C2:C4501"))


def test_a_long_text_merged_over_many_rows_is_refused_and_not_repeated():
    rows = [["Location", "Capacity"], ["x" * 32_000, 1], *[["", 2]] * 8000]
    assert "too much text" in refusal(with_merged(rows, "A2:A8002"), detection=1)
