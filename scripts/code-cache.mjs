// code-cache.mjs NAME...: saves the bytecode of these bundles for this Node.
// A process of its own, because V8 refuses a cache that was made under other flags than a tab has.
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { setFlagsFromString } from "node:v8";

/** @type {typeof import("../src/base/bundle.ts")} */
const loader = createRequire(import.meta.url)("../dist/bundle.cjs");

for (const name of process.argv.slice(2)) {
  // Every function now, so that none is compiled in the middle of a key.
  setFlagsFromString("--no-lazy");
  const script = loader.compileBundle(name);
  setFlagsFromString("--lazy");
  mkdirSync(dirname(loader.codeCachePath(name)), { recursive: true });
  writeFileSync(loader.codeCachePath(name), script.createCachedData());
}
