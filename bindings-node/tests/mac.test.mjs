import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dateShift, Hmac, hmac, hmacFile, hmacFileAsync, normalize, uid, verify } from "isomac";
import { expected, key, temporaryFolder } from "./support.mjs";

test("a message may be in any container of bytes", () => {
  const { buffer } = new TextEncoder().encode("__abcd__");
  const views = [new Uint8Array(buffer, 2, 4), new Uint16Array(buffer, 2, 2), new DataView(buffer, 2, 4)];
  for (const message of ["abcd", Buffer.from("abcd"), buffer.slice(2, 6), ...views]) {
    assert.deepEqual(hmac(key, message), Buffer.from(expected("abcd"), "hex"));
  }
  assert.equal(hmac(key, new Uint8Array(0), { encoding: "hex" }), expected(""));
  assert.throws(() => hmac(key, { a: 1 }), { code: "invalid_argument", message: /not Object/ });
});

test("a tag verifies as bytes, but only whole", () => {
  const tag = Buffer.from(expected("abcd"), "hex");
  const candidates = [tag, tag.subarray(0, 16), Buffer.alloc(32), Buffer.alloc(0)];
  const verdicts = candidates.map((candidate) => verify(key, "abcd", candidate));
  assert.deepEqual(verdicts, [true, false, false, false]);
});

test("a stream goes on after a digest", () => {
  const mac = new Hmac(key).update("ab");
  assert.equal(mac.digest("hex"), expected("ab"));
  assert.equal(mac.update(Buffer.from("cd")).digest("hex"), expected("abcd"));
});

test("a file may be named by URL, and a missing one is named in the error", async (context) => {
  const path = join(temporaryFolder(context), "résumé 1.txt");
  assert.throws(() => hmacFile(key, path), { name: "IsomacError", code: "io", message: /résumé 1\.txt/ });
  await assert.rejects(hmacFileAsync(key, path), { name: "IsomacError", code: "io" });
  writeFileSync(path, "abcd");
  assert.equal(await hmacFileAsync(key, pathToFileURL(path), { encoding: "hex" }), expected("abcd"));
});

test("a lone surrogate is an error wherever text goes in, and U+FFFD is not", () => {
  const uses = [
    (text) => hmac(key, text),
    (text) => verify(key, text, "00"),
    (text) => new Hmac(key).update(text),
    (text) => normalize(text, "trim"),
    (text) => dateShift(key, text),
    (text) => uid(key, text),
  ];
  for (const use of uses) assert.throws(() => use("a\uD83D"), { code: "ill_formed_text" });
  assert.equal(hmac(key, "a\uFFFD", { encoding: "hex" }), expected("a\uFFFD"));
});

test("options in the wrong form are refused", () => {
  for (const options of ["sha1", null, ["sha1"], { algoritm: "sha1" }, { algorithm: 1 }]) {
    assert.throws(() => hmac(key, "abcd", options), { code: "invalid_argument" });
  }
  for (const range of [Number.NaN, 1.5, -1, "7"]) {
    assert.throws(() => dateShift(key, "a", { range }), { code: "invalid_argument", message: /range/ });
  }
});

test("an input encoding, as node:crypto takes one, is not ignored", () => {
  assert.throws(() => new Hmac(key).update("6869", "hex"), { code: "invalid_argument" });
  assert.equal(new Hmac(key).update("é", "utf8").digest("hex"), expected("é"));
});
