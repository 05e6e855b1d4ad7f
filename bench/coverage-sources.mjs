// The engine's parts for bench/coverage.mjs and bench/precision.mjs, bundled from source.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const outfile = `${root}.cache/coverage-sources.cjs`;
const contents = `
  export * from "./src/config/defaults.ts";
  export * from "./src/suggest/worker/client.ts";
  export * from "./src/specs/man/index.ts";
  export * from "./src/specs/corpus/pack.ts";
`;
buildSync({ stdin: { contents, resolveDir: root }, bundle: true, platform: "node", outfile });

export default createRequire(import.meta.url)(outfile);

export const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
