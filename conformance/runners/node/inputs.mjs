// The vectors' spellings of keys, bytes and values, as a Node user would hold them.

import { Key } from "isomac";

export function key({ secret, format = "text" }) {
  return ["text", "hex", "base64", "passphrase"].includes(format) ? Key[format](secret) : Key.parse(secret, format);
}

export function data({ text, hex, base64 }) {
  return text ?? (hex === undefined ? Buffer.from(base64, "base64") : Buffer.from(hex, "hex"));
}

export function value(spelled) {
  if (spelled === null || typeof spelled !== "object") return spelled;
  if ("integer" in spelled) return BigInt(spelled.integer);
  if ("float" in spelled) return Number(spelled.float.replace("inf", "Infinity"));
  if ("date" in spelled) return new Date(spelled.date);
  if ("utf16" in spelled) return String.fromCharCode(...spelled.utf16);
  return data(spelled);
}
