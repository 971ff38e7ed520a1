const VERIFICATION_CODES = [
  "missing_header",
  "malformed_signature",
  "expired",
  "not_yet_valid",
  "mismatch",
  "invalid_claim",
] as const;

/** Why a signature or token was refused. */
export type VerificationCode = (typeof VERIFICATION_CODES)[number];

/** What went wrong. A code never changes, and is the same in every language. */
export type ErrorCode =
  | VerificationCode
  | "invalid_argument"
  | "invalid_key"
  | "empty_key"
  | "key_unavailable"
  | "unknown_algorithm"
  | "unknown_encoding"
  | "unknown_step"
  | "invalid_length"
  | "invalid_value"
  | "ill_formed_text"
  | "kernel_unavailable"
  | "io"
  | "malformed_input"
  | "missing_column"
  | "duplicate_column"
  | "limit_exceeded"
  | "ambiguous_input"
  | "invalid_rules"
  | "unsafe_output"
  | "interrupted"
  | "unknown_operation"
  | "unknown_scheme"
  | "parsed_body"
  | "invalid_cask"
  | "internal";

/** Every error that isomac throws. Its message holds no key and no value. */
export class IsomacError extends Error {
  static {
    IsomacError.prototype.name = "IsomacError";
  }

  /** What went wrong, for programs. */
  readonly code: ErrorCode;
  /** The position in a batch of the value that failed, from 0. */
  declare readonly index?: number;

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

/** @internal */
export function errorFor(code: ErrorCode, message: string, index?: number): IsomacError {
  const refused = (VERIFICATION_CODES as readonly ErrorCode[]).includes(code);
  return new (refused ? VerificationError : IsomacError)(code, message, index);
}
