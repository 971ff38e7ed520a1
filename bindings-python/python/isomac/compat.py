"""A stand-in for the HMACHasher class, with its method names, argument names and results.

from isomac.compat import HMACHasher
"""

from __future__ import annotations

import os
import warnings

from . import _native
from ._bridge import run
from ._derived import normalize
from ._errors import Error, IsomacWarning, from_code
from ._native import Key

__all__ = ["HMACHasher"]

_INI_OPTIONS = [
    ("secret", "passphrase"),
    ("file_paths", "input_file_path"),
    ("file_paths", "output_file_path"),
    ("configuration", "has_header_row"),
]


def _apply(steps: str, text: str | None) -> str | None:
    return None if text is None else normalize(text, steps)


class HMACHasher:
    """Hashes names and SSNs under a passphrase. For whole columns, `isomac.Pseudonymizer` is much faster.

    It prints nothing, and an attribute that isn't listed here cannot be set, so none is silently ignored.
    """

    DEFAULT_INI_FILE_PATH = "./hashing_configuration.ini"
    DEFAULT_OUTPUT_FILE_PATH_PREFIX = "HASHED-"
    STRING_UPPER_CASE = "upper"
    STRING_LOWER_CASE = "lower"
    STRING_CASE_DEFAULT = STRING_UPPER_CASE

    __slots__ = (
        "configuration_ini_file_path",
        "debug_flag",
        "has_header_row",
        "hmac_key",
        "input_file_encoding",
        "input_file_path",
        "message_every_x_lines",
        "output_file_path",
        "passphrase",
    )

    def __init__(self) -> None:
        self.passphrase: str | None = None
        self.hmac_key: bytes | None = None
        self.configuration_ini_file_path: str | os.PathLike[str] | None = self.DEFAULT_INI_FILE_PATH
        self.input_file_path: str | os.PathLike[str] | None = None
        self.output_file_path: str | os.PathLike[str] | None = None
        self.input_file_encoding: str | None = None
        self.has_header_row = False
        # These two only ever chose what was printed.
        self.debug_flag = False
        self.message_every_x_lines = 10000

    def set_passphrase(self, value_IN: str | None) -> None:
        """Makes the key from a passphrase. A blank one leaves no key."""
        self.passphrase = value_IN
        self.hmac_key = Key.passphrase(value_IN).expose() if value_IN and value_IN.strip() else None

    def load_configuration_from_ini_file(
        self, ini_file_path_IN: str | os.PathLike[str] | None = None, require_input_file_path_IN: bool = False
    ) -> list[str]:
        """Sets the passphrase and the paths from an INI file. Returns the problems, so [] is success."""
        self.set_passphrase(None)
        path = ini_file_path_IN or self.configuration_ini_file_path
        if not path:
            return ["ERROR - name an INI file"]
        try:
            passphrase, source, target, has_header = _native.read_ini(path, _INI_OPTIONS)
        except Error as error:
            return [f"ERROR - {error}"]
        self.set_passphrase(passphrase)
        self.has_header_row = (has_header or "").lower() == "true"
        self.input_file_path = source or self.input_file_path
        self.output_file_path = target or (source and self.DEFAULT_OUTPUT_FILE_PATH_PREFIX + os.path.basename(source))
        missing = ["[secret] passphrase"] if self.hmac_key is None else []
        if require_input_file_path_IN and not source:
            missing.append("[file_paths] input_file_path")
        return [f"ERROR - {os.fspath(path)} has no {option}" for option in missing]

    def hash_value(self, message_IN: str | None, allow_empty_string_IN: bool = False) -> str:
        """The HMAC of the text as it is, in hex. None gives "", and so does "" unless that is allowed."""
        if message_IN is None or (message_IN == "" and not allow_empty_string_IN):
            return ""
        return _native.hmac(self._key(), message_IN, encoding="hex")

    def hash_name_value(self, message_IN: str | None) -> str:
        """`hash_value` of `standardize_name`."""
        return self.hash_value(self.standardize_name(message_IN))

    def hash_ssn_value(self, message_IN: str | None) -> str:
        """`hash_value` of `standardize_ssn`."""
        return self.hash_value(self.standardize_ssn(message_IN))

    def standardize_string(
        self,
        value_IN: str | None,
        do_remove_punctuation_IN: bool = False,
        do_compact_white_space_IN: bool = False,
        convert_to_case_IN: str | None = STRING_CASE_DEFAULT,
    ) -> str | None:
        """The text after the chosen steps, and then trimmed. The case is "upper", "lower" or None."""
        if convert_to_case_IN not in (self.STRING_UPPER_CASE, self.STRING_LOWER_CASE, None):
            warnings.warn('the case is not "upper" or "lower", so it is left as it is', IsomacWarning, stacklevel=2)
            convert_to_case_IN = None
        steps = (
            "strip-punctuation" if do_remove_punctuation_IN else None,
            convert_to_case_IN,
            "squeeze" if do_compact_white_space_IN else None,
            "trim",
        )
        return _apply("+".join(filter(None, steps)), value_IN)

    def standardize_name(
        self,
        value_IN: str | None,
        do_remove_punctuation_IN: bool = False,
        do_compact_white_space_IN: bool = False,
        convert_to_case_IN: str | None = STRING_CASE_DEFAULT,
    ) -> str | None:
        """`standardize_string` with the defaults of the preset "name"."""
        return self.standardize_string(
            value_IN, do_remove_punctuation_IN, do_compact_white_space_IN, convert_to_case_IN
        )

    def standardize_ssn(
        self,
        value_IN: str | None,
        do_remove_punctuation_IN: bool = True,
        do_compact_white_space_IN: bool = True,
        convert_to_case_IN: str | None = None,
    ) -> str | None:
        """`standardize_string` with the defaults of the preset "ssn"."""
        return self.standardize_string(
            value_IN, do_remove_punctuation_IN, do_compact_white_space_IN, convert_to_case_IN
        )

    @classmethod
    def strip_punctuation(cls, string_IN: str | None) -> str | None:
        """The step "strip-punctuation"."""
        return _apply("strip-punctuation", string_IN)

    @classmethod
    def remove_extra_space(cls, string_IN: str | None) -> str | None:
        """The step "squeeze"."""
        return _apply("squeeze", string_IN)

    def process_file(self) -> list[str]:
        """Hashes a CSV file's second column as an SSN and the next three as names.

        Returns the problems, so [] is success. After a problem, no output has been written.
        """
        if not self.input_file_path:
            return ["ERROR - set input_file_path, or load an INI file that has it"]
        try:
            run(
                "table_hmachasher",
                key=self._key(),
                input_file_path=self.input_file_path,
                output_file_path=self.output_file_path or None,
                has_header_row=bool(self.has_header_row),
                input={"encoding": self.input_file_encoding},
            )
        except Error as error:
            return [f"ERROR - {error}"]
        return []

    def _key(self) -> Key:
        if not self.hmac_key:
            raise from_code("empty_key", "there is no key; call set_passphrase or load an INI file that has one")
        return Key.from_bytes(self.hmac_key)
