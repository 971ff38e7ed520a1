"""Mistakes that would leave a caller believing in a time limit that isn't there."""

import isomac
import pytest

SECRET = "a secret of thirty-two characters"


def test_an_expiry_in_milliseconds():
    with pytest.raises(isomac.InvalidArgumentError, match="milliseconds"):
        isomac.sign_jwt(SECRET, {"exp": 1_700_000_000_000})


def test_a_tolerance_where_no_time_is_signed():
    headers = isomac.sign_webhook("github", SECRET, b"x").headers
    with pytest.raises(isomac.InvalidArgumentError, match="signs no time"):
        isomac.verify_webhook("github", SECRET, headers, b"x", tolerance=5)
