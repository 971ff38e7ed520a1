"""Runs the command for the tests that drive it from outside."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path
from typing import Any

import formulas

ROOT = Path(__file__).resolve().parent.parent
COMMAND = os.environ.get("ISOMAC", str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "debug", "isomac")))
SECRET = "planted-secret-0123456789"
KEY = SECRET.encode()


def environment(**more: str) -> dict[str, str]:
    return {"PATH": os.environ["PATH"], "ISOMAC_KEY": SECRET, **more}


def isomac(
    *arguments: object, status: int = 0, stdin: bytes = b"", env: dict[str, str] | None = None, **options: Any
) -> subprocess.CompletedProcess[bytes]:
    """Checks the exit status, and that no message holds the secret or a planted value."""
    command = [COMMAND, *map(str, arguments)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, env=environment(**(env or {})), timeout=120, **options
    )
    assert done.returncode == status, done.stderr.decode()
    assert b"planted" not in done.stderr.lower() and b"panicked" not in done.stderr, done.stderr.decode()
    return done


def refusal(*arguments: object, **options: Any) -> str:
    return isomac(*arguments, status=2, **options).stderr.decode()


def hashed(value: str, steps: str = "", **options: Any) -> str:
    return formulas.pseudonym(KEY, value, steps, **options)
