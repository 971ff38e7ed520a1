"""Takes the code blocks out of a page of the docs, so that tests can run them.

    manual.py program PAGE LANGUAGE    prints the blocks as one program
    manual.py check PAGE LANGUAGE      holds that program's output, on standard input, to the page

A comment after a statement that prints states what it prints. White space is free, and … cuts a word short.
"""

import re
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
STATED = re.compile(r"^\s*(?:console\.log|Console\.WriteLine|printf|puts|p)[ (].* (?://|#) (.*)$", re.M)
DIRECTIVE = re.compile(r"^(?:#include .*|using [\w.]+;)\n", re.M)
MAIN = {"c": "int main(void) {\n%s}\n", "csharp": "static class Page { static void Main() {\n%s} }\n"}


def blocks(page: Path, language: str) -> list[str]:
    found = re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
    if not found:
        raise LookupError(f"{page.name} has no block of {language}")
    return found


def program(page: Path, language: str) -> str:
    code = "\n".join(blocks(page, language))
    if language not in MAIN:
        return code
    # Mono's compiler predates C# 8's using declarations.
    statements = re.sub(r"^using (?=var )", "", DIRECTIVE.sub("", code), flags=re.M)
    return "".join(DIRECTIVE.findall(code)) + MAIN[language] % statements


def check(page: Path, language: str, output: str) -> None:
    stated = STATED.findall(program(page, language))
    rest = " ".join(output.split())
    for text in stated:
        printed = re.match(r"\S+".join(map(re.escape, " ".join(text.split()).split("…"))) + "(?: |$)", rest)
        if not printed:
            sys.exit(f"error: {page.name} states {text}, but the output goes on: {rest[:200]}")
        rest = rest[printed.end() :]
    if rest or not stated:
        sys.exit(f"error: {page.name} doesn't state this output: {rest[:200]}")
    print(f"{page.name}: {len(stated)} outputs are as stated")


if __name__ == "__main__":
    verb, name, language = sys.argv[1:]
    if verb == "program":
        sys.stdout.buffer.write(program(DOCS / name, language).encode())
    else:
        check(DOCS / name, language, sys.stdin.buffer.read().decode())
