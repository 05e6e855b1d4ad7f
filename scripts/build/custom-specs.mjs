// What reads and checks a person's own specs, in bundles that load only when one is needed.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { bundle } from "../bundle.mjs";

export const CUSTOM = {
  load: "./src/specs/custom/load/index.ts",
  check: "./src/cli/spec/checker/worker.ts",
  "commander-hook": "./src/cli/spec/learn/hooks/commander.ts",
  test: "./src/cli/spec/test/worker.ts",
  locations: "./src/specs/custom/load/locations.ts",
  transpile: "./src/specs/custom/load/transpile.ts",
  "library-autocomplete-generators": "@fig/autocomplete-generators",
  "library-autocomplete-helpers": "@fig/autocomplete-helpers",
  "library-semver": "semver",
  "library-strip-json-comments": "./src/specs/custom/load/strip-json-comments.ts",
  "library-yaml": "yaml",
};

/** One file that types a spec and its imports in an editor, with nothing installed. */
function editorTypes() {
  const generators = ["filepaths", "keyvalue", "ai"]
    .map((name) => readFileSync(`node_modules/@fig/autocomplete-generators/lib/src/${name}.d.ts`, "utf8"))
    .join("")
    .replace(/^\/\/\/ <reference.*\n|\bdeclare /gm, "");
  return [
    `/*\n${readFileSync("node_modules/@withfig/autocomplete-types/LICENSE", "utf8")}*/`,
    readFileSync("node_modules/@withfig/autocomplete-types/index.d.ts", "utf8"),
    `declare module "@fig/autocomplete-generators" {\n${generators}}\n`,
    readFileSync("config/spec.d.ts", "utf8"),
  ].join("\n");
}

export default async function buildCustomSpecs() {
  await bundle({
    entryPoints: CUSTOM,
    outdir: "dist/custom",
    outExtension: { ".js": ".cjs" },
  });
  cpSync("src/cli/spec/learn/hooks/sitecustomize.py", "dist/custom/python-hook/sitecustomize.py");
  writeFileSync("dist/custom/spec.d.ts", editorTypes());
}
