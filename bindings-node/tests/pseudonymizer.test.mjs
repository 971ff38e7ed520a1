import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { Pseudonymizer } from "isomac";
import { expected, key, SECRET, seeded } from "./support.mjs";

const plain = new Pseudonymizer(key);
const ids = Array.from({ length: 40_000 }, (_, index) => `id${index}`);

test("batches agree with Node's HMAC across parts and gaps", async () => {
  const random = seeded(1);
  const values = ids.map(() => [null, " ", `x${random.text(70)}`][Math.min(random.below(12), 2)]);
  values[20_000] = "long".repeat(500_000);
  const prefix = "№😀-";
  const pseudonyms = values.map((value) =>
    value === null ? null : value.trim() && prefix + expected(value).slice(0, 20),
  );
  const pseudonymizer = new Pseudonymizer(key, { prefix, length: 20 });
  assert.deepEqual(pseudonymizer.many(Object.freeze(values)), pseudonyms);
  assert.deepEqual(await pseudonymizer.manyAsync(values), pseudonyms);
});

test("typed values join with their text", () => {
  const cases = [
    [123, "123"],
    [123n, "123"],
    [-0, "0"],
    [-(10n ** 60n), `-1${"0".repeat(60)}`],
    [false, "false"],
    [Buffer.from("123"), "123"],
    [new Date("0001-01-01"), "0001-01-01"],
  ];
  for (const [value, text] of cases) {
    assert.deepEqual([plain.one(value), ...plain.many([value])], [expected(text), expected(text)]);
    assert(plain.verify(value, expected(text)));
  }
  assert.deepEqual(plain.many([null, undefined, Number.NaN]), [null, null, null]);
  assert.deepEqual(plain.many(new Array(1)), [null]);
});

test("any iterable is a column, but text and bytes are not", async () => {
  for (const values of [new Set([1, 2]), Int32Array.of(1, 2), BigInt64Array.of(1n, 2n), ["1", "2"].values()]) {
    assert.deepEqual(plain.many(values), [expected("1"), expected("2")]);
  }
  assert.deepEqual([plain.many([]), await plain.manyAsync([])], [[], []]);
  for (const values of ["12", Buffer.from("12"), 12, null, { length: 2 }]) {
    assert.throws(() => plain.many(values), { code: "invalid_argument" });
    await assert.rejects(plain.manyAsync(values), { code: "invalid_argument" });
  }
});

test("a value with no agreed text is refused, with its index", async () => {
  const dates = [new Date("2024-02-29T23:00Z"), new Date(Number.NaN), new Date("+010000-01-01")];
  for (const value of [1.5, 2 ** 53, {}, ["a"], Symbol(), ...dates, "\uDC00"]) {
    const code = value === "\uDC00" ? "ill_formed_text" : "invalid_value";
    const values = ids.with(17_000, value);
    const error = { name: "IsomacError", code, index: 17_000, message: /^value at index 17000: / };
    assert.throws(() => plain.many(values), error);
    await assert.rejects(plain.manyAsync(values), error);
    assert.throws(
      () => plain.one(value),
      (error) => error.code === code && !("index" in error),
    );
  }
});

test("an option that would change pseudonyms in silence is refused", () => {
  const mistakes = [{ normalise: "ssn" }, { length: 2 ** 32 + 16 }, { length: 16.5 }, { threads: 0 }, { domain: 7 }];
  for (const options of mistakes) assert.throws(() => new Pseudonymizer(key, options), { code: "invalid_argument" });
  assert.throws(() => new Pseudonymizer(key, { domain: "\uD800" }), { code: "ill_formed_text" });
});

test("an async batch lets the event loop turn, and ignores later changes to its array", async () => {
  const values = [...ids];
  const pending = plain.manyAsync(values);
  let turned = false;
  setImmediate(() => {
    turned = true;
  });
  values.fill("changed");
  assert.equal((await pending).at(-1), expected(ids.at(-1)));
  assert(turned);
});

test("an async batch can be aborted", async () => {
  const controller = new AbortController();
  const pending = plain.manyAsync(ids, { signal: controller.signal });
  controller.abort();
  await assert.rejects(pending, { name: "AbortError" });
});

test("workers hash side by side, each with its own environment, and can be terminated", async () => {
  const source = `
    const { Key, Pseudonymizer } = require("isomac");
    const pseudonymizer = new Pseudonymizer(Key.load());
    (async () => {
      require("node:worker_threads").parentPort.postMessage(await pseudonymizer.manyAsync(["a"]));
      for (;;) await pseudonymizer.manyAsync(Array(20000).fill("b"));
    })();`;
  process.env.ISOMAC_KEY = SECRET;
  const run = async (secret) => {
    const worker = new Worker(source, { eval: true, env: { ISOMAC_KEY: secret } });
    const [pseudonyms] = await once(worker, "message");
    await worker.terminate();
    assert.deepEqual(pseudonyms, [expected("a", secret)]);
  };
  await Promise.all(["first", "second", "third"].map(run));
  assert.equal(plain.one("a"), expected("a"));
});
