import datetime
import enum
import uuid
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import isomac


class Code(enum.IntEnum):
    ID = 123


SAME = {
    "123": [123, 123.0, b"123", bytearray(b"123"), Decimal("123.00"), Code.ID, np.int8(123), np.float32(123)]
    + [np.str_("123"), pa.scalar(123)],
    "true": [True, np.True_],
    "0": [0, -0.0],
    str(-(10**50)): [-(10**50), Decimal("-1E+50")],
    "2000-02-29": [datetime.date(2000, 2, 29), datetime.datetime(2000, 2, 29), pd.Timestamp("2000-02-29")]
    + [np.datetime64("2000-02-29T00:00", "ns")],
    None: [None, float("nan"), Decimal("NaN"), pd.NA, pd.NaT, np.datetime64("NaT", "s"), np.ma.masked],
    "0000000a-0000-0000-0000-000000000001": [uuid.UUID("0000000A-0000-0000-0000-000000000001")],
    "": ["", " \t", b""],
}
REFUSED = [
    *(1.5, float("inf"), 2.0**53, Decimal("1.5"), Decimal("1E+999999999"), 1j, (1,), object()),
    *(datetime.datetime(2000, 1, 1, 12), datetime.datetime(2000, 1, 1, tzinfo=datetime.timezone.utc)),
    *(pd.Timestamp("2000-01-01 00:00:00.000000001"), np.datetime64("2000-01-01T01"), np.timedelta64(1, "ns")),
    np.datetime64("12000-01-01"),
]


@pytest.mark.parametrize("text", SAME)
def test_one_value_in_many_types(p, expected, text):
    values = SAME[text]
    assert [p(value) for value in values] == p.many(values) == [expected(text)] * len(values)


@pytest.mark.parametrize("value", REFUSED, ids=lambda value: type(value).__name__)
def test_a_value_with_no_agreed_text_is_refused(p, value):
    with pytest.raises(isomac.InvalidValueError) as caught:
        p.many(["a", value])
    assert (caught.value.code, caught.value.index) == ("invalid_value", 1)


def test_an_error_carries_no_value(p):
    with pytest.raises(isomac.InvalidValueError) as caught:
        p("Jane\ud800")
    assert "Jane" not in repr(caught.value)
    assert caught.value.__context__ is None


def test_batches_join_up(key, expected):
    values = [None if n % 97 == 0 else "" if n % 89 == 0 else f"é{n}" for n in range(70_000)]
    assert isomac.Pseudonymizer(key, threads=3).many(iter(values)) == [expected(value) for value in values]


@pytest.mark.parametrize("bad", [0.5, object(), "\ud800"])
def test_an_index_counts_from_the_start_of_the_iterable(p, bad):
    with pytest.raises(isomac.InvalidValueError, match="index 40000") as caught:
        p.many([None] * 40_000 + [bad])
    assert caught.value.index == 40_000


@pytest.mark.parametrize("values", ["123", b"123", {"a": 1}, 123])
def test_one_value_is_not_a_column(p, values):
    with pytest.raises(TypeError):
        p.many(values)


@pytest.mark.parametrize("options", [{"threads": 0}, {"threads": -1}, {"length": -1}, {"normalize": "shout"}])
def test_bad_options(key, options):
    with pytest.raises(isomac.InvalidArgumentError):
        isomac.Pseudonymizer(key, **options)


def test_rotation_names_the_key(key, expected):
    rotated = isomac.Pseudonymizer(b"newer", older_keys=[b"other", key])
    assert rotated.matching_key(123, expected("123")) == isomac.KeyMatch(2, key.fingerprint, rotated(123))
    assert rotated.verify(123, expected("123"))
    assert not rotated.verify(124, expected("123"))
