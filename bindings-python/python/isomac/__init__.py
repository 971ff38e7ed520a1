"""One HMAC engine: pseudonymize data, sign and verify requests, and explain a mismatch.

>>> import isomac
>>> p = isomac.Pseudonymizer(isomac.Key.passphrase("fakedata"), normalize="ssn")
>>> p("123-45-6789")[:16]
'a69ecf70cab21fdc'
"""

from . import cask, dicom, tables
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
from ._files import pseudonymize_files, suggest_rules
from ._frames import pseudonymize
from ._generated.common import (
    ERROR_CODES,
    REQUEST_SCHEMES,
    WEBHOOK_SCHEMES,
    ColumnOptions,
    Difference,
    Explanation,
    SignedRequest,
    SignedWebhook,
    VerifiedJwt,
    VerifiedRequest,
    VerifiedWebhook,
    WebhookScheme,
)
from ._generated.tables import ColumnReport, InputOptions, Report, TableReport
from ._native import VERSION as __version__
from ._native import Hmac, Key, hmac, hmac_file, kernel, verify
from ._pseudonymizer import KeyMatch, Pseudonymizer
from ._signatures import explain, sign_jwt, sign_request, sign_webhook, verify_jwt, verify_request, verify_webhook

__all__ = [
    "ERROR_CODES",
    "REQUEST_SCHEMES",
    "WEBHOOK_SCHEMES",
    "ColumnOptions",
    "ColumnReport",
    "Difference",
    "Error",
    "ExpiredError",
    "Explanation",
    "FileError",
    "Hmac",
    "InputError",
    "InputOptions",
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
    "Report",
    "RulesError",
    "SignedRequest",
    "SignedWebhook",
    "TableReport",
    "VerificationError",
    "VerifiedJwt",
    "VerifiedRequest",
    "VerifiedWebhook",
    "WebhookScheme",
    "__version__",
    "cask",
    "date_shift",
    "dicom",
    "explain",
    "hmac",
    "hmac_file",
    "kernel",
    "new_secret",
    "normalize",
    "pseudonymize",
    "pseudonymize_files",
    "sign_jwt",
    "sign_request",
    "sign_webhook",
    "suggest_rules",
    "tables",
    "uid",
    "verify",
    "verify_jwt",
    "verify_request",
    "verify_webhook",
]
