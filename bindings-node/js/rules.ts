// A table's rules as objects, in the shape of a rules file but in camelCase.

import type { Optional } from "./arguments.js";
import { type Fields, listOf, mapOf, toRequest, unchanged } from "./fields.js";
import type { KeyFormat } from "./key.js";
import type { Algorithm, Encoding } from "./mac.js";
import type { Steps } from "./values.js";

/** What a rule does. `error` stops the job, and is only for `unlisted`. */
export type Action = "pseudonymize" | "shift-date" | "year" | "month" | "drop" | "keep" | "error";

/** The settings of a pseudonym, as a Pseudonymizer has them. */
export type PseudonymSettings = Optional<{
  algorithm: Algorithm;
  domain: string;
  encoding: Encoding;
  length: number;
  prefix: string;
}>;

type RuleSettings = Optional<{
  /** The key's name. */
  key: string;
  /** Normalizing steps: for the value, for each of `from`, or for the `person`. */
  steps: Steps | readonly Steps[];
  /** Columns that are pseudonymized as one, under the rule's name. */
  from: readonly string[];
  /** The name of a key whose pseudonyms are written beside the new ones, for a change-over. */
  oldKey: string;
  /** The name of that second column; `NAME_old` if unset. */
  oldColumn: string;
  /** The column that says whose date it is. */
  person: string;
  /** The largest shift in days; 365 if unset. */
  range: number;
  /** How to read `01/02/2024`. */
  order: "day-first" | "month-first" | "year-first";
  /** Other names of the column. */
  aliases: readonly string[];
  /** Whether a table may lack the column. */
  optional: boolean;
}>;

/** One column's rule. */
export interface Rule extends PseudonymSettings, RuleSettings {
  action: Action;
}

/** Where a named key is kept. */
export interface KeySource {
  /** Such as `env:NAME`. */
  source: string;
  format?: KeyFormat | undefined;
}

/** How to read a table. What is unset is detected. */
export type InputOptions = Optional<{
  /** The character encoding, such as `utf-8` or `windows-1252`. */
  encoding: string;
  /** One character, or `tab`. */
  delimiter: string;
  /** Whether the table has a header row. It has, unless it is fixed-width. */
  header: boolean;
  /** How many lines or rows come before the header. */
  skipRows: number;
  /** Whether any row may have empty fields past the header's last. */
  trailingSeparators: boolean;
  /** The sheets of a workbook to take; all if unset. */
  sheets: readonly string[];
  /** The columns of a fixed-width file, as `NAME:WIDTH,NAME:WIDTH`. */
  fixedWidth: string;
  /** The longest record in bytes; 16 MiB if unset. */
  maxRecordBytes: number;
  /** How many times its own size a gzip file may unpack to, past the first 64 MiB; 200 if unset. */
  maxExpansion: number;
}>;

/** What happens to each column of a table. */
export interface Rules {
  /** What happens to columns that are not listed. */
  unlisted: Action | Rule;
  /** Rules by column name, position or path. */
  columns?: Readonly<Record<string, Action | Rule>> | undefined;
  /** Key sources by name. */
  keys?: Readonly<Record<string, KeySource>> | undefined;
  input?: InputOptions | undefined;
}

/** @internal */
export const PSEUDONYM: Fields<PseudonymSettings> = {
  algorithm: unchanged,
  domain: unchanged,
  encoding: unchanged,
  length: unchanged,
  prefix: unchanged,
};

const RULE: Fields<Rule> = {
  ...PSEUDONYM,
  action: unchanged,
  key: unchanged,
  steps: unchanged,
  from: unchanged,
  oldKey: unchanged,
  oldColumn: unchanged,
  person: unchanged,
  range: unchanged,
  order: unchanged,
  aliases: unchanged,
  optional: unchanged,
};

const INPUT: Fields<InputOptions> = {
  encoding: unchanged,
  delimiter: unchanged,
  header: unchanged,
  skipRows: unchanged,
  trailingSeparators: unchanged,
  sheets: listOf(unchanged),
  fixedWidth: unchanged,
  maxRecordBytes: unchanged,
  maxExpansion: unchanged,
};

const RULES: Fields<Rules> = { unlisted: asRule, columns: mapOf(asRule), keys: unchanged, input: asInputOptions };

/** @internal */
export function asRules(rules: unknown): object {
  return toRequest(rules as Rules, RULES, "rules, unlike rulesFile and rulesToml,");
}

/** @internal */
export function asInputOptions(options: unknown): object {
  return toRequest(options as InputOptions | undefined, INPUT);
}

// An undefined rule becomes an empty one, which is refused. Left out, its column would count as unlisted.
function asRule(rule: unknown): unknown {
  return typeof rule === "string" ? rule : toRequest(rule as Rule, RULE, "a rule that is not an action's name");
}
