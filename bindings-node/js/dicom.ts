// DICOM jobs. The package exports this module as `dicom`.

import { asPath, type Optional, type Path } from "./arguments.js";
import { asKey, call, callAsync, type JobOptions, splitJob } from "./bridge.js";
import { type Fields, fromResult, listOf, toRequest, unchanged } from "./fields.js";
import type { Key } from "./key.js";

/** An option of the Basic Profile. */
export type Retain = "modified-dates" | "full-dates" | "uids" | "device" | "institution" | "patient-characteristics";

/** What de-identifying keeps and removes besides the Basic Profile. */
export type ProfileOptions = Optional<{
  retain: readonly Retain[];
  /** Single tags to keep. */
  keep: readonly string[];
  /** Single tags to remove. */
  remove: readonly string[];
  /** The modalities to let through; MR and CT if unset. Pixels are never cleaned. */
  modalities: readonly string[] | "all";
}>;

/** The options of every job that writes a folder. */
export type FolderOptions = Optional<{
  /** Where files that are held back go: `OUTPUT-quarantine` if unset, or for an allow-list `quarantine`. */
  quarantine: Path;
  /** The CSV file that accounts for every input; `OUTPUT-report.csv` if unset. */
  report: Path;
  /** All cores if unset. */
  threads: number;
}>;

/** The options of {@link deidentify}. */
export type DeidentifyOptions = ProfileOptions & FolderOptions;

/** The options of {@link allowlist}. */
export interface AllowlistOptions extends FolderOptions, Pick<ProfileOptions, "modalities"> {
  /** The CSV file of invitation numbers and serial numbers. */
  links: Path;
  /** The CSV file of tags that may stay. */
  allowed: Path;
  /** With a key, UIDs are keyed instead of emptied or dropped. */
  key?: Key | undefined;
  /** One character; detected if unset. */
  linksDelimiter?: string | undefined;
  /** Whether the links have a header. */
  linksSkipFirstLine?: boolean | undefined;
  /** Whether the allow-list has a header. */
  allowedSkipFirstLine?: boolean | undefined;
}

/** The options of {@link validate}. */
export type ValidateOptions = Optional<{
  /** The allow-list to check against; the profile if unset. */
  allowed: Path;
  /** Whether the allow-list has a header. */
  allowedSkipFirstLine: boolean;
  /** The profile's options; if unset, those that each file records. */
  retain: readonly Retain[];
  /** Single tags that the profile was told to keep. */
  keep: readonly string[];
  /** All cores if unset. */
  threads: number;
}>;

/** What became of a folder's files. */
export interface Summary {
  /** All the inputs. */
  files: number;
  /** Written by this run. */
  written: number;
  /** In the output folder already, byte for byte. */
  alreadyDone: number;
  /** Gave the same file as another input. */
  duplicates: number;
  /** Held back. */
  quarantined: number;
  /** Hidden files, DICOMDIRs and what is not a file. */
  skipped: number;
  /** How many files were quarantined or skipped for each reason. */
  reasons: Record<string, number>;
  /** The output folder. */
  output: string;
  /** The quarantine folder, which exists only once something is in it. */
  quarantine: string;
  /** The report's path. */
  report: string;
  /** What to know before handing the output over. */
  warnings: string[];
}

/** A file that was written, and its new UIDs. */
export interface DeidentifiedFile {
  output: string;
  studyUid: string | null;
  seriesUid: string | null;
  instanceUid: string;
}

/** Something that should not be there. It never holds the value. */
export interface Finding {
  /** The file's path within the folder. */
  file: string;
  /** As `(0010,0010)`, unless the finding is about the whole file. */
  tag: string | null;
  /** The tag's keyword, if the dictionary has one. */
  name: string | null;
  problem: string;
}

/** The result of a check, which passed if there are no findings. */
export interface Validation {
  files: number;
  findings: Finding[];
}

const names = listOf(unchanged);

const PROFILE: Fields<ProfileOptions> = { retain: names, keep: names, remove: names, modalities: names };
const FOLDER: Fields<FolderOptions> = { quarantine: asPath, report: asPath, threads: unchanged };
const DEIDENTIFY: Fields<DeidentifyOptions> = { ...PROFILE, ...FOLDER };

const ALLOWLIST: Fields<AllowlistOptions> = {
  ...FOLDER,
  modalities: names,
  links: asPath,
  allowed: asPath,
  key: asKey,
  linksDelimiter: unchanged,
  linksSkipFirstLine: unchanged,
  allowedSkipFirstLine: unchanged,
};

const VALIDATE: Fields<ValidateOptions> = {
  allowed: asPath,
  allowedSkipFirstLine: unchanged,
  retain: names,
  keep: names,
  threads: unchanged,
};

/** Applies the Basic Profile to a folder. A file that can't be made safe is quarantined, and the run goes on. */
export function deidentify(key: Key, input: Path, output: Path, options?: DeidentifyOptions): Summary {
  const request = { key: asKey(key), ...places(input, output), ...toRequest(options, DEIDENTIFY) };
  return fromResult(call("dicom_deidentify", request));
}

/** As {@link deidentify}, off the event loop. */
export async function deidentifyAsync(
  key: Key,
  input: Path,
  output: Path,
  options?: DeidentifyOptions & JobOptions,
): Promise<Summary> {
  const [own, job] = splitJob(options);
  const request = { key: asKey(key), ...places(input, output), ...toRequest(own, DEIDENTIFY) };
  return fromResult(await callAsync("dicom_deidentify", request, job));
}

/** Applies the Basic Profile to one file. What a folder job would quarantine is an error. */
export function deidentifyFile(key: Key, input: Path, output: Path, options?: ProfileOptions): DeidentifiedFile {
  const request = { key: asKey(key), ...places(input, output), ...toRequest(options, PROFILE) };
  return fromResult(call("dicom_deidentify_file", request));
}

/** As {@link deidentifyFile}, off the event loop. */
export async function deidentifyFileAsync(
  key: Key,
  input: Path,
  output: Path,
  options?: ProfileOptions,
): Promise<DeidentifiedFile> {
  const request = { key: asKey(key), ...places(input, output), ...toRequest(options, PROFILE) };
  return fromResult(await callAsync("dicom_deidentify_file", request));
}

/** Pseudonymizes a folder as dicom-pseudon does. */
export function allowlist(input: Path, output: Path, options: AllowlistOptions): Summary {
  return fromResult(call("dicom_allowlist", { ...places(input, output), ...toRequest(options, ALLOWLIST) }));
}

/** As {@link allowlist}, off the event loop. */
export async function allowlistAsync(
  input: Path,
  output: Path,
  options: AllowlistOptions & JobOptions,
): Promise<Summary> {
  const [own, job] = splitJob(options);
  return fromResult(
    await callAsync("dicom_allowlist", { ...places(input, output), ...toRequest(own, ALLOWLIST) }, job),
  );
}

/** Checks a folder against the profile or an allow-list. */
export function validate(input: Path, options?: ValidateOptions): Validation {
  return call("dicom_validate", { input: asPath(input, "the input"), ...toRequest(options, VALIDATE) });
}

/** As {@link validate}, off the event loop. */
export async function validateAsync(input: Path, options?: ValidateOptions & JobOptions): Promise<Validation> {
  const [own, job] = splitJob(options);
  return callAsync("dicom_validate", { input: asPath(input, "the input"), ...toRequest(own, VALIDATE) }, job);
}

function places(input: Path, output: Path): { input: string; output: string } {
  return { input: asPath(input, "the input"), output: asPath(output, "the output") };
}
