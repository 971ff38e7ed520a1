import { native } from "./native.js";

export type { Bytes, Data, Path } from "./arguments.js";
export type { JobOptions, Progress } from "./bridge.js";
export * as cask from "./cask.js";
export * as dicom from "./dicom.js";
export { type ErrorCode, IsomacError, type VerificationCode, VerificationError } from "./errors.js";
export * from "./explain.js";
export type { Time } from "./fields.js";
export type { HeadersLike, Secret, Secrets } from "./http.js";
export * from "./jwt.js";
export * from "./key.js";
export * from "./mac.js";
export * from "./pseudonymizer.js";
export * from "./requests.js";
export * from "./secrets.js";
export * as tables from "./tables.js";
export * from "./values.js";
export {
  type SignedWebhook,
  type SignWebhookOptions,
  signWebhook,
  type VerifiedWebhook,
  type VerifyWebhookOptions,
  verifyWebhook,
  type WebhookScheme,
  type WebhookSchemeName,
} from "./webhooks.js";

/** The version that every package of this release shares. */
export const version: string = native.version();
