"""Finding out why two sides' signatures differ."""

from __future__ import annotations

from dataclasses import dataclass

from ._arguments import Body, Headers, Secret, Span, Time, http_fields, optional_body, seconds, secret_key
from ._bridge import build, run
from ._webhooks import WebhookScheme


@dataclass(frozen=True, slots=True)
class Difference:
    """One thing that the other side does differently."""

    kind: str
    """Where it lies, such as "key" or "message"."""
    code: str
    description: str


@dataclass(frozen=True, slots=True)
class Explanation:
    """What a search found. `print` it for a summary. It is no verdict: never accept a message on it."""

    matched: bool
    """Whether the tag was reproduced."""
    summary: str
    differences: list[Difference]
    ruled_out: list[str]
    hints: list[str]
    tried: int
    snippets: dict[str, str]
    """Code that computes the tag, by language: "python", "csharp", "ruby", "node" and "openssl"."""

    def __str__(self) -> str:
        points = [difference.description for difference in self.differences] + self.hints
        return "\n".join([self.summary, *(f"- {point}" for point in points)])


def explain(
    secret: Secret,
    message: Body | None = None,
    tag: str | None = None,
    *,
    scheme: str | WebhookScheme | None = None,
    headers: Headers | None = None,
    url: object = None,
    method: str | None = None,
    algorithm: str | None = None,
    encoding: str | None = None,
    now: Time | None = None,
    tolerance: Span | None = None,
) -> Explanation:
    """Searches for the fewest differences in key, message, construction and encoding that reproduce a tag.

    Give the other side's `tag`, with the `algorithm` and `encoding` that you expected; or else a
    `scheme`, with the arguments of the `verify_webhook` call that failed and its body as `message`.
    """
    result = run(
        "explain",
        key=secret_key(secret),
        message=optional_body(message),
        tag=tag,
        scheme=scheme,
        **http_fields(method, url, headers, now),
        algorithm=algorithm,
        encoding=encoding,
        tolerance=seconds(tolerance),
    )
    return build(Explanation, result, differences=[build(Difference, found) for found in result["differences"]])
