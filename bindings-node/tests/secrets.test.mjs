import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inspect } from "node:util";
import { cask, Key, newSecret, Pseudonymizer, scanKeys, scanKeysAsync } from "isomac";
import { expected, key, temporaryFolder } from "./support.mjs";

test("a new secret is 32 fresh bytes", () => {
  assert.equal(Buffer.from(newSecret(), "base64").length, 32);
  assert.notEqual(newSecret(), newSecret());
});

test("a new CASK key stays out of logs", () => {
  const made = cask.generate("TEST");
  assert(cask.isValid(made.secret));
  assert(Math.abs(cask.inspect(made.secret, { now: new Date() }).ageSeconds) < 60);
  assert(!`${inspect(made)}${JSON.stringify(made)}`.includes(made.secret.slice(0, 12)));
});

test("a scan finds a key in a folder, and fails on a path that it can't read", async (context) => {
  const folder = temporaryFolder(context);
  const { secret } = cask.generate("TEST");
  writeFileSync(join(folder, "settings.env"), `A=1\nTOKEN=${secret}\n`);
  for (const scan of [scanKeys, scanKeysAsync]) {
    const { findings } = await scan({ paths: folder });
    const places = findings.map(({ path, line, column, managedBy }) => [path, line, column, managedBy]);
    assert.deepEqual(places, [[join(folder, "settings.env"), 2, 7, "user"]]);
    await assert.rejects(async () => scan({ paths: [join(folder, "absent")] }), { code: "io" });
  }
});

test("older keys verify, but never make pseudonyms", () => {
  const older = Key.text("the key before");
  const pseudonymizer = new Pseudonymizer(key, { olderKeys: [older] });
  const match = pseudonymizer.matchingKey("a", expected("a", "the key before"));
  assert.deepEqual(match, { keyIndex: 1, keyFingerprint: older.fingerprint });
  assert.equal(pseudonymizer.matchingKey("b", expected("a")), null);
  assert.deepEqual(pseudonymizer.many(["a"]), [expected("a")]);
  for (const olderKeys of [older, ["text"]]) {
    assert.throws(() => new Pseudonymizer(key, { olderKeys }), { code: "invalid_argument" });
  }
});
