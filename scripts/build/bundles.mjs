import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { bundle } from "../bundle.mjs";

/** A new tab loads these. They are CommonJS because Node's ES module loader costs time and memory. */
const PLAIN = {
  main: "src/cli/main.ts",
  "worker-start": "src/suggest/worker/start.ts",
  "library-picomatch": "picomatch",
  bundle: "src/base/bundle.ts",
  "library-toml": "toml-eslint-parser",
  // Its CommonJS build, whose whole export `import()` gives as the default one.
  "library-fuse": "./node_modules/fuse.js/dist/fuse.basic.cjs",
};
/** These come through src/base/bundle.ts, from the code cache. `import()` does not work there. */
export const CACHED = {
  start: "src/cli/start/index.ts",
  popup: "src/popup/index.ts",
  worker: "src/suggest/worker/main.ts",
  remote: "src/cli/remote/main.ts",
  tint: "src/tint/index.ts",
  "config-reader": "src/config/read.ts",
};
/** Packages that the worker imports only for some commands. Inside it they would cost every tab a megabyte. */
const LOADED_LATE = new Map([
  ["yaml", "custom/library-yaml"],
  ["toml-eslint-parser", "library-toml"],
  ["picomatch", "library-picomatch"],
  ["fuse.js/basic", "library-fuse"],
]);
const COMMON_JS = { outdir: "dist", outExtension: { ".js": ".cjs" } };

/** Makes `import()` of one of those packages load a bundle. @type {import("esbuild").Plugin} */
const loadLate = {
  name: "load-late",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[a-z]/ }, ({ path, kind }) =>
      kind === "dynamic-import" && LOADED_LATE.has(path) ? { path, namespace: "late" } : undefined,
    );
    onLoad({ filter: /./, namespace: "late" }, ({ path }) => ({
      contents: `module.exports = require("./bundle.ts").loadBundle("${LOADED_LATE.get(path)}");`,
      resolveDir: "src/base",
    }));
  },
};

/**
 * V8 keeps a bundle's source, at two bytes a character if even one is not ASCII. esbuild leaves those in patterns.
 * @param {string} file
 */
function keepToAscii(file) {
  /** @param {string} unit */
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[^\0-\x7f]/g, escaped));
}

export default async function buildBundles() {
  for (const stale of ["dist/cli", "dist/code"]) rmSync(stale, { recursive: true, force: true });
  await Promise.all([
    bundle({ ...COMMON_JS, entryPoints: PLAIN }),
    bundle({
      ...COMMON_JS,
      entryPoints: CACHED,
      supported: { "dynamic-import": false },
      plugins: [loadLate],
    }),
    bundle({
      entryPoints: ["src/cli/program.ts"],
      outdir: "dist/cli",
      format: "esm",
      splitting: true,
      define: { "process.env.NODE_ENV": '"production"', "process.env.DEV": '"false"' },
      external: ["react-devtools-core"],
      banner: {
        js: `import{createRequire as __createRequire}from"node:module";import{dirname as __dirnameOf}from"node:path";import{fileURLToPath as __toPath}from"node:url";const require=__createRequire(import.meta.url),__dirname=__dirnameOf(__toPath(import.meta.url));`,
      },
    }),
  ]);
  for (const name of Object.keys(CACHED)) keepToAscii(`dist/${name}.cjs`);
  execFileSync(process.execPath, ["scripts/code-cache.mjs", ...Object.keys(CACHED)], {
    env: {},
    stdio: "inherit",
  });
}
