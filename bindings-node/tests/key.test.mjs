import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import { hmac, IsomacError, Key, Pseudonymizer } from "isomac";
import { key, SECRET, temporaryFolder } from "./support.mjs";

test("a key loads from each local source, sync and async", async (context) => {
  const folder = temporaryFolder(context);
  writeFileSync(join(folder, "key"), "\uFEFF00ff\r\n");
  writeFileSync(join(folder, "key.ini"), "[secret]\npassphrase = fakedata\n");
  process.env.ISOMAC_KEY = SECRET;
  process.env.OTHER_KEY = "AP8=";
  for (const load of [Key.load, Key.loadAsync]) {
    assert.equal((await load()).expose().toString(), SECRET);
    assert.deepEqual([...(await load("env:OTHER_KEY", { format: "base64" })).expose()], [0, 255]);
    assert.deepEqual([...(await load(`file:${join(folder, "key")}`, { format: "hex" })).expose()], [0, 255]);
    assert.deepEqual((await load(`ini:${join(folder, "key.ini")}`)).expose(), Key.passphrase("fakedata").expose());
    await assert.rejects(async () => load("env:NEVER_SET"), { code: "key_unavailable", message: /NEVER_SET/ });
  }
});

test("a worker that was given no key doesn't get the main thread's", async () => {
  process.env.ISOMAC_KEY = SECRET;
  const worker = new Worker('require("isomac").Key.load()', { eval: true, env: {} });
  await assert.rejects(once(worker, "exit"), { code: "key_unavailable" });
});

test("a key shows only its fingerprint", () => {
  const shown = `Key(${key.fingerprint})`;
  assert.deepEqual(
    [`${key}`, inspect(key, { showHidden: true }), JSON.parse(JSON.stringify(key))],
    Array(3).fill(shown),
  );
  assert.doesNotMatch(inspect(new Pseudonymizer(key), { showHidden: true, depth: null }), /secret/);
});

test("generated keys differ, and come back from their bytes", () => {
  const [first, second] = [Key.generate(), Key.generate()];
  assert.equal(first.expose().buffer.byteLength, 32);
  assert.notEqual(first.fingerprint, second.fingerprint);
  assert.equal(Key.fromBytes(first.expose()).fingerprint, first.fingerprint);
});

test("a key's format is never guessed, and no error repeats a secret", () => {
  const mistakes = [
    () => new Key(SECRET),
    () => new Pseudonymizer(SECRET),
    () => hmac(SECRET, "message"),
    () => Key.fromBytes(SECRET),
    () => Key.hex(SECRET),
    () => Key.load(SECRET),
    () => Key.parse(SECRET),
    () => Key.parse("text", SECRET),
    () => Key.text([SECRET]),
    () => Key.text(undefined),
    () => Key.text(`${SECRET}\uD800`),
  ];
  for (const mistake of mistakes) {
    assert.throws(mistake, (error) => {
      return error instanceof IsomacError && error.code !== "internal" && !inspect(error).includes(SECRET);
    });
  }
});
