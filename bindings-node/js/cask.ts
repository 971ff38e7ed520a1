// Keys in the CASK format, which a scanner can recognize. The package exports this module as `cask`.

import { call, callAsync, type JobOptions } from "./bridge.js";
import type * as types from "./generated/cask.js";
import type { Data, Key } from "./kinds.js";

export type * from "./generated/cask.js";

/** The public parts of a key or a hash. None of them helps to guess the secret. */
export type Info = Omit<types.Description, "warnings">;

/**
 * Makes a key for `provider`, a signature of four base64url characters. The result's `secret` is not enumerable,
 * so that logging or serializing the result leaves it out.
 */
export function generate(provider: string, options?: types.GenerateOptions): types.NewKey {
  const made = call<types.NewKey>("cask_new", { provider }, options);
  return Object.defineProperty(made, "secret", { enumerable: false, writable: false });
}

/** Whether `text` is exactly one key or hash. */
export function isValid(text: string): boolean {
  return call("cask_valid", { text });
}

/** Describes a key or a hash. For other text, the error `invalid_cask` says what is wrong with it. */
export function inspect(text: string, options?: types.InspectOptions): types.Description {
  return call("cask_inspect", { text }, options);
}

/** The C3ID of any text: an identifier that two parties can compare without showing the text. */
export function c3id(text: string): string {
  return call("cask_c3id", { text });
}

/** The keyed hash of `message` under a key of the draft layout. */
export function keyedHash(key: string | Key, message: Data, options?: types.HashOptions): string {
  return call("cask_hash", { key, message }, options);
}

export { keyedHash as hash };

/** Whether `hash` is that of `message` under `key`, in constant time. */
export function verifyHash(key: string | Key, message: Data, hash: string): boolean {
  return call("cask_verify_hash", { key, message, hash });
}

/** Finds keys in `paths` or in `data`. A file that can't be read is an error, so no findings means none. */
export function scan(options: types.ScanOptions): types.ScanReport {
  return call("key_scan", {}, options);
}

/** As {@link scan}, off the event loop. */
export function scanAsync(options: types.ScanOptions & Pick<JobOptions, "signal">): Promise<types.ScanReport> {
  return callAsync("key_scan", {}, options);
}
