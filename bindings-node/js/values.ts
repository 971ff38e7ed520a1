import { call } from "./bridge.js";
import type { DateShiftOptions, NewSecretOptions } from "./generated/common.js";
import type { Key, Steps } from "./kinds.js";

/** The text as it would be hashed. */
export function normalize(text: string, steps: Steps): string {
  return call("normalize", { text, steps });
}

/** The days by which a person's dates move, which is never 0; or `null` if `person` is blank. */
export function dateShift(key: Key, person: string, options?: DateShiftOptions): number | null {
  return call("date_shift", { key, person }, options);
}

/** The keyed DICOM UID that replaces `original`. */
export function uid(key: Key, original: string): string {
  return call("uid", { key, original });
}

/** 32 random bytes as text, to store as a secret. */
export function newSecret(options?: NewSecretOptions): string {
  return call("key_new", {}, options);
}
