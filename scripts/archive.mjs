// `npm run bundle`: packs the built product with the Node that runs this script, for people who have no Node.
//   --out FOLDER   where the files go; the default is the checkout
//   --quick        leave the .deb uncompressed, for a trial
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildDeb } from "./archive/deb.mjs";
import { manifest, ROOT, SYSTEM, stagePackage } from "./archive/stage.mjs";

const { values: options } = parseArgs({
  options: { out: { type: "string", default: ROOT }, quick: { type: "boolean", default: false } },
});
const name = `${manifest.name}-${manifest.version}`;
const stem = resolve(options.out, `${name}-${SYSTEM}`);

/** @param {string} file */
const report = (file) => console.log(`${file} (${(statSync(file).size / 1e6).toFixed(1)} MB)`);

/** @param {string} parent */
function buildTarball(parent) {
  const ownedByRoot =
    process.platform === "darwin" ? ["--uid", "0", "--gid", "0", "--no-xattrs"] : ["--owner=0", "--group=0"];
  execFileSync("tar", ["-czf", `${stem}.tar.gz`, ...ownedByRoot, "--numeric-owner", "-C", parent, name], {
    // Otherwise the tar of macOS adds a ._ file beside each of ours.
    env: { ...process.env, COPYFILE_DISABLE: "1" },
  });
}

const scratch = mkdtempSync(join(tmpdir(), "ghostline-bundle-"));
try {
  mkdirSync(options.out, { recursive: true });
  stagePackage(join(scratch, name));
  buildTarball(scratch);
  report(`${stem}.tar.gz`);
  if (process.platform === "linux" && spawnSync("dpkg-deb", ["--version"]).error) {
    console.error("No .deb was made, because dpkg-deb is not installed.");
  } else if (process.platform === "linux") {
    buildDeb(join(scratch, name), `${stem}.deb`, options.quick ? "none" : "gzip");
    report(`${stem}.deb`);
  }
} catch (error) {
  console.error(`No bundle: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
