import { asText, type Data, type Optional, viewOf } from "./arguments.js";
import { call } from "./bridge.js";
import { asSeconds, type Fields, type Time, toRequest, unchanged } from "./fields.js";
import { asBody, asHeaderPairs, asSecrets, asUrl, forEachHeader, type HeadersLike, type Secrets } from "./http.js";
import { Key } from "./key.js";
import type { Algorithm, Encoding } from "./mac.js";
import { native } from "./native.js";

/** The built-in webhook schemes. `standard-webhooks` and `svix` each verify under the other's header names too. */
export type WebhookSchemeName =
  "github" | "stripe" | "slack" | "standard-webhooks" | "svix" | "shopify" | "twilio" | "gocardless";

/** A webhook scheme of one's own. */
export type WebhookScheme = Optional<{
  /** A built-in scheme to start from. */
  extends: WebhookSchemeName;
  /** Dropped from the front of the secret if it is there. */
  keyPrefix: string;
  /** How the secret then becomes the key; `text` if unset. */
  keyFormat: "text" | "hex" | "base64" | "passphrase";
  /** What is signed: text with `{body}`, `{timestamp}`, `{id}`, `{method}`, `{url}`, `{path}` and `{header:Name}`. */
  signed: string;
  /** The hash; `sha256` if unset. */
  algorithm: Algorithm;
  /** How the signature is written; `hex` if unset. */
  encoding: Encoding;
  /** Each header's name and its value: text with `{signature}`, `{timestamp}` and `{id}`. */
  headers: Readonly<Record<string, string>>;
  /** Makes the signature's header a list: any order, several signatures, and unknown items skipped. */
  separator: string;
  /** `seconds` if unset. */
  timestampFormat: "seconds" | "fractional-seconds" | "milliseconds" | "rfc3339";
  /** How many seconds from now the timestamp may be; 300 if unset. */
  tolerance: number;
}>;

/** The options of {@link signWebhook}. */
export type SignWebhookOptions = Optional<{
  /** Other headers of the delivery, for a scheme that reads or signs them. */
  headers: HeadersLike;
  /** The whole URL, for a scheme that signs it. */
  url: string | URL;
  /** The method, for a scheme that signs it; `POST` if unset. */
  method: string;
  /** The delivery's identifier, for a scheme that has one; random if unset. */
  id: string;
  /** The timestamp exactly as it is to be sent; made from `now` if unset. */
  timestamp: string;
  /** The time of signing; the clock's if unset. */
  now: Time;
}>;

/** The options of {@link verifyWebhook}. */
export type VerifyWebhookOptions = Optional<{
  /** The whole URL that the sender called, for a scheme that signs it. */
  url: string | URL;
  /** The method, for a scheme that signs it; `POST` if unset. */
  method: string;
  /** The time to judge by; the clock's if unset. */
  now: Time;
  /** How many seconds from `now` the timestamp may be; the scheme's own window if unset. */
  tolerance: number;
  /** Accepts any timestamp, as for a stored delivery. */
  ignoreTime: boolean;
}>;

/** What to send with a body. */
export interface SignedWebhook {
  /** The headers to add. */
  headers: Record<string, string>;
  /** The URL to call, if one was given. Twilio's gains the hash of a JSON body. */
  url: string | null;
}

/** A delivery that passed. It holds only what the signature covers. */
export interface VerifiedWebhook {
  /** Which of the secrets signed it, from 0. */
  keyIndex: number;
  /** The delivery's identifier, by which to recognize a repeat. */
  id: string | null;
  /** The time of signing in Unix seconds. */
  timestamp: number | null;
}

const SCHEME: Fields<WebhookScheme> = {
  extends: unchanged,
  keyPrefix: unchanged,
  keyFormat: unchanged,
  signed: unchanged,
  algorithm: unchanged,
  encoding: unchanged,
  headers: asHeaderPairs,
  separator: unchanged,
  timestampFormat: unchanged,
  tolerance: unchanged,
};

const SIGN: Fields<SignWebhookOptions> = {
  headers: asHeaderPairs,
  url: asUrl,
  method: unchanged,
  id: unchanged,
  timestamp: unchanged,
  now: asSeconds,
};

const VERIFY: Fields<VerifyWebhookOptions> = {
  url: asUrl,
  method: unchanged,
  now: asSeconds,
  tolerance: unchanged,
  ignoreTime: unchanged,
};

type VerifiedJson = Omit<VerifiedWebhook, "keyIndex"> & { key_index: number };

/** Signs a delivery: once for each secret, where the scheme's header is a list. */
export function signWebhook(
  scheme: WebhookSchemeName | WebhookScheme,
  secrets: Secrets,
  body: Data,
  options?: SignWebhookOptions,
): SignedWebhook {
  const request = { scheme: asScheme(scheme), keys: asSecrets(secrets), body: asBody(body) };
  return call("sign_webhook", { ...request, ...toRequest(options, SIGN) });
}

/**
 * Checks a delivery's signature and its time.
 *
 * @param body The bytes as they arrived, before any parser has read them.
 * @throws A `VerificationError` whose `code` says why the delivery must be refused.
 */
export function verifyWebhook(
  scheme: WebhookSchemeName | WebhookScheme,
  secrets: Secrets,
  headers: HeadersLike,
  body: Data,
  options?: VerifyWebhookOptions,
): VerifiedWebhook {
  const verified =
    (options === undefined ? verifyDirectly(scheme, secrets, headers, body) : undefined) ??
    call<VerifiedJson>("verify_webhook", {
      scheme: asScheme(scheme),
      keys: asSecrets(secrets),
      headers: asHeaderPairs(headers),
      body: asBody(body),
      ...toRequest(options, VERIFY),
    });
  return { keyIndex: verified.key_index, id: verified.id, timestamp: verified.timestamp };
}

/** @internal */
export function asScheme(scheme: unknown): unknown {
  return typeof scheme === "object" && scheme !== null
    ? toRequest(scheme as WebhookScheme, SCHEME)
    : asText(scheme, "the scheme");
}

/** The usual call runs on every delivery, so it skips the JSON request. Any other gives `undefined`. */
function verifyDirectly(scheme: unknown, secret: unknown, headers: unknown, body: unknown): VerifiedJson | undefined {
  const key = secret instanceof Key ? Key.handleOf(secret) : undefined;
  if (typeof scheme !== "string" || (key === undefined && typeof secret !== "string")) return undefined;
  const raw = typeof body === "string" ? asText(body, "the body") : viewOf(body);
  if (raw === undefined) return undefined;
  let joined = "";
  let count = 0;
  forEachHeader(headers, (name, value) => {
    joined += `${name}\0${value}\0`;
    count++;
  });
  const text = key === undefined ? asText(secret, "the secret") : "";
  return JSON.parse(native.verifyWebhook(scheme, key, text, asText(joined, "a header"), count, raw));
}
