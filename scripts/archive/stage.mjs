// Lays out the self-contained bundle: the npm package's files, and Node in libexec/.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SYSTEM = `${process.platform}-${process.arch}`;
/** @type {typeof import("../../package.json")} */
export const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const NODE = realpathSync(process.execPath);
/** Where nodejs.org's archives and installers, and NodeSource's packages, put it. */
const LICENCE_PLACES = [
  "LICENSE",
  "share/doc/node/LICENSE",
  "share/doc/nodejs/LICENSE",
  "share/licenses/nodejs/LICENSE",
];
const OTHER_NODE = "Build with a Node from nodejs.org.";

/** The builds of Debian, Homebrew and conda need libraries that the bundle would not have. */
function checkNodeStandsAlone() {
  const shared = Object.entries(process.config.variables).filter(
    ([name, value]) => /^node_shared(_|$)/.test(name) && String(value) === "true",
  );
  if (shared.length === 0) return;
  throw new Error(
    `${NODE} needs shared libraries (${shared.map(([name]) => name).join(", ")}). ${OTHER_NODE}`,
  );
}

function nodeLicence() {
  const prefix = dirname(dirname(NODE));
  const found = LICENCE_PLACES.map((place) => join(prefix, place)).find(
    (file) => existsSync(file) && readFileSync(file, "utf8").startsWith("Node.js is licensed"),
  );
  if (!found) throw new Error(`Node's licence must ship with it, and is not under ${prefix}. ${OTHER_NODE}`);
  return found;
}

/** Returns the path of Node's licence, or throws if this Node cannot be bundled. */
export function checkNode() {
  checkNodeStandsAlone();
  return nodeLicence();
}

/** An entry of `files` in package.json: a path, or `folder/*.ending`. @param {string} pattern */
function expand(pattern) {
  const [folder = "", ending] = pattern.split("/*");
  if (ending === undefined) return [pattern];
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(ending));
  return names.map((name) => join(folder, name));
}

/** @param {string} folder */
export function stagePackage(folder) {
  cpSync(checkNode(), join(folder, "libexec/NODE-LICENSE"), { dereference: true });
  // Under this name, `killall node` and `pidof node` do not find a tab.
  cpSync(NODE, join(folder, "libexec/ghostline"));
  for (const path of [...manifest.files.flatMap(expand), "package.json", "README.md", "LICENSE"]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, dereference: true });
  }
  for (const system of readdirSync(join(folder, "dist/native"))) {
    if (system !== SYSTEM) rmSync(join(folder, "dist/native", system), { recursive: true });
  }
  // Whatever the builder's umask, every user can read it and only its owner can change it.
  execFileSync("chmod", ["-R", "u=rwX,go=rX", folder]);
}
