// Keys in the CASK format, which a scanner can recognize. The package exports this module as `cask`.

import { asText, type Data, type Optional } from "./arguments.js";
import { call } from "./bridge.js";
import { asBlob, asWholeSeconds, type Fields, fromResult, type Time, toRequest, unchanged } from "./fields.js";
import { asSecret } from "./http.js";
import type { Key } from "./key.js";

/** The layout of April 2025, or the draft of February 2025, which has a checksum and keyed hashes. */
export type Layout = "current" | "draft";

/** The public parts of a key or a hash. None of them helps to guess the secret. */
export interface Info {
  layout: Layout;
  role: "key" | "hash";
  /** The provider's signature. */
  provider: string;
  /** The provider's data, which may be empty. */
  data: string;
  /** The provider's kind of key; the draft layout has none. */
  kind: string | null;
  /** The size of the secret part. */
  bits: number;
  /** When it was made, in RFC 3339. The draft layout keeps only the hour. */
  created: string;
  /** The same time in Unix seconds. */
  createdUnix: number;
  /** The seconds since then. */
  ageSeconds: number;
  /** Who can replace it, if the provider's signature is in one letter case. */
  managedBy: "user" | "service" | null;
  /** In the draft layout, the C3ID of this key or of the key that made this hash. */
  c3id: string | null;
  /** The fingerprint of its text as a key. */
  fingerprint: string;
}

/** What a key or a hash says in public, and what its user should be told. */
export interface Description extends Info {
  warnings: string[];
}

/** A new key, with its description. */
export interface NewKey extends Description {
  /** The key. It is not enumerable, so that logging or serializing this object leaves it out. */
  readonly secret: string;
}

/** The options of {@link generate}. */
export type GenerateOptions = Optional<{
  /** `current` if unset. */
  layout: Layout;
  /** Public base64url characters, in fours. */
  data: string;
  /** One base64url character that the provider gives a meaning; `A` if unset. The draft has none. */
  kind: string;
  /** The size of the secret; 256 if unset. */
  bits: 256 | 512;
  /** For tests: the time, in place of the clock's. */
  now: Time;
  /** For tests: the secret's bytes, in place of the system's random ones. */
  random: Uint8Array;
}>;

/** The options of {@link hash}. */
export type HashOptions = Optional<{
  /** `sha256` if unset. */
  algorithm: "sha256" | "sha384";
  /** For tests: the time, in place of the clock's. */
  now: Time;
}>;

const GENERATE: Fields<GenerateOptions> = {
  layout: unchanged,
  data: unchanged,
  kind: unchanged,
  bits: unchanged,
  now: asWholeSeconds,
  random: asBlob,
};

/** Makes a key for `provider`, a signature of four base64url characters. */
export function generate(provider: string, options?: GenerateOptions): NewKey {
  const made = fromResult<NewKey>(call("cask_new", { provider, ...toRequest(options, GENERATE) }));
  return Object.defineProperty(made, "secret", { enumerable: false, writable: false });
}

/** Whether `text` is exactly one key or hash. */
export function isValid(text: string): boolean {
  return call("cask_valid", { text: asText(text, "the text") });
}

/** Describes a key or a hash. For other text, the error `invalid_cask` says what is wrong with it. */
export function inspect(text: string, options?: Optional<{ now: Time }>): Description {
  return fromResult(call("cask_inspect", { text, ...toRequest(options, { now: asWholeSeconds }) }));
}

/** The C3ID of any text: an identifier that two parties can compare without showing the text. */
export function c3id(text: string): string {
  return call("cask_c3id", { text });
}

/** The keyed hash of `message` under a key of the draft layout. */
export function hash(key: string | Key, message: Data, options?: HashOptions): string {
  const settings = toRequest(options, { algorithm: unchanged, now: asWholeSeconds });
  return call("cask_hash", { key: asSecret(key), message: asBlob(message, "the message"), ...settings });
}

/** Whether `hash` is that of `message` under `key`, in constant time. */
export function verifyHash(key: string | Key, message: Data, hash: string): boolean {
  return call("cask_verify_hash", { key: asSecret(key), message: asBlob(message, "the message"), hash });
}
