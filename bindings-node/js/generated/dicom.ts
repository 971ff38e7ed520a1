// Written by contract/generate.sh; change the Rust types instead.
// biome-ignore-all format: generated
// biome-ignore-all lint: generated

import type * as js from "../kinds.js";
import type * as common from "./common.js";

/** An option of the DICOM profile. */
export type Retain =
  | "descriptors"
  | "full-dates"
  | "modified-dates"
  | "patient-characteristics"
  | "device"
  | "uids"
  | "safe-private"
  | "institution";

/** The totals of a folder job. Each input is in one of the five counts. */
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
  /** The report. */
  report: string;
  /** What the user should know before handing the output over. */
  warnings: Array<string>;
  /** Of the files in the output, those that are there because their series was released. */
  released: number;
  /**
   * For each thing that research may need, such as `diffusion` or `suv`, how many series lost it. The warnings say
   * which option keeps it.
   */
  lost: Record<string, number>;
}

/** A file that was de-identified. */
export interface DeidentifiedFile {
  /** The file that was written. */
  output: string;
  /** Study Instance UID, if the file has one. */
  studyUid: string | null;
  /** Series Instance UID, if the file has one. */
  seriesUid: string | null;
  /** SOP Instance UID. */
  instanceUid: string;
  /**
   * What the file lost that research may need, and what the key's source had to say. The JSON has it only if there is
   * any.
   */
  warnings: Array<string>;
}

/** Something that should not be in the folder. It never holds a value. */
export interface Finding {
  /** The file's path within the folder. */
  file: string;
  /** As `(0010,0010)`, unless the finding is about the whole file. */
  tag: string | null;
  /** The tag's keyword, if the dictionary has one. */
  name: string | null;
  /** What is wrong. */
  problem: string;
}

/** The result of a check. */
export interface Validation {
  /** How many files the folder holds. */
  files: number;
  /** In the order of files and tags. A tag is listed once a file. */
  findings: Array<Finding>;
  /** What its user should be told, such as which version of a vault's secret was read. */
  warnings: Array<string>;
}

/** The options of `dicom.deidentify`. */
export interface DeidentifyOptions {
  /**
   * The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`, `patient-characteristics`,
   * `device`, `institution` and `uids`.
   */
  retain?: Retain | readonly Retain[] | undefined;
  /**
   * Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their
   * dates are still shifted, and their text is still searched.
   */
  keep?: string | ReadonlyArray<string> | undefined;
  /** Single tags to remove. */
  remove?: string | ReadonlyArray<string> | undefined;
  /** The modalities to let through, or `all`; MR and CT if unset. */
  modalities?: string | ReadonlyArray<string> | undefined;
  /** Where files that are held back are copied; `OUTPUT-quarantine` if unset. */
  quarantine?: js.Path | undefined;
  /** The CSV file that accounts for every input; `OUTPUT-report.csv` if unset. */
  report?: js.Path | undefined;
  /** The most threads to use; all cores if unset. */
  threads?: number | undefined;
  /**
   * The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their
   * files are written although they are likely to show text.
   */
  release?: string | ReadonlyArray<string> | undefined;
  /** A CSV file to write each Patient ID into, beside its pseudonym. It is not for the recipient. */
  crosswalk?: js.Path | undefined;
}

/** The options of `dicom.deidentifyFile`. */
export interface ProfileOptions {
  /**
   * The profile's options: `modified-dates` or `full-dates`, `safe-private`, `descriptors`, `patient-characteristics`,
   * `device`, `institution` and `uids`.
   */
  retain?: Retain | readonly Retain[] | undefined;
  /**
   * Single tags to keep, as `0008,103E`, `SeriesDescription` or, with its creator, `0019,SIEMENS MR HEADER,0C`. Their
   * dates are still shifted, and their text is still searched.
   */
  keep?: string | ReadonlyArray<string> | undefined;
  /** Single tags to remove. */
  remove?: string | ReadonlyArray<string> | undefined;
  /** The modalities to let through, or `all`; MR and CT if unset. */
  modalities?: string | ReadonlyArray<string> | undefined;
  /**
   * The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their
   * files are written although they are likely to show text.
   */
  release?: string | ReadonlyArray<string> | undefined;
}

/** The options of `dicom.allowlist`. */
export interface AllowlistOptions {
  /** The CSV file of invitation numbers and serial numbers. */
  links: js.Path;
  /** The CSV file of tags that may stay. */
  allowed: js.Path;
  /** With a key, UIDs are keyed instead of emptied or dropped. */
  key?: js.Key | undefined;
  /** The links' delimiter, one character; detected if unset. */
  linksDelimiter?: string | undefined;
  /** Whether the links have a header. */
  linksSkipFirstLine?: boolean | undefined;
  /** Whether the allow-list has a header. */
  allowedSkipFirstLine?: boolean | undefined;
  /** The modalities to let through, or `all`; MR and CT if unset. */
  modalities?: string | ReadonlyArray<string> | undefined;
  /** Where files that are held back are copied; `quarantine` in the working directory if unset. */
  quarantine?: js.Path | undefined;
  /** The CSV file that accounts for every input; `OUTPUT-report.csv` if unset. */
  report?: js.Path | undefined;
  /** The most threads to use; all cores if unset. */
  threads?: number | undefined;
  /**
   * The original Series Instance UIDs of series whose pixels a person has looked at, and found no identifier in. Their
   * files are written although they are likely to show text.
   */
  release?: string | ReadonlyArray<string> | undefined;
}

/** The options of `dicom.validate`. */
export interface ValidateOptions {
  /** The allow-list to check against; the profile if unset. */
  allowed?: js.Path | undefined;
  /** Whether the allow-list has a header. */
  allowedSkipFirstLine?: boolean | undefined;
  /** The profile's options; if unset, those that each file records. */
  retain?: Retain | readonly Retain[] | undefined;
  /** Single tags that the profile was told to keep. */
  keep?: string | ReadonlyArray<string> | undefined;
  /** All cores if unset. */
  threads?: number | undefined;
}
