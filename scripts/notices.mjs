import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { shippedPackages } from "./bundle.mjs";

/** Copied into dist/ rather than bundled. */
const COPIED = ["node-pty", "@withfig/autocomplete", "@withfig/autocomplete-types"];

/**
 * Published without the licence of its repository, which a sibling carries.
 * @type {Record<string, string>}
 */
const LICENCE_BESIDE = { "@xterm/headless": "node_modules/@xterm/addon-unicode11" };

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const source = LICENCE_BESIDE[name] ?? folder;
  const texts = readdirSync(source)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(`${source}/${file}`, "utf8").trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence`);
  const by = author ? `, by ${author.name ?? author}` : "";
  return [`${name} ${version}${license ? ` (${license})` : ""}${by}`, ...texts].join("\n\n");
}

export function writeNotices() {
  const folders = [...shippedPackages, ...COPIED.map((name) => `node_modules/${name}`)];
  const notices = [...new Set(folders.map(noticeOf))].sort();
  const tldr = readFileSync("specs/popularity/tldr.tsv", "utf8").match(/(?<=^# ).*/gm) ?? [];
  notices.push(["tldr-pages (CC-BY-4.0)", "", ...tldr].join("\n"));
  const text = ["ghostline ships code or data from these packages.", ...notices].join(
    `\n\n${"=".repeat(78)}\n`,
  );
  writeFileSync("dist/NOTICES.txt", `${text}\n`);
}
