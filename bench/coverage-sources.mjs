// The engine's parts for bench/coverage.mjs and bench/precision.mjs, bundled from source.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const outfile = `${root}.cache/coverage-sources.cjs`;
const contents = `
  export * from "./src/config/defaults.ts";
  export * from "./src/suggest/worker/client.ts";
  export * from "./src/machine/local.ts";
  export * from "./src/specs/man/index.ts";
  export * from "./src/specs/corpus/pack.ts";
`;
buildSync({ stdin: { contents, resolveDir: root }, bundle: true, platform: "node", outfile });

/**
 * @type {typeof import("../src/config/defaults.ts") & typeof import("../src/suggest/worker/client.ts") &
 *   typeof import("../src/machine/local.ts") &
 *   typeof import("../src/specs/man/index.ts") & typeof import("../src/specs/corpus/pack.ts")}
 */
const sources = createRequire(import.meta.url)(outfile);
export default sources;

/** @param {number} part @param {number} whole */
export const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
