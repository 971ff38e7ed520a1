"""Prints how many vectors there are or, given a log and languages, checks that each passed them all."""

import json
import sys
from pathlib import Path

total = sum(len(json.loads(path.read_bytes())["cases"]) for path in Path(__file__).with_name("vectors").glob("*.json"))
if len(sys.argv) == 1:
    print(total)
else:
    lines = Path(sys.argv[1]).read_text(errors="replace").splitlines()
    short = [language for language in sys.argv[2:] if f"{language}: {total} passed, 0 failed" not in lines]
    if short:
        sys.exit(f"error: not all {total} vectors passed in: {', '.join(short)}")
