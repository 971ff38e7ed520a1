// Between JavaScript's spelling of options and results, and that of the operations.

import { isDate } from "node:util/types";
import { asData, asOptions, typeName, wrongType } from "./arguments.js";
import { IsomacError } from "./errors.js";

/** A moment: a Date, or Unix time in seconds. */
export type Time = Date | number;

type Convert = (value: unknown, name: string) => unknown;

/** Every option of a function, and how each is sent. */
export type Fields<Options> = { readonly [Name in keyof Options]-?: Convert };

/** As seconds this is in the year 5138, and as milliseconds in 1973. */
const LOOKS_LIKE_MILLISECONDS = 1e11;

/** Leaves the check to the operation. */
export const unchanged: Convert = (value) => value;

/** The options that are set, converted and under their snake_case names. An unknown one is an error. */
export function toRequest<Options extends object>(
  options: Options | undefined,
  fields: NoInfer<Fields<Options>>,
  what?: string,
): Record<string, unknown> {
  const request: Record<string, unknown> = {};
  if (options === undefined) return request;
  const names = Object.keys(fields) as (keyof Options & string)[];
  const given = asOptions(options, names, what);
  for (const name of names) {
    const value = given[name];
    if (value !== undefined && value !== null) request[snakeCase(name)] = fields[name](value, name);
  }
  return request;
}

/** A result under camelCase names. Inner objects are left alone, since their names may be the user's. */
export function fromResult<Result>(result: object): Result {
  return Object.fromEntries(Object.entries(result).map(([name, value]) => [camelCase(name), value])) as Result;
}

/** Text or bytes, to travel beside the request. */
export function asBlob(value: unknown, name: string): Uint8Array {
  const data = asData(value, name);
  return typeof data === "string" ? Buffer.from(data) : data;
}

/** Converts each of a list, or a single item into a list of one. */
export function listOf(convert: Convert): Convert {
  return (value, name) => (Array.isArray(value) ? Array.from(value) : [value]).map((item) => convert(item, name));
}

/** Converts each value of an object whose names are the user's. */
export function mapOf(convert: Convert): Convert {
  return (value, name) => {
    // A Map has no entries by this reading, and so would lose its rules in silence.
    if (typeName(value) !== "Object") throw wrongType(name, "a plain object", value);
    return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, convert(item, name)]));
  };
}

export function asSeconds(time: unknown, name: string): number {
  const seconds = isDate(time) ? time.getTime() / 1000 : time;
  if (typeof seconds !== "number" || Number.isNaN(seconds)) throw wrongType(name, "a valid Date or a number", time);
  if (!isDate(time) && seconds >= LOOKS_LIKE_MILLISECONDS) {
    throw new IsomacError("invalid_argument", `${name} is in seconds, but this looks like milliseconds; pass a Date`);
  }
  return seconds;
}

export function asWholeSeconds(time: unknown, name: string): number {
  return Math.floor(asSeconds(time, name));
}

function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}

function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
