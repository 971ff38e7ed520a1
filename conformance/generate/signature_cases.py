"""What the generators of signature vectors share."""

from __future__ import annotations

from typing import Any

Case = dict[str, Any]
NOW = 1_700_000_000


def key(secret: str) -> dict[str, str]:
    return {"secret": secret}


def body(data: str | bytes) -> dict[str, str]:
    return {"text": data} if isinstance(data, str) else {"hex": data.hex()}


def case(name: str, operation: str, given: dict[str, Any], outcome: Any, **changes: Any) -> Case:
    """A case whose outcome is an error code or a result. A change to None removes the field."""
    merged = {field: value for field, value in {**given, **changes}.items() if value is not None}
    is_code = isinstance(outcome, str) and "." not in outcome
    return {"name": name, "operation": operation, "input": merged, "error" if is_code else "result": outcome}
