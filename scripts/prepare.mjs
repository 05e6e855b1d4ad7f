// Installs what the build needs, then builds. npm runs this for a git URL without dev dependencies.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
/** @param {string} folder */
const manifest = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));

const installed = Object.entries(manifest(root).devDependencies).every(([name, version]) => {
  const folder = `${root}node_modules/${name}`;
  return existsSync(`${folder}/package.json`) && manifest(folder).version === version;
});

if (!installed) {
  const flags = ["--global=false", "--prefix", ".", "--include=dev", "--ignore-scripts", "--dry-run=false"];
  // npm refuses this setting of a global install, which it may have passed on, in a project's.
  const { npm_config_allow_scripts: _, ...env } = process.env;
  // stdout stays clean for `npm pack --json`.
  execFileSync("npm", ["ci", ...flags, "--no-audit", "--no-fund"], {
    cwd: root,
    env,
    stdio: ["ignore", 2, 2],
  });
}
await import("./build.mjs");
