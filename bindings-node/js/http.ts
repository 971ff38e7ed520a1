// Secrets, headers and bodies, as applications and frameworks hold them.

import { asBlob, asBytes, asText, type Data, viewOf, wrongType } from "./arguments.js";
import { IsomacError } from "./errors.js";
import { Key } from "./key.js";

/** A secret as its vendor shows it, such as `whsec_…`. Each scheme decodes its own. */
export type Secret = Key | Data;

/** One secret, or several during a rotation. */
export type Secrets = Secret | readonly Secret[];

type HeaderValue = string | number | readonly string[] | null | undefined;

/**
 * Headers, named in any case: an object such as `request.headers` of Express and node:http, a fetch
 * `Headers`, a Map, a list of pairs, or the flat `request.rawHeaders`.
 */
export type HeadersLike =
  Readonly<Record<string, HeaderValue>> | Iterable<readonly [string, HeaderValue]> | readonly string[];

/** @internal A secret and its format, for an operation that reads the secret itself. */
export class AsTyped {
  constructor(
    readonly secret: string,
    readonly format: string,
  ) {}
}

/** @internal */
export function asSecret(secret: unknown, name = "the secret"): object {
  if (typeof secret === "string") return { secret };
  if (secret instanceof AsTyped) return secret;
  return secret instanceof Key ? secret : Key.fromBytes(asBytes(secret, name, "a string, bytes or a Key"));
}

/** @internal */
export function asSecrets(secrets: unknown): object[] {
  return Array.isArray(secrets) ? Array.from(secrets, (secret) => asSecret(secret)) : [asSecret(secrets)];
}

/** @internal Whatever is neither text nor bytes earns the core's error for a parsed body. */
export function asBody(body: unknown): object {
  return typeof body === "string" ? asBlob(body, "the body") : (viewOf(body) ?? { parsed: true });
}

/** @internal */
export function asUrl(url: unknown, name: string): string {
  return url instanceof URL ? url.href : asText(url, name);
}

/** @internal */
export function asHeaderPairs(headers: unknown): [string, string][] {
  const pairs: [string, string][] = [];
  forEachHeader(headers, (name, value) => pairs.push([name, value]));
  return pairs;
}

type Visit = (name: string, value: string) => void;

/** @internal Visits a repeated header once for each value. */
export function forEachHeader(headers: unknown, visit: Visit): void {
  if (headers === null) return;
  if (typeof headers !== "object") throw wrongType("the headers", "an object, Headers or a list of pairs", headers);
  if (Array.isArray(headers) && typeof headers[0] === "string") {
    for (let at = 0; at < headers.length; at += 2) visitHeader(headers[at], headers[at + 1], visit);
  } else if (Symbol.iterator in headers) {
    for (const pair of headers as Iterable<unknown>) {
      if (!Array.isArray(pair)) throw wrongType("each header", "a pair of a name and a value", pair);
      visitHeader(pair[0], pair[1], visit);
    }
  } else {
    // No sender can make a header's value an object, so this is a whole request.
    if ("headers" in headers && typeof headers.headers === "object" && !Array.isArray(headers.headers)) {
      throw new IsomacError("invalid_argument", "pass request.headers, not the request");
    }
    for (const name of Object.keys(headers)) visitHeader(name, (headers as Record<string, unknown>)[name], visit);
  }
}

function visitHeader(name: unknown, value: unknown, visit: Visit): void {
  if (typeof name !== "string") throw wrongType("a header's name", "a string", name);
  if (typeof value === "string") visit(name, value);
  else if (typeof value === "number") visit(name, String(value));
  else if (Array.isArray(value)) for (const each of value) visitHeader(name, each, visit);
}
