import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { test } from "node:test";
import { signJwt, signRequest, verifyJwt, verifyRequest } from "isomac";
import { key, SECRET } from "./support.mjs";

test("claims become JSON with times in seconds, and come back under their own names", () => {
  const claims = Object.freeze({ user_id: 7, exp: new Date("2100-01-01T00:00:00.9Z") });
  const token = signJwt(key, claims);
  const [header, payload, signature] = token.split(".");
  assert.equal(Buffer.from(payload, "base64url").toString(), '{"user_id":7,"exp":4102444800}');
  assert.equal(signature, createHmac("sha256", SECRET).update(`${header}.${payload}`).digest("base64url"));
  assert.deepEqual(verifyJwt(SECRET, token, { require: ["exp"] }).claims, { user_id: 7, exp: 4102444800 });
});

test("claims that JSON would change are refused", () => {
  const mistakes = [{ exp: Date.now() }, { exp: Number.NaN }, { exp: "1h" }, { n: Infinity }, { n: 1n }];
  for (const claims of [...mistakes, { roles: new Set(["a"]) }, new Map(), undefined]) {
    assert.throws(() => signJwt(key, claims), { code: "invalid_argument" });
  }
  assert.throws(() => signJwt(key, { sub: "\uD800" }), { code: "ill_formed_text" });
});

test("a misspelled check is an error, not a check that is skipped", () => {
  assert.throws(() => verifyJwt(key, signJwt(key, {}), { isuer: "a" }), { message: /no option isuer/ });
});

test("a request takes URL, Headers and Date objects as it takes their text", () => {
  const scope = { keyId: "AKID", region: "eu-west-1", service: "s3", method: "PUT" };
  const url = "https://bucket.example.com/a%20b?c=1";
  const asText = { ...scope, url, headers: { "x-amz-meta-a": "1" }, body: "é", now: 1700000000 };
  const asObjects = { url: new URL(url), headers: new Headers(asText.headers), now: new Date(1700000000_000) };
  const signed = signRequest("aws-v4", key, { ...asText, ...asObjects, body: Buffer.from("é") });
  assert.deepEqual(signed, signRequest("aws-v4", SECRET, asText));
  const headers = { ...asText.headers, ...signed.headers };
  assert.equal(verifyRequest("aws-v4", key, { ...asText, headers }).canonical, signed.canonical);

  const apim = signRequest("azure-apim", key, { keyId: "id", expiresAt: new Date("2030-01-02T03:04:00Z") });
  assert.equal(apim.canonical, "id\n2030-01-02T03:04:00.0000000Z");
});
