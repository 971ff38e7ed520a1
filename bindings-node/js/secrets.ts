// Making a secret, and looking for leaked ones.

import { asPath, type Data, type Optional, type Path } from "./arguments.js";
import { call, callAsync, type JobOptions, splitJob } from "./bridge.js";
import type { Info } from "./cask.js";
import { asBlob, asWholeSeconds, type Fields, fromResult, listOf, type Time, toRequest, unchanged } from "./fields.js";
import type { Encoding } from "./mac.js";

/** The options of {@link newSecret}. */
export type NewSecretOptions = Optional<{
  /** `base64` if unset. `hex-grouped` has a hyphen after every five digits, for reading aloud. */
  encoding: Encoding | "hex-grouped";
  /** For tests: 32 bytes in place of the system's random ones. */
  random: Uint8Array;
}>;

/** What {@link scanKeys} looks through. It needs `paths` or `data`. */
export type ScanOptions = Optional<{
  /** Files and folders. */
  paths: Path | readonly Path[];
  /** Text or bytes. */
  data: Data;
  /** The time from which ages are taken; the clock's if unset. */
  now: Time;
}>;

/** A CASK key or hash that was found. It holds no part of the secret. */
export interface LeakedKey extends Info {
  /** The file, if it was in one. */
  path: string | null;
  /** From 1. */
  line: number;
  /** From 1, in bytes or in UTF-16's units. */
  column: number;
  /** The bytes before it. */
  offset: number;
}

/** What a scan found. */
export interface ScanReport {
  /** In the order of the input. */
  findings: LeakedKey[];
  /** How many files were read. */
  files: number;
  /** How many bytes were read. */
  bytes: number;
}

const SCAN: Fields<ScanOptions> = { paths: listOf(asPath), data: asBlob, now: asWholeSeconds };

/** 32 random bytes as text, to store as a secret. */
export function newSecret(options?: NewSecretOptions): string {
  return call("key_new", toRequest(options, { encoding: unchanged, random: asBlob }));
}

/** Finds CASK keys. A file that can't be read is an error, so no findings means that there are none. */
export function scanKeys(options: ScanOptions): ScanReport {
  return scanReport(call("key_scan", toRequest(options, SCAN)));
}

/** As {@link scanKeys}, off the event loop. */
export async function scanKeysAsync(options: ScanOptions & Pick<JobOptions, "signal">): Promise<ScanReport> {
  const [own, job] = splitJob(options);
  return scanReport(await callAsync("key_scan", toRequest(own, SCAN), job));
}

function scanReport(report: ScanReport): ScanReport {
  return { ...report, findings: report.findings.map(fromResult<LeakedKey>) };
}
