import { rmSync } from "node:fs";
import { build } from "esbuild";

const shared = { bundle: true, platform: "node", target: "node20", minify: true, metafile: true };

/** A new tab loads these. They are CommonJS because Node's ES module loader costs time and memory. */
const tabBundles = {
  popup: "src/proxy/popup/index.ts",
  worker: "src/suggest/worker.ts",
};

export default async function buildBundles() {
  rmSync("dist/cli", { recursive: true, force: true });
  await Promise.all([
    build({
      ...shared,
      entryPoints: { main: "src/cli/main.ts" },
      outdir: "dist",
      outExtension: { ".js": ".cjs" },
    }),
    build({
      ...shared,
      entryPoints: tabBundles,
      outdir: "dist",
      outExtension: { ".js": ".cjs" },
      mainFields: ["module", "main"],
    }),
    build({
      ...shared,
      entryPoints: ["src/cli/program.ts"],
      outdir: "dist/cli",
      format: "esm",
      splitting: true,
      mainFields: ["module", "main"],
      define: { "process.env.NODE_ENV": '"production"', "process.env.DEV": '"false"' },
      external: ["react-devtools-core"],
      banner: {
        js: `import{createRequire as __createRequire}from"node:module";import{dirname as __dirnameOf}from"node:path";import{fileURLToPath as __toPath}from"node:url";const require=__createRequire(import.meta.url),__dirname=__dirnameOf(__toPath(import.meta.url));`,
      },
    }),
  ]);
}
