"""Makes the actions that menus, buttons and shortcuts share."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton

Keys = QKeySequence.StandardKey


def action(parent: QObject, text: str, slot: Callable[[], object], *keys: str | Keys) -> QAction:
    made = QAction(text, parent)
    sequences = [
        sequence
        for key in keys
        for sequence in (
            [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        )
    ]
    # A sequence that is listed twice is ambiguous, and never fires.
    made.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
    made.triggered.connect(lambda: slot())
    return made


def fill(menu: QMenu, *entries: QAction | QMenu | None) -> QMenu:
    """None stands for a separator."""
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def button(source: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(source)
    return made


def menu_button(text: str, *entries: QAction | None) -> QToolButton:
    # The spaces leave room for the arrow, which Fusion draws over the text.
    made = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    made.setText(f"{text}   ")
    made.setAccessibleName(text)
    made.setMenu(fill(QMenu(made), *entries))
    return made
