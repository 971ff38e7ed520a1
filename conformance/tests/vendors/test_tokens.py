"""Tokens pass both ways between PyJWT and us, and we refuse the claims that it refuses."""

import time

import inputs
import isomac
import jwt
import pytest
from hypothesis import given
from hypothesis import strategies as st

SECRET = "a secret that is thirty-two bytes"
keys = st.binary(min_size=64, max_size=200).map(lambda key: b"k" + key)
scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | inputs.text
claims = st.dictionaries(inputs.names, scalars | st.lists(scalars, max_size=3), max_size=4)


@given(keys, claims, st.sampled_from(["HS256", "HS384", "HS512"]), inputs.names)
def test_both_ways(key, payload, algorithm, key_id):
    verified = isomac.verify_jwt(key, jwt.encode(payload, key, algorithm, {"kid": key_id}), algorithm=algorithm)
    assert (verified.claims, verified.header["kid"]) == (payload, key_id)
    ours = isomac.sign_jwt(key, payload, algorithm=algorithm, key_id=key_id)
    assert jwt.decode(ours, key, [algorithm]) == payload
    assert jwt.get_unverified_header(ours)["kid"] == key_id


def passes(verify, refusal):
    try:
        verify()
    except refusal:
        return False
    return True


@pytest.mark.parametrize("leeway", [0, 1200])
@pytest.mark.parametrize("offset", [-1800, -600, 600, 1800])
@pytest.mark.parametrize("claim", ["exp", "nbf"])
def test_the_same_verdict_on_time(claim, offset, leeway):
    token = jwt.encode({claim: int(time.time()) + offset}, SECRET)
    ours = passes(lambda: isomac.verify_jwt(SECRET, token, leeway=leeway), isomac.VerificationError)
    assert ours == passes(lambda: jwt.decode(token, SECRET, ["HS256"], leeway=leeway), jwt.InvalidTokenError)


@pytest.mark.parametrize("required", [None, "a", "ab"])
@pytest.mark.parametrize("value", [None, "a", "ab", ["b", "a"], ["b"], 7])
@pytest.mark.parametrize(("claim", "option"), [("aud", "audience"), ("iss", "issuer")])
def test_the_same_verdict_on_parties(claim, option, value, required):
    token, options = isomac.sign_jwt(SECRET, {} if value is None else {claim: value}), {option: required}
    ours = passes(lambda: isomac.verify_jwt(SECRET, token, **options), isomac.VerificationError)
    assert ours == passes(lambda: jwt.decode(token, SECRET, ["HS256"], **options), jwt.InvalidTokenError)
