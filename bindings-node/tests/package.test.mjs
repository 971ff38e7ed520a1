import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { test } from "node:test";
import * as imported from "isomac";
import { expected } from "./support.mjs";

const require = createRequire(import.meta.url);

test("import and require give the same objects", () => {
  const required = Object.entries(require("isomac"));
  assert(required.length > 10);
  for (const [name, value] of required) assert.equal(Reflect.get(imported, name), value, name);
});

test("the package and the addon have one version", () => {
  assert.equal(imported.version, require("isomac/package.json").version);
});

test("the five-line example prints its pseudonyms", () => {
  const printed = execFileSync(process.execPath, ["examples/pseudonymize.mjs"], { encoding: "utf8" });
  const secret = createHash("sha256").update("fakedata").digest();
  const pseudonyms = ["123456789", "123456789", "111111111"].map((ssn) => expected(ssn, secret));
  assert.deepEqual(printed.match(/[0-9a-f]{64}|null/g), [...pseudonyms, "null"]);
});
