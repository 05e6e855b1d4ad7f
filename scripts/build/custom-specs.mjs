// What reads and checks a person's own specs, in bundles that load only when one is needed.
import { build } from "esbuild";

export default async function buildCustomSpecs() {
  await build({
    entryPoints: {
      load: "./src/suggest/custom/load/index.ts",
      transpile: "./src/suggest/custom/load/transpile.ts",
      "library-autocomplete-generators": "@fig/autocomplete-generators",
      "library-autocomplete-helpers": "@fig/autocomplete-helpers",
      "library-semver": "semver",
      "library-strip-json-comments": "./src/suggest/custom/load/strip-json-comments.ts",
      "library-yaml": "yaml",
    },
    outdir: "dist/custom",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    minify: true,
  });
}
