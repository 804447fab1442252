"""Dates, as the tab and its dialogs show and ask for them."""

from datetime import date
from typing import cast

from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import (
    QDateEdit,
)

from hideseek.plan.schedule import EARLIEST, LATEST
from hsgui.formats import date_format, short_date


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


def weekday_name(weekday: int, *, short: bool = False) -> str:
    kinds = QLocale.FormatType
    return QLocale().dayName(weekday + 1, kinds.ShortFormat if short else kinds.LongFormat)


def dated(day: date) -> str:
    return f"{weekday_name(day.weekday(), short=True)} {short_date(day)}"


def period(first: date, last: date) -> str:
    return dated(first) if first == last else f"{short_date(first)} to {short_date(last)}"


def _qt(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
