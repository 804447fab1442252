"""A legend that stands above its plot, where it covers nothing."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

Entry = tuple[QImage | QColor | QPen | None, str]

_MARGIN, _GAP, _SWATCH = 8, 14, 26


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self._places: list[tuple[QRect, QRect]] = []
        self.setFixedHeight(0)

    def set_entries(self, entries: Sequence[Entry]) -> None:
        if entries != self.entries:
            self.entries = entries
            self._flow()
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._flow()

    def _flow(self) -> None:
        metrics = self.fontMetrics()
        line, x, y = metrics.height() + 4, _MARGIN, 4
        self._places = []
        for swatch, text in self.entries:
            mark = swatch.width() if isinstance(swatch, QImage) else _SWATCH if swatch else 0
            width = metrics.horizontalAdvance(text) + 6
            if x > _MARGIN and x + mark + width > self.width():
                x, y = _MARGIN, y + line
            self._places.append((QRect(x, y + 3, mark, line - 6), QRect(x + mark, y, width, line)))
            x += mark + width + (_GAP if swatch else 0)
        self.setFixedHeight(y + line if self.entries else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for (swatch, text), (mark, words) in zip(self.entries, self._places, strict=True):
                if isinstance(swatch, QImage):
                    painter.drawImage(mark, swatch)
                elif isinstance(swatch, QColor):
                    painter.fillRect(mark, swatch)
                elif swatch:
                    painter.setPen(swatch)
                    painter.drawLine(
                        mark.left(), mark.center().y(), mark.right(), mark.center().y()
                    )
                painter.setPen(self.palette().text().color())
                align = Qt.AlignmentFlag.AlignVCenter | (
                    Qt.AlignmentFlag.AlignRight if swatch else Qt.AlignmentFlag.AlignLeft
                )
                painter.drawText(words, align, text)
