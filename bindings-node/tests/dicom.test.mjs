import assert from "node:assert/strict";
import { createHmac, hkdfSync } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dicom, uid } from "isomac";
import { key, SECRET, temporaryFolder } from "./support.mjs";

const CT_IMAGE = "1.2.840.10008.5.1.4.1.1.2";
const NAME = "MARKER^NAME";

/** An element in explicit little-endian, with a two-byte length. */
function element(group, number, vr, text) {
  const value = Buffer.from(text.length % 2 ? text + (vr === "UI" ? "\0" : " ") : text, "latin1");
  return Buffer.concat([
    Buffer.from(Uint16Array.of(group, number).buffer),
    Buffer.from(vr),
    Buffer.from([value.length, 0]),
    value,
  ]);
}

function image(modality, instance) {
  const syntax = element(0x0002, 0x0010, "UI", "1.2.840.10008.1.2.1");
  return Buffer.concat([
    Buffer.alloc(128),
    Buffer.from("DICM"),
    element(0x0002, 0x0000, "UL", `${String.fromCharCode(syntax.length)}\0\0\0`),
    syntax,
    element(0x0008, 0x0016, "UI", CT_IMAGE),
    element(0x0008, 0x0018, "UI", instance),
    element(0x0008, 0x0050, "SH", "INVITED1"),
    element(0x0008, 0x0060, "CS", modality),
    element(0x0008, 0x0080, "LO", "MARKER HOSPITAL"),
    element(0x0010, 0x0010, "PN", NAME),
    element(0x0010, 0x0020, "LO", "patient-1"),
    element(0x0020, 0x000d, "UI", "1.2.3"),
    element(0x0020, 0x000e, "UI", "1.2.3.4"),
  ]);
}

function study(context) {
  const folder = temporaryFolder(context);
  const [input, output, quarantine] = ["in", "out", "held"].map((name) => join(folder, name));
  mkdirSync(input);
  writeFileSync(join(input, "ct.dcm"), image("CT", "1.2.3.4.5"));
  writeFileSync(join(input, "us.dcm"), image("US", "1.2.3.4.6"));
  return { folder, input, output, quarantine };
}

function everythingIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((file) => readFileSync(join(file.parentPath, file.name), "latin1")).join();
}

const functions = new Map(Object.entries(dicom));

for (const suffix of ["", "Async"]) {
  const run = async (name, ...parameters) => functions.get(name + suffix)(...parameters);

  test(`deidentify${suffix} cleans a folder, which then validates`, async (context) => {
    const { input, output, quarantine } = study(context);
    const summary = await run("deidentify", key, input, output, { quarantine, retain: ["institution"] });
    assert.deepEqual([summary.files, summary.written, summary.quarantined, summary.alreadyDone], [2, 1, 1, 0]);
    const subkey = Buffer.from(hkdfSync("sha256", SECRET, "isomac/v1", "domain:patient-id", 32));
    const written = everythingIn(output);
    assert(written.includes(createHmac("sha256", subkey).update("patient-1").digest("hex")));
    assert(written.includes("MARKER HOSPITAL") && !written.includes(NAME));
    assert.deepEqual(await run("validate", output), { files: 1, findings: [] });
    assert((await run("validate", input)).findings.some((finding) => finding.tag === "(0010,0010)"));
  });

  test(`deidentifyFile${suffix} cleans a file, or refuses it`, async (context) => {
    const { input, output } = study(context);
    const file = join(input, "us.dcm");
    await assert.rejects(run("deidentifyFile", key, file, output), { code: "unsafe_output" });
    assert(!existsSync(output));
    const result = await run("deidentifyFile", key, file, output, { modalities: "all" });
    assert.equal(result.instanceUid, uid(key, "1.2.3.4.6"));
    assert(!readFileSync(output).includes("MARKER"));
  });

  test(`allowlist${suffix} keeps the listed tags alone`, async (context) => {
    const { folder, input, output, quarantine } = study(context);
    const [links, allowed] = [join(folder, "links.csv"), join(folder, "allowed.csv")];
    writeFileSync(links, "invitation,serial\nINVITED1,SERIAL01\n");
    writeFileSync(allowed, '"(0008,0080)"\n');
    const summary = await run("allowlist", input, output, {
      links,
      allowed,
      linksSkipFirstLine: true,
      key,
      quarantine,
    });
    assert.deepEqual([summary.written, summary.quarantined], [1, 1]);
    const written = everythingIn(output);
    assert(written.includes("MARKER HOSPITAL") && written.includes("SERIAL01") && !written.includes(NAME));
    assert.deepEqual((await run("validate", output, { allowed })).findings, []);
  });
}

test("a job reports its progress in files", async (context) => {
  const { input, output } = study(context);
  const reports = [];
  await dicom.deidentifyAsync(key, input, output, { onProgress: (progress) => reports.push(progress) });
  assert.deepEqual(reports.at(-1), { done: 2, total: 2 });
});
