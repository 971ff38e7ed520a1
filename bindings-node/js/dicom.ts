// DICOM jobs. The package exports this module as `dicom`.

import { call, callAsync, type JobOptions } from "./bridge.js";
import type * as types from "./generated/dicom.js";
import type { DeidentifiedFile, ProfileOptions, Summary, Validation } from "./generated/dicom.js";
import type { Key, Path } from "./kinds.js";

export type * from "./generated/dicom.js";

/** The options of every job that writes a folder. */
export type FolderOptions = Pick<types.DeidentifyOptions, "quarantine" | "report" | "threads">;

/** Applies the Basic Profile to a folder. A file that can't be made safe is quarantined, and the run goes on. */
export function deidentify(key: Key, input: Path, output: Path, options?: types.DeidentifyOptions): Summary {
  return call("dicom_deidentify", { key, input, output }, options);
}

/** As {@link deidentify}, off the event loop. */
export function deidentifyAsync(
  key: Key,
  input: Path,
  output: Path,
  options?: types.DeidentifyOptions & JobOptions,
): Promise<Summary> {
  return callAsync("dicom_deidentify", { key, input, output }, options);
}

/** Applies the Basic Profile to one file. What a folder job would quarantine is an error. */
export function deidentifyFile(key: Key, input: Path, output: Path, options?: ProfileOptions): DeidentifiedFile {
  return call("dicom_deidentify_file", { key, input, output }, options);
}

/** As {@link deidentifyFile}, off the event loop. */
export function deidentifyFileAsync(
  key: Key,
  input: Path,
  output: Path,
  options?: ProfileOptions,
): Promise<DeidentifiedFile> {
  return callAsync("dicom_deidentify_file", { key, input, output }, options);
}

/** Pseudonymizes a folder as dicom-pseudon does. */
export function allowlist(input: Path, output: Path, options: types.AllowlistOptions): Summary {
  return call("dicom_allowlist", { input, output }, options);
}

/** As {@link allowlist}, off the event loop. */
export function allowlistAsync(
  input: Path,
  output: Path,
  options: types.AllowlistOptions & JobOptions,
): Promise<Summary> {
  return callAsync("dicom_allowlist", { input, output }, options);
}

/** Checks a folder against the profile or an allow-list. It passed if there are no findings. */
export function validate(input: Path, options?: types.ValidateOptions): Validation {
  return call("dicom_validate", { input }, options);
}

/** As {@link validate}, off the event loop. */
export function validateAsync(input: Path, options?: types.ValidateOptions & JobOptions): Promise<Validation> {
  return callAsync("dicom_validate", { input }, options);
}
