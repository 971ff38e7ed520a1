// Table jobs. The package exports this module as `tables`.

import { asPath, type Optional, type Path } from "./arguments.js";
import { asKey, call, callAsync, type JobOptions, splitJob } from "./bridge.js";
import { type Fields, fromResult, listOf, mapOf, toRequest, unchanged } from "./fields.js";
import type { Key } from "./key.js";
import {
  type Action,
  asInputOptions,
  asRules,
  type InputOptions,
  PSEUDONYM,
  type PseudonymSettings,
  type Rules,
} from "./rules.js";
import type { Steps } from "./values.js";

export type { Action, InputOptions, KeySource, PseudonymSettings, Rule, Rules } from "./rules.js";

/** The options of every job that writes a table. */
export type RunOptions = Optional<{
  /** How to read the inputs, over what the rules say. */
  input: InputOptions;
  /** Where to write the report as JSON. */
  report: Path;
  /** All cores if unset. */
  threads: number;
}>;

/**
 * The options of {@link pseudonymize}. Give one of `rules`, `rulesFile`, `rulesToml`, or `columns` and
 * `all`. The settings of a pseudonym go with those last two.
 */
export type PseudonymizeOptions = RunOptions &
  PseudonymSettings &
  Optional<{
    rules: Rules;
    /** The path of a rules file. */
    rulesFile: Path;
    /** The text of a rules file. */
    rulesToml: string;
    /** Columns to pseudonymize, as `NAME` or `NAME:STEPS`. The others are kept. */
    columns: readonly string[];
    /** Pseudonymizes every column. */
    all: boolean;
    /** Steps for the columns that name none. */
    normalize: Steps;
    /** The key of rules that define none; `env:ISOMAC_KEY` if unset. */
    key: Key;
    /** Keys by name, in place of the sources that the rules give. */
    keys: Readonly<Record<string, Key>>;
    /** The extension, such as `parquet`, that sets the format in an output folder. */
    outputFormat: string;
    /** Keeps a spreadsheet from reading CSV text as a formula or a number. */
    spreadsheetSafe: boolean;
  }>;

/** The options of {@link hmacHasher}. What is unset comes from the INI file. */
export type HmacHasherOptions = RunOptions &
  Optional<{
    /** An HMACHasher INI file. */
    ini: Path;
    key: Key;
    /** The CSV file. */
    inputFilePath: Path;
    /** Where to write; `HASHED-` and the input's name in the working directory, if nothing says. */
    outputFilePath: Path;
    /** Whether the first row is copied as a header. */
    hasHeaderRow: boolean;
  }>;

/** What a job did. It holds names of files and columns, counts and fingerprints, and never a value. */
export interface Report {
  /** The version of isomac. */
  version: string;
  /** The rules as the report file has them: every default spelled out, and fingerprints for keys. */
  rules: Record<string, unknown>;
  /** Two sites with the same digest used the same keys and rules. */
  rulesDigest: string;
  /** Fingerprints by key name. */
  keys: Record<string, string>;
  /** One for each file, or each sheet. */
  tables: TableReport[];
  /** What is amiss with the job as a whole. Each table has its own warnings too. */
  warnings: string[];
}

/** What became of one file or sheet. */
export interface TableReport {
  input: string | null;
  output: string | null;
  sheet: string | null;
  /** Rows written, without the header. */
  rows: number;
  /** The output's columns in order, then the dropped ones. */
  columns: ColumnReport[];
  /** What was assumed or left out, such as a code page or title rows. */
  notes: string[];
  /** What someone should look at before the output is shared. */
  warnings: string[];
}

/** What became of one column. */
export interface ColumnReport {
  name: string;
  action: Action;
  /** Values that were hashed, or dates that were changed. */
  changed: number;
  /** Values that were null or blank, in a column that is changed. */
  empty: number;
  keyFingerprint: string | null;
}

const RUN: Fields<RunOptions> = { input: asInputOptions, report: asPath, threads: unchanged };

const PSEUDONYMIZE: Fields<PseudonymizeOptions> = {
  ...RUN,
  ...PSEUDONYM,
  rules: asRules,
  rulesFile: asPath,
  rulesToml: unchanged,
  columns: listOf(unchanged),
  all: unchanged,
  normalize: unchanged,
  key: asKey,
  keys: mapOf(asKey),
  outputFormat: unchanged,
  spreadsheetSafe: unchanged,
};

const HMAC_HASHER: Fields<HmacHasherOptions> = {
  ...RUN,
  ini: asPath,
  key: asKey,
  inputFilePath: asPath,
  outputFilePath: asPath,
  hasHeaderRow: unchanged,
};

/**
 * Pseudonymizes CSV, Parquet, JSON Lines, xlsx or fixed-width files. Extensions choose the formats.
 *
 * @param inputs Files, or folders of files.
 * @param output A file, or a folder where there are several inputs.
 */
export function pseudonymize(inputs: Path | readonly Path[], output: Path, options: PseudonymizeOptions): Report {
  return asReport(call("table", tableRequest(inputs, output, options)));
}

/** As {@link pseudonymize}, off the event loop. */
export async function pseudonymizeAsync(
  inputs: Path | readonly Path[],
  output: Path,
  options: PseudonymizeOptions & JobOptions,
): Promise<Report> {
  const [own, job] = splitJob(options);
  return asReport(await callAsync("table", tableRequest(inputs, output, own), job));
}

/** The text of a starter rules file, from the table's header and the shape of its values. */
export function suggest(path: Path, options?: InputOptions): string {
  return call("table_suggest", { path: asPath(path, "the path"), input: asInputOptions(options) });
}

/** As {@link suggest}, off the event loop. */
export async function suggestAsync(path: Path, options?: InputOptions): Promise<string> {
  return callAsync("table_suggest", { path: asPath(path, "the path"), input: asInputOptions(options) });
}

/** Does what HMACHasher's standalone program does. */
export function hmacHasher(options: HmacHasherOptions): Report {
  return asReport(call("table_hmachasher", toRequest(options, HMAC_HASHER)));
}

/** As {@link hmacHasher}, off the event loop. */
export async function hmacHasherAsync(options: HmacHasherOptions & JobOptions): Promise<Report> {
  const [own, job] = splitJob(options);
  return asReport(await callAsync("table_hmachasher", toRequest(own, HMAC_HASHER), job));
}

/** The operation nests what the options hold side by side. */
function tableRequest(inputs: unknown, output: Path, options: PseudonymizeOptions | undefined): object {
  const { rules, rules_file, rules_toml, columns, all, key, keys, ...others } = toRequest(options, PSEUDONYMIZE);
  const { algorithm, normalize, domain, encoding, length, prefix, ...job } = others;
  const settings = { algorithm, normalize, domain, encoding, length, prefix };
  return {
    inputs: listOf(asPath)(inputs, "an input"),
    output: asPath(output, "the output"),
    rules: { rules, rules_file, rules_toml, columns, all, key, keys, options: settings },
    ...job,
  };
}

function asReport(result: Report): Report {
  const tables = result.tables.map((table) => ({ ...table, columns: table.columns.map(fromResult<ColumnReport>) }));
  return { ...fromResult<Report>(result), tables };
}
