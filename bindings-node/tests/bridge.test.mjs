import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cask, Key, Pseudonymizer, scanKeys, signRequest, signWebhook, tables } from "isomac";
import { expected, key, SECRET, temporaryFolder } from "./support.mjs";

test("a leak reaches a program that doesn't look at the report", (context) => {
  const folder = temporaryFolder(context);
  writeFileSync(join(folder, "in.csv"), "id,mail\n1,ann@example.org\n");
  const program = 'require("isomac").tables.pseudonymize(process.argv[1], process.argv[2], { columns: ["id"] })';
  const paths = [join(folder, "in.csv"), join(folder, "out.csv")];
  const { stderr } = spawnSync(process.execPath, ["-e", program, ...paths], { env: { ISOMAC_KEY: SECRET } });
  assert.match(String(stderr), /IsomacWarning: .*in\.csv: .*"mail"/);
});

test("an error names its option as JavaScript spells it", (context) => {
  const refusal = { message: /`expiresIn`/, options: ["expiresIn", "expiresAt"] };
  assert.throws(() => signRequest("azure-apim", "a2V5", { keyId: "id" }), refusal);
  const folder = temporaryFolder(context);
  writeFileSync(join(folder, "in.csv"), `id\n${"A".repeat(200)}\n`);
  const run = () => tables.suggest(join(folder, "in.csv"), { maxRecordBytes: 100 });
  assert.throws(run, { options: ["input.maxRecordBytes"] });
});

test("a later field can be read, and leaves a result comparing as it did", () => {
  const signed = signWebhook("github", SECRET, "");
  assert.deepEqual([signed.warnings, Object.keys(signed)], [[], ["headers", "url"]]);
  const rotating = new Pseudonymizer(key, { olderKeys: [Key.text("before")] });
  assert.equal(rotating.matchingKey("a", expected("a", "before")).currentPseudonym, expected("a"));
});

test("the released names are the common ones", () => {
  assert.deepEqual([scanKeys, cask.hash], [cask.scan, cask.keyedHash]);
});
