// `npm run setup`: installs this checkout as a global npm package, and runs `ghostline install` with the arguments.
// It goes by way of a tarball, the one form that npm 10, 11 and 12 all copy with no flag of their own.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";

/** The package is built already, and has no script that installing needs. @param {string[]} args */
function npm(...args) {
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  const { status, stdout } = spawnSync("npm", [...args, ...flags], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status !== 0) process.exit(status ?? 1);
  return stdout.trim().split("\n").at(-1) ?? "";
}

/** @param {string} folder */
function canWrite(folder) {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

// With a Node from the system's packages, npm's folder is root's.
const usual = npm("prefix", "--global");
const isOurs = ["bin", "lib/node_modules"].every((folder) => canWrite(join(usual, folder)));
const prefix = isOurs ? usual : join(homedir(), ".local");

const scratch = mkdtempSync(join(tmpdir(), "ghostline-setup-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
npm("install", "--global", "--prefix", prefix, join(scratch, npm("pack", "--pack-destination", scratch)));

const bin = join(prefix, "bin");
const command = join(bin, "ghostline");
console.log(`The command is ${command}.`);
process.exitCode =
  spawnSync(command, ["install", ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1;

const onPath = (process.env.PATH ?? "")
  .split(":")
  .map((folder) => join(folder, "ghostline"))
  .find(existsSync);
if (!onPath || realpathSync(onPath) !== realpathSync(command))
  console.log(`To call it by its name, put ${bin} first on your PATH. Popups work without that.`);
