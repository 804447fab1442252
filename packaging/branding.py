"""The executables' icon and version, in the forms that Windows and macOS want."""

import struct
import sys
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QImageWriter

from hideseek import __version__

_WINDOWS_SIZES = (16, 24, 32, 48, 64, 256)
_MAC_KINDS = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256}
_US_ENGLISH, _UNICODE = 0x0409, 1200


def icon(source: Path, folder: Path) -> str | None:
    """A Linux executable holds no icon; the window sets its own."""
    formats = {"win32": ("icon.ico", ico), "darwin": ("icon.icns", icns)}
    if sys.platform not in formats:
        return None
    name, convert = formats[sys.platform]
    (folder / name).write_bytes(convert(source))
    return str(folder / name)


def ico(source: Path) -> bytes:
    """Qt's own writer puts only one size in a file."""
    images = [_png(source, size) for size in _WINDOWS_SIZES]
    directory = struct.pack("<3H", 0, 1, len(images))
    offset = len(directory) + 16 * len(images)
    for size, image in zip(_WINDOWS_SIZES, images, strict=True):
        directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return directory + b"".join(images)


def icns(source: Path) -> bytes:
    def block(kind: bytes, data: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(data)) + data

    images = (block(kind, _png(source, size)) for kind, size in _MAC_KINDS.items())
    return block(b"icns", b"".join(images))


def _png(source: Path, size: int) -> bytes:
    buffer = QBuffer()
    image = QImage(str(source)).scaledToWidth(size, Qt.TransformationMode.SmoothTransformation)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def version_resource(name: str, description: str) -> Any:
    resource = None
    if sys.platform == "win32":
        from PyInstaller.utils.win32 import versioninfo as info

        numbers = (*map(int, __version__.split(".")[:3]), 0)
        texts = {
            "FileDescription": description,
            "FileVersion": __version__,
            "InternalName": name,
            "OriginalFilename": f"{name}.exe",
            "ProductName": "hsgui",
            "ProductVersion": __version__,
        }
        entries = [info.StringStruct(key, text) for key, text in texts.items()]
        resource = info.VSVersionInfo(
            ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
            kids=[
                info.StringFileInfo(
                    [info.StringTable(f"{_US_ENGLISH:04X}{_UNICODE:04X}", entries)]
                ),
                info.VarFileInfo([info.VarStruct("Translation", [_US_ENGLISH, _UNICODE])]),
            ],
        )
    return resource
