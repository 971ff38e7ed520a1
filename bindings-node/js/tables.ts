// Table jobs. The package exports this module as `tables`.

import { call, callAsync, type JobOptions } from "./bridge.js";
import type { PseudonymOptions } from "./generated/common.js";
import type * as types from "./generated/tables.js";
import type { PseudonymizeOptions, Report } from "./generated/tables.js";
import type { Path } from "./kinds.js";

export type * from "./generated/tables.js";

/** The settings of a pseudonym, as a Pseudonymizer has them. */
export type PseudonymSettings = Omit<PseudonymOptions, "normalize">;

/** The options of every job that writes a table. */
export type RunOptions = Pick<PseudonymizeOptions, "input" | "report" | "threads">;

type Paths = Path | readonly Path[];

/**
 * Pseudonymizes CSV, Parquet, JSON Lines, xlsx or fixed-width files. Extensions choose the formats.
 *
 * @param inputs Files, or folders of files.
 * @param output A file, or a folder where there are several inputs.
 * @param options Give one of `rules`, `rulesFile`, `rulesToml`, or `columns` and `all`. The settings of a
 * pseudonym go with those last two.
 */
export function pseudonymize(inputs: Paths, output: Path, options: PseudonymizeOptions): Report {
  return call("table", { inputs, output }, options);
}

/** As {@link pseudonymize}, off the event loop. */
export function pseudonymizeAsync(
  inputs: Paths,
  output: Path,
  options: PseudonymizeOptions & JobOptions,
): Promise<Report> {
  return callAsync("table", { inputs, output }, options);
}

/**
 * Searches a delivery for its originals, and tests its joins and groups. It takes the job's inputs, output and
 * rules. A finding is no error: see the result's `passed`.
 */
export function check(inputs: Paths, output: Path, options: types.CheckOptions): types.CheckReport {
  return call("table_check", { inputs, output }, options);
}

/** As {@link check}, off the event loop. */
export function checkAsync(
  inputs: Paths,
  output: Path,
  options: types.CheckOptions & JobOptions,
): Promise<types.CheckReport> {
  return callAsync("table_check", { inputs, output }, options);
}

/** The text of a starter rules file, from the names of the columns and the shape of their values. */
export function suggest(path: Path, options?: types.SuggestOptions): string {
  return call("table_suggest", { path }, options);
}

/** As {@link suggest}, off the event loop. */
export function suggestAsync(path: Path, options?: types.SuggestOptions & JobOptions): Promise<string> {
  return callAsync("table_suggest", { path }, options);
}

/**
 * Finds the recipe that gives a partner's pseudonyms from your originals, and says how many rows then join.
 *
 * @param mine The file that holds your originals.
 * @param against The file that holds their pseudonyms.
 * @param column Your column, as `NAME` or `NAME:STEPS`.
 */
export function explain(
  mine: Path,
  against: Path,
  column: string,
  options?: types.ExplainOptions,
): types.TableExplanation {
  return call("table_explain", { mine, against, column }, options);
}

/** As {@link explain}, off the event loop. */
export function explainAsync(
  mine: Path,
  against: Path,
  column: string,
  options?: types.ExplainOptions & JobOptions,
): Promise<types.TableExplanation> {
  return callAsync("table_explain", { mine, against, column }, options);
}

/** Does what HMACHasher's standalone program does. What is unset comes from the INI file. */
export function hmacHasher(options: types.HmacHasherOptions): Report {
  return call("table_hmachasher", {}, options);
}

/** As {@link hmacHasher}, off the event loop. */
export function hmacHasherAsync(options: types.HmacHasherOptions & JobOptions): Promise<Report> {
  return callAsync("table_hmachasher", {}, options);
}
