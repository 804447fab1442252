"""Numbers and dates in the system's locale."""

from datetime import date

from PySide6.QtCore import QDate, QLocale

from hideseek.plan.figures import Figures

figures = Figures(lambda number, decimals: QLocale().toString(float(number), "f", decimals))


def short_date(day: date) -> str:
    return QLocale().toString(QDate(day.year, day.month, day.day), date_format())


def date_format() -> str:
    """The locale's short form, with the year in full."""
    pattern = QLocale().dateFormat(QLocale.FormatType.ShortFormat)
    return pattern if "yyyy" in pattern else pattern.replace("yy", "yyyy")


def csv_separator() -> str:
    """Excel expects semicolons wherever the decimal mark is a comma."""
    return ";" if QLocale().decimalPoint() == "," else ","
