// The files that a vector runs among, and those that it must leave.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { data } from "./spellings.mjs";

function checkOutput(path, stated) {
  if (stated === null) return assert(!existsSync(path), `${path} exists`);
  const content = readFileSync(path);
  if ("text" in stated) return assert.equal(content.toString(), stated.text);
  for (const text of stated.holds) assert(content.includes(text), `${path} lacks ${text}`);
  for (const text of stated.lacks) assert(!content.includes(text), `${path} holds ${text}`);
}

export async function amongFiles({ files = {}, outputs = {} }, run) {
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), "isomac-"))];
  process.chdir(folder);
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, data(content));
    }
    await run();
    for (const [path, stated] of Object.entries(outputs)) checkOutput(path, stated);
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}
