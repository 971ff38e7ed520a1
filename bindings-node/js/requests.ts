import { isDate } from "node:util/types";
import { asText, type Data, type Optional } from "./arguments.js";
import { call } from "./bridge.js";
import { asSeconds, type Fields, fromResult, type Time, toRequest, unchanged } from "./fields.js";
import {
  asBody,
  asHeaderPairs,
  asSecret,
  asSecrets,
  asUrl,
  type HeadersLike,
  type Secret,
  type Secrets,
} from "./http.js";

/** The schemes that sign a request. */
export type RequestSchemeName = "aws-v2" | "aws-v4" | "gcs-v4" | "duo" | "azure-apim" | "yubico";

/** What signing and verifying share. An option that the scheme has no use for is an error. */
export type RequestOptions = Optional<{
  /** `GET` if unset. */
  method: string;
  /** The whole URL. `azure-apim` needs none, and `yubico` defaults to YubiCloud's. */
  url: string | URL;
  headers: HeadersLike;
  /** The raw body. To verify for `yubico`, the server's response. */
  body: Data;
  /** The time of signing, or to judge by; the clock's if unset. */
  now: Time;
  /** `aws-v4`, `gcs-v4`: the region. */
  region: string;
  /** `aws-v4`: the service. */
  service: string;
  /** `aws-v2`: the bucket, where a host outside amazonaws.com stands for it. */
  bucket: string;
  /** `duo`: 5 if unset. */
  version: 2 | 5;
  /** `duo` version 2: `sha512` if unset. */
  algorithm: "sha1" | "sha512";
  /** `yubico`: the one-time password. */
  otp: string;
  /** `yubico`: the nonce. Signing makes a random one if unset, and verifying needs it. */
  nonce: string;
}>;

/** The options of {@link signRequest}. */
export interface SignRequestOptions extends RequestOptions {
  /** The public half of the credential: an access key ID, an integration key, an identifier or a client ID. */
  keyId: string;
  /** For how many seconds it holds. With it, `aws-v2`, `aws-v4` and `gcs-v4` give a presigned URL. */
  expiresIn?: number | undefined;
  /** `azure-apim`: the expiry, as a Date or in RFC 3339, in place of `expiresIn`. */
  expiresAt?: Date | string | undefined;
  /** `aws-v2`, `aws-v4`: the token of temporary credentials. */
  sessionToken?: string | undefined;
}

/** The options of {@link verifyRequest}. */
export interface VerifyRequestOptions extends RequestOptions {
  /** What the public half of the credential must be. */
  keyId?: string | undefined;
  /** How many seconds from `now` the date may be; the scheme's own window if unset. */
  tolerance?: number | undefined;
  /** Accepts any date and expiry. */
  ignoreTime?: boolean | undefined;
}

/** What to send. */
export interface SignedRequest {
  /** The URL to call, encoded as it was signed. */
  url: string | null;
  /** The headers to add. */
  headers: Record<string, string>;
  /** The signature alone. */
  signature: string;
  /** The request's canonical form, for comparing with the server's. */
  canonical: string;
  /** What went into the HMAC. It differs from `canonical` in V4 only. */
  stringToSign: string;
  /** `yubico`: the nonce, which verifying the response needs. */
  nonce: string | null;
}

/** A request, or Yubico's response, that passed. */
export interface VerifiedRequest {
  /** Which of the secrets signed it, from 0. */
  keyIndex: number;
  /** Its canonical form. */
  canonical: string;
  /** The fields of Yubico's response. */
  fields: Record<string, string>;
}

const SHARED: Fields<RequestOptions> = {
  method: unchanged,
  url: asUrl,
  headers: asHeaderPairs,
  body: asBody,
  now: asSeconds,
  region: unchanged,
  service: unchanged,
  bucket: unchanged,
  version: unchanged,
  algorithm: unchanged,
  otp: unchanged,
  nonce: unchanged,
};

const SIGN: Fields<SignRequestOptions> = {
  ...SHARED,
  keyId: unchanged,
  expiresIn: unchanged,
  expiresAt: (time, name) => asText(isDate(time) ? time.toJSON() : time, name),
  sessionToken: unchanged,
};

const VERIFY: Fields<VerifyRequestOptions> = {
  ...SHARED,
  keyId: unchanged,
  tolerance: unchanged,
  ignoreTime: unchanged,
};

/** Signs a request, without sending it. */
export function signRequest(scheme: RequestSchemeName, secret: Secret, options: SignRequestOptions): SignedRequest {
  return fromResult(call("sign_request", { scheme, key: asSecret(secret), ...toRequest(options, SIGN) }));
}

/**
 * Checks a signed request, or for `yubico` the server's response.
 *
 * @throws A `VerificationError` whose `code` says why it must be refused.
 */
export function verifyRequest(
  scheme: RequestSchemeName,
  secrets: Secrets,
  options: VerifyRequestOptions,
): VerifiedRequest {
  return fromResult(call("verify_request", { scheme, keys: asSecrets(secrets), ...toRequest(options, VERIFY) }));
}
