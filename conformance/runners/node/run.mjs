// Drives every vector through the installed package: node run.mjs VECTORS_FOLDER

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { IsomacError } from "isomac";
import base from "./base.mjs";
import { amongFiles } from "./files.mjs";
import jobs from "./jobs.mjs";
import keys from "./keys.mjs";
import signatures from "./signatures.mjs";

const operations = { ...base, ...jobs, ...keys, ...signatures };

/** The parts of `actual` that `expected` lists, since a result may have more fields than its vector. */
function listed(actual, expected) {
  if (Array.isArray(actual) && Array.isArray(expected)) return actual.map((item, at) => listed(item, expected[at]));
  const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  if (!isObject(actual) || !isObject(expected)) return actual;
  return Object.fromEntries(Object.keys(expected).map((name) => [name, listed(actual[name], expected[name])]));
}

async function checkWay(vector, way) {
  const run = async () => way(vector.input);
  if ("error" in vector) {
    await assert.rejects(run, (error) => error instanceof IsomacError && error.code === vector.error);
  } else {
    assert.deepEqual(listed(await run(), vector.result), vector.result);
  }
}

async function check(vector) {
  assert(Object.hasOwn(operations, vector.operation), `unknown operation ${vector.operation}`);
  for (const way of [operations[vector.operation]].flat()) await amongFiles(vector, () => checkWay(vector, way));
}

// Node would print each warning that a vector earns.
process.removeAllListeners("warning");
const folder = process.argv[2];
let [passed, failed] = [0, 0];
for (const file of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
  for (const vector of JSON.parse(readFileSync(join(folder, file), "utf8")).cases) {
    try {
      await check(vector);
      passed++;
    } catch (error) {
      console.error(`${file}: ${vector.name}: ${error.message}`);
      failed++;
    }
  }
}
console.log(`node: ${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
