import { native } from "./native.js";

export type { Bytes, Data, Path } from "./arguments.js";
export type { JobOptions, Progress } from "./bridge.js";
export { type ErrorCode, IsomacError, type VerificationCode, VerificationError } from "./errors.js";
export * from "./key.js";
export * from "./mac.js";
export * from "./pseudonymizer.js";
export * from "./values.js";

/** The version that every package of this release shares. */
export const version: string = native.version();
