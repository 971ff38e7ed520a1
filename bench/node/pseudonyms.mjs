// Pseudonyms and plain HMAC beside createHmac, on one thread.

import { createHmac, createSecretKey } from "node:crypto";
import { compare, identifiers, isomac } from "./measure.mjs";

const count = 500_000;
const values = identifiers(count);
const key = isomac.Key.passphrase("fakedata");
const pseudonymizer = new isomac.Pseudonymizer(key, { threads: 1 });
const secret = createSecretKey(key.expose());

await compare({
  count,
  peer: "a loop over `createHmac`",
  theirs: () => values.map((value) => createHmac("sha256", secret).update(value).digest("hex")),
  jobs: [
    { name: "`many`, a value", ours: () => pseudonymizer.many(values), target: "10×" },
    { name: "`manyAsync`, a value", ours: () => pseudonymizer.manyAsync(values), target: "10×" },
    { name: "`one`", ours: () => values.map((value) => pseudonymizer.one(value)), target: "2×" },
    { name: "`hmac`", ours: () => values.map((value) => isomac.hmac(key, value, { encoding: "hex" })), target: "2×" },
  ],
});
