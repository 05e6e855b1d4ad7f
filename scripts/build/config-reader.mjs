import { build } from "esbuild";

/** Loaded only by a tab whose config sets something; see src/config/load.ts. */
export default async function buildConfigReader() {
  await build({
    entryPoints: ["src/config/read.ts"],
    outfile: "dist/config-reader.cjs",
    bundle: true,
    platform: "node",
    target: "node20",
    minify: true,
    mainFields: ["module", "main"],
  });
}
