// Compiled, never run: the installed declarations must accept these uses and refuse the marked ones.

import type { IncomingMessage } from "node:http";
import { dicom, Hmac, hmac, hmacFileAsync, IsomacError, Key, Pseudonymizer, tables, verifyWebhook } from "isomac";

const key = Key.load("env:NAME", { format: "hex" });
const pseudonymizer = new Pseudonymizer(key, { normalize: "nfkc+trim", domain: undefined });

hmac(key, "message") satisfies Buffer;
hmac(key, new ArrayBuffer(1), { algorithm: "sha1" }) satisfies Buffer;
hmac(key, "message", { encoding: "base64" }) satisfies string;
(await hmacFileAsync(key, "path", { encoding: "hex" })) satisfies string;
new Hmac(key).update("a").digest("hex") satisfies string;
pseudonymizer.one("a") satisfies string;
pseudonymizer.many(new Set(["a", 1n])) satisfies string[];

declare const request: IncomingMessage;
for (const headers of [request.headers, request.headersDistinct, request.rawHeaders, new Headers()]) {
  verifyWebhook("stripe", [key, "older"], headers, Buffer.alloc(0), { now: new Date() }).keyIndex satisfies number;
}
verifyWebhook("svix", key, request.headers, "");
const rules: tables.Rules = { unlisted: "error", columns: { id: { action: "pseudonymize", oldKey: "old" } } };
(await tables.pseudonymizeAsync("in.csv", "out.csv", { rules, signal: AbortSignal.abort() })) satisfies tables.Report;
dicom.deidentify(key, "in", "out", { retain: ["uids"], modalities: "all" }).alreadyDone satisfies number;

// @ts-expect-error: a parsed body cannot be verified
verifyWebhook("github", key, {}, { action: "opened" });
// @ts-expect-error: a missing value stays missing
pseudonymizer.many(["a", null]) satisfies string[];
// @ts-expect-error: a key's format is never guessed
hmac("secret", "message");
// @ts-expect-error: there is no such code
new IsomacError("no_such_code", "");
