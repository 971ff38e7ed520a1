import assert from "node:assert/strict";

export { default as isomac } from "../../bindings-node/lib/index.js";

const ROUNDS = 5;

/** Distinct nine-character values. */
export const identifiers = (count) => Array.from({ length: count }, (_, index) => String(100_000_000 + index));

/** The CPU time of `work` on all threads, the garbage collector's among them, in nanoseconds. */
async function cpuTime(work) {
  globalThis.gc();
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { nanoseconds: (user + system) * 1000, result };
}

/** Runs both sides in turn, checks that they agree, and prints a row with the best round of each. */
export async function compare({ job, count, ours, peer, theirs, target }) {
  let [ourBest, theirBest] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    const [our, their] = [await cpuTime(ours), await cpuTime(theirs)];
    if (round === 0) assert.deepEqual(our.result, their.result);
    ourBest = Math.min(ourBest, our.nanoseconds / count);
    theirBest = Math.min(theirBest, their.nanoseconds / count);
  }
  const figure = (nanoseconds) => `${Math.round(nanoseconds).toLocaleString("en")} ns`;
  printRow(job, figure(ourBest), peer, figure(theirBest), `${(theirBest / ourBest).toFixed(1)}×`, target);
}

export function printRow(job, ...cells) {
  console.log(`| Node: ${job} | ${cells.join(" | ")} |`);
}
