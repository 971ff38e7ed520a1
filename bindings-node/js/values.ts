import { asOptions, asText } from "./arguments.js";
import { asKey, call } from "./bridge.js";
import type { Key } from "./key.js";

type Step = "trim" | "upper" | "lower" | "nfc" | "nfkc" | "digits" | "strip-punctuation" | "strip-accents" | "squeeze";

/** A preset, a step, or several joined with `+`, such as `"nfkc+trim+upper"`. */
export type Steps = "ssn" | "name" | "email" | Step | (string & {});

/** The options of {@link dateShift}. */
export interface DateShiftOptions {
  /** The largest shift in days; 365 if unset. */
  range?: number | undefined;
}

/** The text as it would be hashed. */
export function normalize(text: string, steps: Steps): string {
  return call("normalize", { text: asText(text, "the text"), steps: asText(steps, "the steps") });
}

/** The days by which a person's dates move, which is never 0; or `null` if `person` is blank. */
export function dateShift(key: Key, person: string, options?: DateShiftOptions): number | null {
  const { range } = asOptions(options, ["range"]);
  return call("date_shift", { key: asKey(key), person: asText(person, "the person"), range });
}

/** The keyed DICOM UID that replaces `original`. */
export function uid(key: Key, original: string): string {
  return call("uid", { key: asKey(key), original: asText(original, "the UID") });
}
