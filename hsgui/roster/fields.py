"""Small controls that the tab and its dialogs share."""

from datetime import date
from typing import TypeVar, cast

from PySide6.QtCore import QDate, QLocale, Qt
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QSpinBox,
    QWidget,
)

from hideseek.plan.schedule import EARLIEST, LATEST
from hsgui.formats import date_format, short_date

W = TypeVar("W", bound=QWidget)

_NEAREST = QAbstractSpinBox.CorrectionMode.CorrectToNearestValue


class DateField(QDateEdit):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setCalendarPopup(True)
        self.setDisplayFormat(date_format())
        self.setKeyboardTracking(False)
        self.allow(EARLIEST, LATEST)

    @property
    def day(self) -> date:
        return cast(date, self.date().toPython())

    def set_day(self, day: date) -> None:
        if day != self.day:
            self.setDate(_qt(day))

    def allow(self, first: date, last: date) -> None:
        self.setDateRange(_qt(first), _qt(last))


def named(widget: W, name: str) -> W:
    """Give a control the name by which a screen reader calls it."""
    widget.setAccessibleName(name)
    return widget


def count_field(name: str, least: int, most: int) -> QSpinBox:
    field = named(QSpinBox(minimum=least, maximum=most), name)
    field.setKeyboardTracking(False)
    field.setCorrectionMode(_NEAREST)
    return field


def add_labelled(layout: QBoxLayout, caption: str, field: QWidget) -> None:
    label = QLabel(caption)
    label.setBuddy(field)
    layout.addWidget(label)
    layout.addWidget(field)


def buttons(dialog: QDialog, confirm: str = "") -> QDialogButtonBox:
    standard = QDialogButtonBox.StandardButton
    box = QDialogButtonBox(standard.Ok | standard.Cancel)
    if confirm:
        box.button(standard.Ok).setText(confirm)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def confirmed(dialog: QDialog) -> bool:
    """Run a dialog. It can still be read until control returns to the event loop."""
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)


def weekday_name(weekday: int, *, short: bool = False) -> str:
    kinds = QLocale.FormatType
    return QLocale().dayName(weekday + 1, kinds.ShortFormat if short else kinds.LongFormat)


def dated(day: date) -> str:
    return f"{weekday_name(day.weekday(), short=True)} {short_date(day)}"


def period(first: date, last: date) -> str:
    return dated(first) if first == last else f"{short_date(first)} to {short_date(last)}"


def _qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
