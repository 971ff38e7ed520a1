// Written by contract/generate.sh; change the Rust types instead.
// biome-ignore-all format: generated
// biome-ignore-all lint: generated

import type * as js from "../kinds.js";
import type * as common from "./common.js";

/** Which of CASK's two layouts a key has. */
export type Layout =
  | "current"
  | "draft";

/** What the secret part is. */
export type Role =
  | "key"
  | "hash";

/** Who can replace a leaked key, by the convention of the provider signature's letter case. */
export type Manager =
  | "user"
  | "service";

/** A key that was found. It holds no part of the secret. */
export interface Finding {
  /** The file, if it was in one. */
  path: string | null;
  /** The line, from 1. */
  line: number;
  /** The column, from 1, in bytes or in UTF-16's units. */
  column: number;
  /** The bytes before it in the stream. */
  offset: number;
  /** The layout. */
  layout: Layout;
  /** Whether it is a key or a hash. */
  role: Role;
  /** The provider's signature. */
  provider: string;
  /** The provider's data, which may be empty. */
  data: string;
  /** The provider's kind of key; the draft layout has none. */
  kind: string | null;
  /** The size of the secret part. */
  bits: number;
  /** When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour. */
  created: string;
  /** The same time in Unix seconds. */
  createdUnix: number;
  /** Who manages it, if the provider's signature is in one letter case. */
  managedBy: Manager | null;
  /** In the draft layout, the C3ID of this key or of the key that made this hash. */
  c3id: string | null;
  /** The `Key::fingerprint` of its text. */
  fingerprint: string;
  /** The seconds since it was made. */
  ageSeconds: number;
}

/** What a scan found. */
export interface ScanReport {
  /** The keys and hashes, in the order of the input. */
  findings: Array<Finding>;
  /** How many files were read. */
  files: number;
  /** How many bytes were read. */
  bytes: number;
  /** What its user should be told, such as which version of a vault's secret was read. */
  warnings: Array<string>;
}

/** A new key, with its description. */
export interface NewKey {
  /** The key. */
  secret: string;
  /** The layout. */
  layout: Layout;
  /** Whether it is a key or a hash. */
  role: Role;
  /** The provider's signature. */
  provider: string;
  /** The provider's data, which may be empty. */
  data: string;
  /** The provider's kind of key; the draft layout has none. */
  kind: string | null;
  /** The size of the secret part. */
  bits: number;
  /** When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour. */
  created: string;
  /** The same time in Unix seconds. */
  createdUnix: number;
  /** Who manages it, if the provider's signature is in one letter case. */
  managedBy: Manager | null;
  /** In the draft layout, the C3ID of this key or of the key that made this hash. */
  c3id: string | null;
  /** The `Key::fingerprint` of its text. */
  fingerprint: string;
  /** The seconds since it was made. */
  ageSeconds: number;
  /** What its user should be told. */
  warnings: Array<string>;
}

/** What a key or a hash says in public. */
export interface Description {
  /** The layout. */
  layout: Layout;
  /** Whether it is a key or a hash. */
  role: Role;
  /** The provider's signature. */
  provider: string;
  /** The provider's data, which may be empty. */
  data: string;
  /** The provider's kind of key; the draft layout has none. */
  kind: string | null;
  /** The size of the secret part. */
  bits: number;
  /** When it was made, as in `2025-01-01T00:00:00Z`. The draft layout keeps only the hour. */
  created: string;
  /** The same time in Unix seconds. */
  createdUnix: number;
  /** Who manages it, if the provider's signature is in one letter case. */
  managedBy: Manager | null;
  /** In the draft layout, the C3ID of this key or of the key that made this hash. */
  c3id: string | null;
  /** The `Key::fingerprint` of its text. */
  fingerprint: string;
  /** The seconds since it was made. */
  ageSeconds: number;
  /** What its user should be told. */
  warnings: Array<string>;
}

/** The options of `cask.scan`. */
export interface ScanOptions {
  /** Bytes to scan. */
  data?: js.Data | undefined;
  /** Files and folders to scan. */
  paths?: js.Path | ReadonlyArray<js.Path> | undefined;
  /** The Unix time from which ages are taken; the clock's if unset. */
  now?: js.Time | undefined;
}

/** The options of `cask.generate`. */
export interface GenerateOptions {
  /** `current` if unset, or `draft`. */
  layout?: Layout | undefined;
  /** Public base64url characters, in fours. */
  data?: string | undefined;
  /** One base64url character that the provider gives a meaning; `A` if unset. The draft has none. */
  kind?: string | undefined;
  /** The size of the secret: 256 if unset, or 512. */
  bits?: number | undefined;
  /** For tests: the Unix time, in place of the clock's. */
  now?: js.Time | undefined;
  /** For tests: the secret's bytes, in place of the system's random ones. */
  random?: js.Data | undefined;
}

/** The options of `cask.inspect`. */
export interface InspectOptions {
  /** The Unix time from which its age is taken; the clock's if unset. */
  now?: js.Time | undefined;
}

/** The options of `cask.keyedHash`. */
export interface HashOptions {
  /** `sha256` if unset, or `sha384`. */
  algorithm?: common.Algorithm | undefined;
  /** For tests: the Unix time, in place of the clock's. */
  now?: js.Time | undefined;
}
