"""Shrinks the ICU data that comes with Qt on Linux, the bundle's largest file.

The library is one block of data: a header, a table of (name, data) offsets, the names, the items.
"""

import re
import struct
import subprocess
from itertools import pairwise
from pathlib import Path

# Word breaking, transliteration, numbers in words, and the names of currencies, languages, regions
# and units. Qt has its own tables or no use for them. Sorting, encodings and time zones stay.
_UNUSED = re.compile(rb"/(brkitr|curr|lang|rbnf|region|translit|unit)/")
_ALIGNMENT = 16


def shrunk(library: Path, work: Path) -> Path:
    """A library of the same name in `work`, made with binutils alone."""
    symbol = f"icudt{library.suffix[1:]}_dat"
    table = subprocess.check_output(["objdump", "-T", library], text=True)
    fields = next(line.split() for line in table.splitlines() if line.endswith(symbol))
    # Read-only data lies at the same offset in the file as in memory.
    data = library.read_bytes()[int(fields[0], 16) :][: int(fields[4], 16)]
    (work / "icu.dat").write_bytes(_without_unused(data))
    source = (
        f".section .rodata\n.balign {_ALIGNMENT}\n.globl {symbol}\n.type {symbol}, %object\n"
        f'{symbol}: .incbin "icu.dat"\n'
    )
    subprocess.run(["as", "-o", "icu.o"], input=source, text=True, cwd=work, check=True)
    options = ["-shared", "-z", "noexecstack", "-soname", library.name, "-o", library.name]
    subprocess.run(["ld", *options, "icu.o"], cwd=work, check=True)
    return work / library.name


def _without_unused(data: bytes) -> bytes:
    header_size, magic = struct.unpack_from("<H2s", data)
    if magic != b"\xda\x27" or data[12:16] != b"CmnD":
        raise ValueError("ICU's data is not in the format that this script knows.")
    header, body = data[:header_size], data[header_size:]
    [count] = struct.unpack_from("<I", body)
    offsets = [*struct.iter_unpack("<2I", body[4 : 4 + 8 * count]), (0, len(body))]
    items = {
        body[name : body.index(0, name) + 1]: body[start:end]
        for (name, start), (_, end) in pairwise(offsets)
    }
    kept = {name: item for name, item in items.items() if not _UNUSED.search(name)}

    name_at = 4 + 8 * len(kept)
    names = b"".join(kept)
    names += bytes(-(name_at + len(names)) % _ALIGNMENT)
    item_at = name_at + len(names)
    table = struct.pack("<I", len(kept))
    for name, item in kept.items():
        table += struct.pack("<2I", name_at, item_at)
        name_at, item_at = name_at + len(name), item_at + len(item)
    return b"".join((header, table, names, *kept.values()))
