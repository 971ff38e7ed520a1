"""One HMAC engine: pseudonymize data, sign and verify requests, and explain a mismatch.

>>> import isomac
>>> p = isomac.Pseudonymizer(isomac.Key.passphrase("fakedata"), normalize="ssn")
>>> p("123-45-6789")[:16]
'a69ecf70cab21fdc'
"""

from . import cask
from ._derived import date_shift, new_secret, normalize, uid
from ._errors import (
    Error,
    ExpiredError,
    FileError,
    InputError,
    InvalidArgumentError,
    InvalidClaimError,
    InvalidKeyError,
    InvalidValueError,
    IsomacWarning,
    KeyUnavailableError,
    MalformedSignatureError,
    MismatchError,
    MissingHeaderError,
    NotYetValidError,
    ParsedBodyError,
    RulesError,
    VerificationError,
)
from ._explain import Difference, Explanation, explain
from ._jwt import VerifiedJwt, sign_jwt, verify_jwt
from ._native import VERSION as __version__
from ._native import Hmac, Key, hmac, hmac_file, kernel, verify
from ._pseudonymizer import KeyMatch, Pseudonymizer
from ._requests import SignedRequest, VerifiedRequest, sign_request, verify_request
from ._webhooks import SignedWebhook, VerifiedWebhook, WebhookScheme, sign_webhook, verify_webhook

__all__ = [
    "Difference",
    "Error",
    "ExpiredError",
    "Explanation",
    "FileError",
    "Hmac",
    "InputError",
    "InvalidArgumentError",
    "InvalidClaimError",
    "InvalidKeyError",
    "InvalidValueError",
    "IsomacWarning",
    "Key",
    "KeyMatch",
    "KeyUnavailableError",
    "MalformedSignatureError",
    "MismatchError",
    "MissingHeaderError",
    "NotYetValidError",
    "ParsedBodyError",
    "Pseudonymizer",
    "RulesError",
    "SignedRequest",
    "SignedWebhook",
    "VerificationError",
    "VerifiedJwt",
    "VerifiedRequest",
    "VerifiedWebhook",
    "WebhookScheme",
    "__version__",
    "cask",
    "date_shift",
    "explain",
    "hmac",
    "hmac_file",
    "kernel",
    "new_secret",
    "normalize",
    "sign_jwt",
    "sign_request",
    "sign_webhook",
    "uid",
    "verify",
    "verify_jwt",
    "verify_request",
    "verify_webhook",
]
