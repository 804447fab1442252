"""Finds the files that ship with the application."""

from pathlib import Path


def bundled(relative: str) -> Path:
    """A path such as ``resources/icon.png``: beside the package, or else in the checkout."""
    package = Path(__file__).resolve().parent
    installed = package / relative
    return installed if installed.exists() else package.parent / relative
