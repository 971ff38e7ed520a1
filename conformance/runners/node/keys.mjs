// The operations that make, recognize and rotate keys.

import { cask, newSecret, Pseudonymizer } from "isomac";
import * as spellings from "./spellings.mjs";

const { data, inSnakeCase, options, secret } = spellings;

const scanWith = (scan) => async (input) => inSnakeCase(await scan({ ...input, data: input.data && data(input.data) }));

function verifyRotated(input) {
  const [key, ...olderKeys] = input.keys.map(spellings.key);
  const pseudonymizer = new Pseudonymizer(key, { ...input.options, olderKeys });
  const value = spellings.value(input.value);
  const match = pseudonymizer.matchingKey(value, input.pseudonym);
  return {
    matches: pseudonymizer.verify(value, input.pseudonym),
    key_index: match ? match.keyIndex : null,
    key_fingerprint: match ? match.keyFingerprint : null,
    current_pseudonym: match ? match.currentPseudonym : null,
  };
}

export default {
  key_new: (input) => newSecret(options(input)),
  key_scan: [scanWith(cask.scan), scanWith(cask.scanAsync)],
  cask_new: ({ provider, ...rest }) => inSnakeCase(cask.generate(provider, options(rest))),
  cask_valid: ({ text }) => cask.isValid(text),
  cask_inspect: ({ text, ...rest }) => inSnakeCase(cask.inspect(text, options(rest))),
  cask_c3id: ({ text }) => cask.c3id(text),
  cask_hash: ({ key, message, ...rest }) => cask.keyedHash(secret(key), data(message), options(rest)),
  cask_verify_hash: ({ key, message, hash }) => cask.verifyHash(secret(key), data(message), hash),
  verify_rotated: verifyRotated,
};
