// HOMEs as release 0.1.0 left them. The samples hold the files that it wrote, with @NAME@ for what varies.
import { mkdirSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import INSTALLED from "../samples/released/version-1-home.json" with { type: "json" };
import USED from "../samples/released/version-1-used-home.json" with { type: "json" };
import { ROOT, scratch } from "../support/scratch.ts";

/** Uses and failures expire, so each time in seconds or milliseconds, and a ranking file's month, becomes the present. */
const madeRecent = (text: string) =>
  text
    .replace(/\d{4}-\d\d(?=\.jsonl)/, new Date().toISOString().slice(0, 7))
    .replace(/(?<=,|": ?)17\d{8}(\d{3})?\b/g, (_, ms) => `${Date.now()}`.slice(0, ms ? 13 : 10));

/** The stubs name this checkout, as they do after an upgrade in place. */
function unpack(home, sample, more = {}) {
  const values = { HOME: home.home, PACKAGE: join(ROOT, "."), NODE: process.execPath, ...more };
  const fill = (text) => text.replace(/@([A-Z_]+)@/g, (whole, name) => values[name] ?? whole);
  const files = Object.entries(sample).map((file) => file.map(madeRecent).map(fill));
  for (const [path, text] of files) home.write(path, text);
  mkdirSync(join(home.home, "project"), { recursive: true });
  return Object.assign(home, { files: Object.fromEntries(files) });
}

/** After `install` for zsh, bash and fish, `trust`, `spec new` and a few commands in a tab. */
export const releasedHome = () => unpack(scratch(), INSTALLED);

/** How that release named a program's folder of learnt help (FNV-1a). */
const digest = (text: string) =>
  (
    [...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193), 0x811c9dc5) >>> 0
  ).toString(36);

/**
 * After `install` for nushell and elvish, tints, `spec learn`, and a popup for `jj`, which now prints no help.
 * `host` was used and trusted over ssh, and `unfit` had no shell for popups.
 */
export function usedHome({ home = scratch(), host = { port: 1, home: "/" }, unfit = { port: 2 } } = {}) {
  const program = home.write("bin/jj", "#!/bin/sh\n", 0o755);
  home.env.PATH = `${home.home}/bin:${home.env.PATH}`;
  const { ino, size, mtimeMs, ctimeMs } = statSync(program);
  return unpack(home, USED, {
    DIGEST: digest(`:${program}`),
    STAMP: `${ino}:${size}:${mtimeMs}:${ctimeMs}`,
    USER: userInfo().username,
    PORT: host.port,
    HOST_HOME: host.home,
    UNFIT_PORT: unfit.port,
  });
}
