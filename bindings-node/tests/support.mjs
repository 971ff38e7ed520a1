import { createHmac } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Key } from "isomac";

export const SECRET = "a secret of enough bytes";
export const key = Key.text(SECRET);

/** The tag by Node's own library. */
export const expected = (message, secret = SECRET) => createHmac("sha256", secret).update(message).digest("hex");

export function temporaryFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "isomac-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A seeded source of whole numbers below a limit, and of text from every plane. */
export function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const ranges = [0x80, 0x80, 0x100, 0xd800, 0x110000];
  const text = (longest) => {
    const limit = ranges[below(ranges.length)];
    const points = Array.from({ length: below(longest + 1) }, () => below(limit));
    return String.fromCodePoint(...points.filter((point) => point < 0xd800 || point > 0xdfff));
  };
  return { below, text };
}
