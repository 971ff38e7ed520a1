"""Scalars of the standard library, NumPy, pandas and PyArrow, as the few types that the core knows."""

from __future__ import annotations

import datetime
import decimal
import sys
import uuid
from typing import Any

# Python refuses to print a longer integer, and making one from 1E+999999999 would not end.
_MAX_DIGITS = 4300


def plain(value: Any) -> object:
    """`value` as None, str, bytes, bool, int, float or date, or NotImplemented if it is none of these."""
    if type(value) is datetime.date or value is None or isinstance(value, (str, bytes, int, float)):
        return value
    if (pandas := sys.modules.get("pandas")) and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, datetime.datetime):
        is_day = value.tzinfo is None and value.time() == datetime.time() and not getattr(value, "nanosecond", 0)
        return value.date() if is_day else NotImplemented
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, (bytearray, memoryview)):
        return bytes(value)
    if isinstance(value, uuid.UUID):
        return str(value)
    if isinstance(value, decimal.Decimal):
        return _from_decimal(value)
    if (numpy := sys.modules.get("numpy")) and (isinstance(value, numpy.generic) or value is numpy.ma.masked):
        return _from_numpy(numpy, value)
    if (pyarrow := sys.modules.get("pyarrow")) and isinstance(value, pyarrow.Scalar):
        return plain(value.as_py())
    return NotImplemented


def _from_decimal(value: decimal.Decimal) -> object:
    if value.is_nan():
        return None
    is_whole = value.is_finite() and value.adjusted() < _MAX_DIGITS and value == value.to_integral_value()
    return int(value) if is_whole else NotImplemented


def _from_numpy(numpy: Any, value: Any) -> object:
    if value is numpy.ma.masked:
        return None
    if value.dtype.kind in "biu":
        return value.item()
    if value.dtype.kind == "f":
        return float(value)
    if value.dtype.kind != "M":
        return NotImplemented
    if numpy.isnat(value):
        return None
    day = value.astype("datetime64[D]")
    # Outside the years 1 to 9999, item() gives a count of days.
    return day.item() if day == value and isinstance(day.item(), datetime.date) else NotImplemented
