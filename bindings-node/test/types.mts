// Compiled, never run: the installed declarations must accept these uses and refuse the marked ones.

import { Hmac, hmac, hmacFileAsync, IsomacError, Key, Pseudonymizer } from "isomac";

const key = Key.load("env:NAME", { format: "hex" });
const pseudonymizer = new Pseudonymizer(key, { normalize: "nfkc+trim", domain: undefined });

hmac(key, "message") satisfies Buffer;
hmac(key, new ArrayBuffer(1), { algorithm: "sha1" }) satisfies Buffer;
hmac(key, "message", { encoding: "base64" }) satisfies string;
(await hmacFileAsync(key, "path", { encoding: "hex" })) satisfies string;
new Hmac(key).update("a").digest("hex") satisfies string;
pseudonymizer.one("a") satisfies string;
pseudonymizer.many(new Set(["a", 1n])) satisfies string[];

// @ts-expect-error: a missing value stays missing
pseudonymizer.many(["a", null]) satisfies string[];
// @ts-expect-error: a key's format is never guessed
hmac("secret", "message");
// @ts-expect-error: there is no such code
new IsomacError("no_such_code", "");
