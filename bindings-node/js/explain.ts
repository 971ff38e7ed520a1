import { asText, type Data, type Optional } from "./arguments.js";
import { call, callAsync } from "./bridge.js";
import { asSeconds, type Fields, fromResult, type Time, toRequest, unchanged } from "./fields.js";
import { asBody, asHeaderPairs, asSecret, asUrl, type HeadersLike, type Secret } from "./http.js";
import type { KeyFormat } from "./key.js";
import type { Algorithm, Encoding } from "./mac.js";
import type { RequestSchemeName } from "./requests.js";
import { asScheme, type WebhookScheme, type WebhookSchemeName } from "./webhooks.js";

/** What {@link explain} is asked: a `message` and a `tag`, or a `scheme` and what arrived. */
export type Question = Optional<{
  /** The message, or under a scheme the raw body. */
  message: Data;
  /** The other side's tag, or for `jwt` the token. Other schemes find it in the headers or the URL. */
  tag: string;
  scheme: WebhookSchemeName | RequestSchemeName | "jwt" | WebhookScheme;
  /** The headers as received. */
  headers: HeadersLike;
  /** The whole URL that the sender called. */
  url: string | URL;
  method: string;
  /** How this side reads its secret, which must then be a string; as text if unset. */
  keyFormat: KeyFormat;
  /** This side's hash; the scheme's, or else `sha256`, if unset. */
  algorithm: Algorithm;
  /** How this side writes a tag; as the scheme does, or else `hex`, if unset. */
  encoding: Encoding;
  /** The time to judge by; the clock's if unset. */
  now: Time;
  /** How many seconds from `now` the timestamp may be; the scheme's own window if unset. */
  tolerance: number;
}>;

/** One thing that the other side does differently. */
export interface Difference {
  kind: "key" | "message" | "construction" | "tag" | "time";
  /** A stable name, for programs. */
  code: string;
  /** A sentence, for people. */
  description: string;
}

/** The answer. No part of it holds the key. */
export interface Explanation {
  /** Whether the tag was reproduced, perhaps with differences. This is not a verification. */
  matched: boolean;
  /** The outcome in a sentence or two. */
  summary: string;
  /** The smallest set that reproduces the tag. */
  differences: Difference[];
  /** If the tag was not reproduced, what was tried. */
  ruledOut: string[];
  /** Things worth a look, none of them proved. */
  hints: string[];
  /** How many digests were computed. */
  tried: number;
  /** If the tag was reproduced, programs that print it. */
  snippets: Partial<Record<"python" | "csharp" | "ruby" | "node" | "openssl", string>>;
}

const QUESTION: Fields<Question> = {
  message: asBody,
  tag: unchanged,
  scheme: asScheme,
  headers: asHeaderPairs,
  url: asUrl,
  method: unchanged,
  keyFormat: unchanged,
  algorithm: unchanged,
  encoding: unchanged,
  now: asSeconds,
  tolerance: unchanged,
};

/**
 * Searches for the fewest differences in key, message, construction and encoding that reproduce the
 * other side's tag. It may take a second.
 *
 * @param secret Best given as the string that was typed, so that other readings of it can be tried.
 */
export function explain(secret: Secret, question: Question): Explanation {
  return fromResult(call("explain", request(secret, question)));
}

/** As {@link explain}, off the event loop. */
export async function explainAsync(secret: Secret, question: Question): Promise<Explanation> {
  return fromResult(await callAsync("explain", request(secret, question)));
}

function request(secret: Secret, question: Question): object {
  const { key_format: format, ...fields } = toRequest(question, QUESTION);
  const key = format === undefined ? asSecret(secret) : { secret: asText(secret, "a secret with a keyFormat"), format };
  return { key, ...fields };
}
