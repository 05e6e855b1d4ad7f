import { rmSync } from "node:fs";
import { bundle } from "../bundle.mjs";

/** A new tab loads these. They are CommonJS because Node's ES module loader costs time and memory. */
const TAB_BUNDLES = {
  main: "src/cli/main.ts",
  popup: "src/proxy/popup/index.ts",
  worker: "src/suggest/worker.ts",
  "config-reader": "src/config/read.ts",
};

export default async function buildBundles() {
  rmSync("dist/cli", { recursive: true, force: true });
  await Promise.all([
    bundle({ entryPoints: TAB_BUNDLES, outdir: "dist", outExtension: { ".js": ".cjs" } }),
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
}
