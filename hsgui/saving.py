"""The one way in which the window writes a file: ask where, write, and offer another try."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from hideseek.errors import InputError
from hideseek.files.atomic import explain
from hideseek.progress import Cancelled, Progress
from hsgui.background import run_with_progress
from hsgui.messages import ask


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(str(QSettings().value("folder", documents)))
    return folder if folder.is_dir() else Path.home()


def choose_to_open(parent: QWidget, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(last_folder()), filters)
    if not name:
        return None
    QSettings().setValue("folder", str(Path(name).parent))
    return Path(name)


def choose_to_save(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description, as in ``{".csv": "CSV"}``."""
    filters = {f"{label} (*{suffix})": suffix for suffix, label in kinds.items()}
    suggested = last_folder() / (stem + next(iter(kinds)))
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() not in kinds:
        path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
        question = f"“{path.name}” already exists. Replace it?"
        if path.exists() and ask(parent, title, question, ["Replace", "Cancel"]) != "Replace":
            return None
    QSettings().setValue("folder", str(path.parent))
    return path


def save_file(
    parent: QWidget,
    title: str,
    stem: str,
    kinds: Mapping[str, str],
    write: Callable[[Path, Progress], object],
    path: Path | None = None,
) -> Path | None:
    """Run `write` in the background, asking for a path unless one is given.

    Returns the path that was written, or None if the user gave up.
    """
    path = path or choose_to_save(parent, title, stem, kinds)
    while path:
        try:
            run_with_progress(parent, f"Writing {path.name}…", partial(write, path))
        except Cancelled:
            break
        except InputError as error:
            ask(parent, title, str(error), ["Close"])
            break
        except OSError as error:
            choice = ask(parent, title, explain(error, path), ["Retry", "Save As…", "Cancel"])
            if choice == "Cancel":
                break
            if choice != "Retry":
                path = choose_to_save(parent, title, path.stem, kinds)
        else:
            return path
    return None
