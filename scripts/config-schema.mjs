// Rewrites config/config.schema.json from src/config/schema.ts. A test fails while the two differ.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const TARGET = "config/config.schema.json";
const entryPoints = ["src/config/json-schema.ts"];
const [bundle] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
const { configJsonSchema } = await import(`data:text/javascript,${encodeURIComponent(bundle?.text ?? "")}`);
writeFileSync(TARGET, JSON.stringify(configJsonSchema(), undefined, 2));
execFileSync("node_modules/.bin/biome", ["format", "--write", TARGET], { stdio: "inherit" });
