import type { ErrorCode, VerificationCode } from "./generated/common.js";
import { REJECTIONS } from "./generated/shapes.js";

export type { ErrorCode, VerificationCode };

/** Every error that isomac throws. Its message holds no key and no value. */
export class IsomacError extends Error {
  static {
    IsomacError.prototype.name = "IsomacError";
  }

  /** What went wrong, for programs. */
  readonly code: ErrorCode;
  /** The position in a batch of the value that failed, from 0. */
  declare readonly index?: number;
  /** The options that the message names, such as `input.skipRows`. */
  declare readonly options?: readonly string[];

  constructor(code: ErrorCode, message: string, index?: number) {
    super(message);
    this.code = code;
    if (index !== undefined) this.index = index;
  }
}

/** A signature or token was refused. The sender is at fault; any other error is the caller's. */
export class VerificationError extends IsomacError {
  static {
    VerificationError.prototype.name = "VerificationError";
  }

  declare readonly code: VerificationCode;
}

/** @internal What the addon says of an error. */
export interface ErrorDetails {
  code: ErrorCode;
  message: string;
  index: number | null;
  options: string[];
}

/** @internal */
export function errorFor({ code, message, index, options }: ErrorDetails): IsomacError {
  const error = new (REJECTIONS.includes(code) ? VerificationError : IsomacError)(code, message, index ?? undefined);
  return options.length === 0 ? error : Object.assign(error, { options });
}
