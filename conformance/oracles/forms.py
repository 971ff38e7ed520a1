"""The steps that read a value as a whole, on Python's standard library alone."""

from __future__ import annotations

import calendar
import datetime
import re
from pathlib import Path

RESOURCE_TYPES = set((Path(__file__).parent / "resource_types.txt").read_text().split())
MONTHS = {name.lower(): at % 13 for at, name in enumerate([*calendar.month_name, *calendar.month_abbr]) if name}

PART = "([0-9]+(?![0-9])|[a-z]+(?![a-z]))"
CLOCK = (
    "(?:(?:(?-i:[, T:_]*)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?|(?-i:T?)[0-9]{4}(?:[0-9]{2})?)(?:[.,][0-9]{1,9})?"
    "(?:[ \u202f]?[ap]m)?(?:[ \u202f]?(?:z|utc|gmt))?(?: *[+-][0-9]{2}(?:[0-9]{2})?(?::[0-9]{2})?)?)?"
)
COMPACT_DATE = re.compile("([0-9]{4})([0-9]{2})([0-9]{2})" + CLOCK, re.ASCII | re.IGNORECASE)
SPLIT_DATE = re.compile("[ ,./-]{0,2}".join([PART] * 3) + CLOCK, re.ASCII | re.IGNORECASE)


def unwrap(text: str) -> str:
    formula = re.fullmatch('="(.*)"', text, re.DOTALL)
    return formula[1].replace('""', '"') if formula else text.removeprefix("'")


def number(text: str) -> str:
    found = re.fullmatch(r"([+-]?)(?=\.?[0-9])0*([0-9]*)(?:\.([0-9]*?)0*)?", text)
    if not found:
        return text
    unsigned = (found[2] or "0") + (f".{found[3]}" if found[3] else "")
    return "-" + unsigned if found[1] == "-" and unsigned != "0" else unsigned


def reference(text: str) -> tuple[str, str, str]:
    """What stands before the id, the id, and what stands after it."""
    if found := re.fullmatch("(#|urn:uuid:|urn:oid:)(.*)", text, re.DOTALL):
        return found[1], found[2], ""
    found = re.fullmatch(r"((\w+)\?identifier=(?:[^|&,]*\||(?!.*\|)))([^&,]+)", text, re.DOTALL)
    if found and found[2] in RESOURCE_TYPES:
        return found[1], found[3], ""
    found = re.fullmatch(r"((?:https?://([^?#@ ]*?)/)??(\w+)/)([^/?#]+)(/_history/[^/?#]+)?", text)
    if found and found[3] in RESOURCE_TYPES and not RESOURCE_TYPES & set((found[2] or "").split("/")):
        return found[1], found[4], found[5] or ""
    return "", text, ""


def iso_date(text: str, order: str | None = None) -> str:
    """Raises ValueError unless the text is blank or stands for one date."""
    if not (text := text.strip()):
        return ""
    if not (found := COMPACT_DATE.fullmatch(text) or SPLIT_DATE.fullmatch(text)):
        raise ValueError("not a date")
    one, two, three = found.groups()
    day_first, month_first = (three, two, one), (three, one, two)
    if one.isalpha():
        readings = [month_first]
    elif len(one) == 4:
        readings = [(one, two, three)]
    elif two.isalpha():
        readings = [day_first]
    else:
        readings = {"day-first": [day_first], "month-first": [month_first], None: [day_first, month_first]}[order]
    (date,) = {date for reading in readings if (date := _date(*reading))}
    return date.isoformat()


def _date(year: str, month: str, day: str) -> datetime.date | None:
    month = str(MONTHS.get(month.lower(), month))
    fits = len(year) == 4 and len(month) <= 2 and len(day) <= 2
    try:
        return datetime.date(int(year), int(month), int(day)) if fits else None
    except ValueError:
        return None


def phone(text: str, country: str) -> str:
    if not (found := re.match("([^0-9]*)([0-9][^A-Za-z#;,]*)", text)):
        return ""
    digits = re.sub("[^0-9]", "", found[2].replace("(0)", ""))
    exit_code = "011" if country == "1" else "00"
    if "+" in found[1] or (len(digits) >= 11 and digits.startswith(country)):
        return "+" + digits
    if digits.startswith(exit_code):
        return "+" + digits.removeprefix(exit_code)
    trunk = {"1": "", "39": "", "7": "8" if len(digits) == 11 else ""}.get(country, "0")
    return "+" + country + digits.removeprefix(trunk)
