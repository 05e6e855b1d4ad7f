// Packs the Fig corpus, our own specs and our corrections into dist/corpus.
// specs.pack is a run of deflated function bodies, each returning a module's exports; index.json locates them.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { compileFunction } from "node:vm";
import { deflateRaw } from "node:zlib";
import { build } from "esbuild";

/** @import { Section } from "../../src/specs/corpus/pack.ts" */
/** @typedef {[section: Section, name: string, body: () => string | Promise<string>]} Module */

const FIG = "node_modules/@withfig/autocomplete";
const OUT = "dist/corpus";
/** In the corpus, but neither a command nor loaded by one. */
const NOT_SPECS = /^(index|-|dynamic\/.*|example\/.*|deno\/.*|aws\/regions|.*\/shared)$/;

/** @type {(folder: string) => string[]} */
const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );

/**
 * Every corpus file is self-contained and ends in one export list, so it needs no bundler.
 * @param {string} file
 */
function figBody(file) {
  const source = readFileSync(file, "utf8");
  const start = source.lastIndexOf("export{");
  const list = /^export\{([^}]*)\};\s*(\/\*[\s\S]*)?$/.exec(source.slice(start));
  if (list?.[1] === undefined) throw new Error(`${file} does not end in an export list`);
  return `"use strict";${source.slice(0, start)};return{${list[1].replace(/([\w$]+) as ([\w$]+)/g, "$2:$1")}}`;
}

/** @param {string} file */
const dataBody = (file) => `return{default:${JSON.stringify(JSON.parse(readFileSync(file, "utf8")))}}`;

/** @param {string} file */
async function ownBody(file) {
  if (file.endsWith(".json")) return dataBody(file);
  /** @type {import("esbuild").BuildOptions} */
  const options = { bundle: true, write: false, format: "iife", globalName: "spec", minify: true };
  const { outputFiles } = await build({ ...options, entryPoints: [file] });
  return `${outputFiles?.[0]?.text};return spec`;
}

/**
 * The first line of each command's description, for the list of first words.
 * @param {Module[]} commands
 */
async function descriptionsBody(commands) {
  const descriptions = new Map();
  for (const [, name, body] of commands) {
    const description = compileFunction(await body())().default?.description;
    if (description) descriptions.set(name, description.split("\n")[0].slice(0, 120));
  }
  return `return ${JSON.stringify([...descriptions])}`;
}

/** @param {string[]} ownFiles */
function fingerprint(ownFiles) {
  const hash = createHash("sha256");
  for (const file of [fileURLToPath(import.meta.url), `${FIG}/package.json`, ...ownFiles]) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

export default async function buildCorpus() {
  const ownFiles = filesIn("specs").filter((file) => /\.(json|m?js|ts)$/.test(file));
  const stamp = fingerprint(ownFiles);
  const indexFile = `${OUT}/index.json`;
  if (existsSync(indexFile) && readFileSync(indexFile, "utf8").includes(stamp)) return;

  /** @type {{ stamp: string } & Record<Section, Record<string, number[]>>} */
  const index = { stamp, fig: {}, ghostline: {}, corrections: {}, catalog: {} };
  /** @type {Module[]} */
  const modules = [];
  for (const file of filesIn(`${FIG}/build`).filter((name) => name.endsWith(".js"))) {
    const name = file.slice(`${FIG}/build/`.length, -".js".length);
    if (!NOT_SPECS.test(name)) modules.push(["fig", name, () => figBody(file)]);
  }
  for (const file of ownFiles) {
    const section = dirname(file) === "specs" ? "ghostline" : "corrections";
    modules.push([section, basename(file, extname(file)), () => ownBody(file)]);
  }

  const commands = modules.filter(([section, name]) => section !== "corrections" && !name.includes("/"));
  modules.push(["catalog", "descriptions", () => descriptionsBody(commands)]);

  const deflate = promisify(deflateRaw);
  const packed = await Promise.all(modules.map(async ([, , body]) => deflate(await body())));
  let offset = 0;
  for (const [position, [section, name]] of modules.entries()) {
    const length = packed[position]?.length ?? 0;
    index[section][name] = [offset, length];
    offset += length;
  }
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/specs.pack`, Buffer.concat(packed));
  copyFileSync(`${FIG}/LICENSE`, `${OUT}/LICENSE`);
  writeFileSync(indexFile, JSON.stringify(index));
}
