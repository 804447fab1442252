"""The Roster tab as the window sees it. Its contents are built when first needed."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from hsgui.document import Document

if TYPE_CHECKING:
    from hsgui.roster.panel import RosterPanel


class RosterTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    @cached_property
    def panel(self) -> "RosterPanel":
        from hsgui.roster.panel import RosterPanel

        panel = RosterPanel(self._document)
        self._layout.addWidget(panel)
        panel.show()
        return panel

    def export(self) -> None:
        self.panel.commands.export()

    def print_roster(self) -> None:
        self.panel.commands.print_roster()

    def save_record(self) -> None:
        self.panel.commands.save_record()

    def verify(self) -> None:
        self.panel.commands.verify()

    def showEvent(self, event: QShowEvent) -> None:
        self.panel.show()
