import { asText, type Data, type Optional, typeName, viewOf, wrongType } from "./arguments.js";
import { call } from "./bridge.js";
import { asBlob, asSeconds, asWholeSeconds, type Fields, listOf, type Time, toRequest, unchanged } from "./fields.js";
import { asSecret, asSecrets, type Secret, type Secrets } from "./http.js";

/** The algorithms of a JSON Web Token that use HMAC. */
export type JwtAlgorithm = "HS256" | "HS384" | "HS512";

/** The options of {@link signJwt}. */
export type SignJwtOptions = Optional<{
  /** `HS256` if unset. */
  algorithm: JwtAlgorithm;
  /** The header's `kid`. */
  keyId: string;
}>;

/** The options of {@link verifyJwt}. */
export type VerifyJwtOptions = Optional<{
  /** The one algorithm to accept, whatever the token says; `HS256` if unset. */
  algorithm: JwtAlgorithm;
  /** What `aud` must hold. If unset, a token with `aud` is refused. */
  audience: string;
  /** What `iss` must be. */
  issuer: string;
  /** Claims that must be present, such as `exp`. */
  require: readonly string[];
  /** Seconds of grace on `exp` and `nbf`. */
  leeway: number;
  /** The time to judge by; the clock's if unset. */
  now: Time;
}>;

/** A token that passed. */
export interface VerifiedJwt {
  /** Which of the secrets signed it, from 0. */
  keyIndex: number;
  header: Record<string, unknown>;
  claims: Record<string, unknown>;
}

const SIGN: Fields<SignJwtOptions> = { algorithm: unchanged, keyId: unchanged };

const VERIFY: Fields<VerifyJwtOptions> = {
  algorithm: unchanged,
  audience: unchanged,
  issuer: unchanged,
  require: listOf(unchanged),
  leeway: unchanged,
  now: asSeconds,
};

const TIME_CLAIMS = ["exp", "nbf", "iat"];

/**
 * A JSON Web Token. No claim is added.
 *
 * @param claims An object, whose `exp`, `nbf` and `iat` are Dates or Unix seconds; or its JSON, as text
 * or bytes, which is signed as it is.
 */
export function signJwt(secret: Secret, claims: object | Data, options?: SignJwtOptions): string {
  const json = typeof claims === "string" ? claims : (viewOf(claims) ?? claimsJson(claims));
  return call("sign_jwt", { key: asSecret(secret), payload: asBlob(json, "the claims"), ...toRequest(options, SIGN) });
}

/**
 * Checks a token's signature, times and claims.
 *
 * @throws A `VerificationError` whose `code` says why the token must be refused.
 */
export function verifyJwt(secrets: Secrets, token: string, options?: VerifyJwtOptions): VerifiedJwt {
  const request = { keys: asSecrets(secrets), token: asText(token, "the token"), ...toRequest(options, VERIFY) };
  const verified = call<Omit<VerifiedJwt, "keyIndex"> & { key_index: number }>("verify_jwt", request);
  return { keyIndex: verified.key_index, header: verified.header, claims: verified.claims };
}

function claimsJson(claims: unknown): string {
  if (typeName(claims) !== "Object") throw wrongType("the claims", "an object, or its JSON", claims);
  const withSeconds: Record<string, unknown> = { ...(claims as object) };
  for (const name of TIME_CLAIMS) {
    const time = withSeconds[name];
    if (time !== undefined) withSeconds[name] = (typeof time === "number" ? asSeconds : asWholeSeconds)(time, name);
  }
  return JSON.stringify(withSeconds, (name, value: unknown) => {
    asText(name, "a claim's name");
    // JSON.stringify would write null or {} for these, or throw an error of its own.
    const unfit = typeof value === "number" ? !Number.isFinite(value) : /^(bigint|Map|Set)$/.test(typeName(value));
    if (unfit) throw wrongType(`the claim ${name}`, "something that JSON can hold", value);
    return typeof value === "string" ? asText(value, `the claim ${name}`) : value;
  });
}
