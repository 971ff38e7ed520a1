import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Key, tables } from "isomac";
import { expected, key, temporaryFolder } from "./support.mjs";

function files(context, text = "ssn,first_name,visitDate\n123-45-6789,Zoë,2024-02-29\n") {
  const folder = temporaryFolder(context);
  writeFileSync(join(folder, "in.csv"), text);
  return { folder, input: join(folder, "in.csv"), output: join(folder, "out.csv") };
}

const lines = (path) => readFileSync(path, "utf8").trim().split(/\r?\n/);
const functions = new Map(Object.entries(tables));

for (const suffix of ["", "Async"]) {
  const run = async (name, ...parameters) => functions.get(name + suffix)(...parameters);

  test(`pseudonymize${suffix} takes columns and their settings`, async (context) => {
    const { input, output } = files(context);
    const report = await run("pseudonymize", input, output, { key, columns: ["ssn:ssn"], length: 16, prefix: "P" });
    assert.equal(lines(output)[1], `P${expected("123456789").slice(0, 16)},Zoë,2024-02-29`);
    const ssn = { name: "ssn", action: "pseudonymize", changed: 1, empty: 0, keyFingerprint: key.fingerprint };
    assert.deepEqual([report.tables[0].rows, report.tables[0].columns[0]], [1, ssn]);
  });

  test(`suggest${suffix} writes rules that name the identifiers`, async (context) => {
    assert.match(await run("suggest", files(context).input), /^"?ssn"? = .*pseudonymize/m);
  });

  test(`hmacHasher${suffix} follows an INI file`, async (context) => {
    const { folder, input, output } = files(context, "id,ssn,first,middle,last\n1,123-45-6789,john,deer,doe\n");
    const ini = join(folder, "settings.ini");
    writeFileSync(ini, `[secret]\npassphrase = fakedata\n[file_paths]\ninput_file_path = ${input}\n`);
    await run("hmacHasher", { ini, outputFilePath: output, hasHeaderRow: true });
    assert(lines(output)[1].includes(expected("123456789", createHash("sha256").update("fakedata").digest())));
  });
}

test("rules mean the same as an object, as TOML and as a file, and columns keep their names", (context) => {
  const { folder, input, output } = files(context, "title\nssn,first_name,visitDate\n123-45-6789,Zoë,2024-02-29\n");
  const ssn = { action: "pseudonymize", steps: "ssn", oldKey: "oldKey", oldColumn: "before" };
  const rules = { unlisted: "error", input: { skipRows: 1 }, columns: { ssn, first_name: "drop", visitDate: "year" } };
  const rulesToml = `unlisted = "error"
    input = { skip_rows = 1 }
    [columns]
    ssn = { action = "pseudonymize", steps = "ssn", old_key = "oldKey", old_column = "before" }
    first_name = "drop"
    visitDate = "year"`;
  const rulesFile = join(folder, "rules.toml");
  writeFileSync(rulesFile, rulesToml);
  const digests = [{ rules }, { rulesToml }, { rulesFile }].map((form) => {
    const report = tables.pseudonymize([input], output, { ...form, key, keys: { oldKey: Key.text("old") } });
    const row = `${expected("123456789")},${expected("123456789", "old")},2024`;
    assert.deepEqual(lines(output), ["ssn,before,visitDate", row]);
    return report.rulesDigest;
  });
  assert.match(digests[0], /^[0-9a-f]{64}$/);
  assert.equal(new Set(digests).size, 1);
});

test("rules that would leave a column unchanged in silence are refused", (context) => {
  const { folder, input, output } = files(context);
  const mistakes = [new Map([["ssn", "drop"]]), { ssn: undefined }, { ssn: { action: "pseudonymize", step: "ssn" } }];
  for (const columns of mistakes) {
    const rules = { unlisted: "keep", columns };
    assert.throws(() => tables.pseudonymize(input, output, { key, rules }), { code: "invalid_argument" });
  }
  assert.throws(() => tables.pseudonymize(input, output, { key, columns: ["snn"] }), { code: "missing_column" });
  assert.deepEqual(readdirSync(folder), ["in.csv"]);
});

test("an aborted job rejects with the signal's reason and leaves no output", async (context) => {
  const { folder, input, output } = files(context, `id\n${"123456789\n".repeat(2_000_000)}`);
  const controller = new AbortController();
  const pending = tables.pseudonymizeAsync(input, output, { key, all: true, threads: 1, signal: controller.signal });
  controller.abort(new Error("enough"));
  await assert.rejects(pending, { message: "enough" });
  assert.deepEqual(readdirSync(folder), ["in.csv"]);
});

test("a controller in place of its signal is refused", async (context) => {
  const { input, output } = files(context, "id\n1\n");
  const pending = tables.pseudonymizeAsync(input, output, { key, all: true, signal: new AbortController() });
  await assert.rejects(pending, { code: "invalid_argument", message: /AbortSignal, not AbortController/ });
});

test("a failing progress callback stops the job", async (context) => {
  const { folder, input, output } = files(context, `id\n${"123456789\n".repeat(2_000_000)}`);
  context.mock.timers.enable({ apis: ["setInterval"] });
  const onProgress = () => assert.fail("from the callback");
  const pending = tables.pseudonymizeAsync(input, output, { key, all: true, threads: 1, onProgress });
  context.mock.timers.tick(100);
  await assert.rejects(pending, { message: "from the callback" });
  assert.deepEqual(readdirSync(folder), ["in.csv"]);
});
