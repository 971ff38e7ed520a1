// Compiles the TypeScript and the addon into lib/. npm runs this when it installs from a git URL.
// ISOMAC_PROFILE chooses Cargo's profile, and ISOMAC_CARGO_FLAGS adds to its arguments.

import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const binding = fileURLToPath(new URL("..", import.meta.url));
const lib = join(binding, "lib");

function compileTypeScript() {
  const manifest = require.resolve("typescript/package.json");
  const tsc = join(dirname(manifest), require(manifest).bin.tsc);
  execFileSync(process.execPath, [tsc, "--project", binding], { stdio: ["ignore", process.stderr, "inherit"] });
}

/** @returns {string} the path of the shared library that Cargo built */
function compileAddon() {
  const profile = process.env.ISOMAC_PROFILE || "release";
  const flags = (process.env.ISOMAC_CARGO_FLAGS ?? "").split(/\s+/).filter(Boolean);
  const messages = execFileSync(
    "cargo",
    ["build", "--package=isomac-node", `--profile=${profile}`, "--message-format=json-render-diagnostics", ...flags],
    { cwd: binding, encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] },
  );
  return messages
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter((message) => message.reason === "compiler-artifact" && message.target.name === "isomac_node")
    .flatMap((artifact) => artifact.filenames)
    .find((path) => /\.(so|dylib|dll)$/.test(path));
}

try {
  rmSync(lib, { recursive: true, force: true });
  compileTypeScript();
  const { platformName } = require(join(lib, "platform.js"));
  copyFileSync(compileAddon(), join(lib, `isomac.${platformName()}.node`));
} catch (error) {
  const noRust = error.code === "ENOENT" && error.path === "cargo";
  console.error(noRust ? "Building isomac from source needs Rust, but cargo is not on the PATH." : error.message);
  process.exitCode = 1;
}
