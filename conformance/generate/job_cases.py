"""What the generators of table and DICOM vectors share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

Case = dict[str, Any]
SECRET = "a key of more than sixteen bytes"
KEY = {"secret": SECRET}


class Refused(str):
    """An error's code, in place of a result."""


def job(
    name: str,
    operation: str,
    given: Mapping[str, Any],
    files: Mapping[str, str | bytes],
    outcome: Any,
    outputs: Mapping[str, Any],
) -> Case:
    """A case that runs among `files`. Text among `outputs` is a file's whole content."""
    return {
        "name": name,
        "operation": operation,
        "input": given,
        "files": {
            path: {"text": data} if isinstance(data, str) else {"hex": data.hex()} for path, data in files.items()
        },
        "error" if isinstance(outcome, Refused) else "result": outcome,
        "outputs": {
            path: {"text": content} if isinstance(content, str) else content for path, content in outputs.items()
        },
    }
