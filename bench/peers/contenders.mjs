import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SYSTEM = `${process.platform}-${process.arch}`;
const PEER_PACKAGE = `@microsoft/inshellisense-${SYSTEM}`;
const PEER_VERSION = "0.0.4";

export const PROMPT = "ready>";
export const BARE = "Bare";
export const SCRIPT = "`script`";
export const OURS = "ghostline";
export const WITH_BLOCK = "With rc block";
export const PEER = "inshellisense";
export const NAMES = [BARE, SCRIPT, OURS, WITH_BLOCK, PEER];

/** @typedef {{ cwd: string, env: Record<string, string> }} Place */
/** @typedef {{ name: string, shell: string, command: string[], popups?: boolean, place: Place }} Contender */

const RC_FILES = {
  ".zshrc": `PS1='${PROMPT} '\nbindkey -e\nHISTFILE=~/.zsh_history HISTSIZE=10000 SAVEHIST=10000\n`,
  ".bashrc": `PS1='${PROMPT} '\nHISTSIZE=10000 HISTFILESIZE=10000\n`,
  // fish's own grey text would be taken for a row.
  ".config/fish/config.fish": `set -g fish_greeting\nset -g fish_autosuggestion_enabled 0\nfunction fish_prompt; printf '${PROMPT} '; end\n`,
  ".local/share/fish/generated_completions/.keep": "",
  ".cache/fish/generated_completions/.keep": "",
};

/** @param {string[]} args */
const npm = (...args) => execFileSync("npm", [...args, "--silent"], { cwd: ROOT, encoding: "utf8" }).trim();

/** @param {string} folder */
export function installPacked(folder) {
  const tarball = npm("pack", "--pack-destination", folder).split("\n").at(-1) ?? "";
  npm("install", "--global", "--prefix", folder, join(folder, tarball));
  return join(folder, "bin/ghostline");
}

export const checkout = () => join(ROOT, "bin/ghostline");

export function installPeer() {
  const folder = join(tmpdir(), `ghostline-peer-${PEER_VERSION}`);
  const binary = join(folder, "node_modules", PEER_PACKAGE, `${PEER}-${SYSTEM}`);
  if (!existsSync(binary)) npm("install", "--prefix", folder, `${PEER_PACKAGE}@${PEER_VERSION}`);
  return binary;
}

/** @param {string} home @returns {Place} */
function makeHome(home) {
  /** @param {string} path @param {string} text @param {number} [mode] */
  const write = (path, text, mode) => {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text, { mode });
  };
  for (const [path, text] of Object.entries(RC_FILES)) write(path, text);
  for (const tool of ["curl", "gh", "docker", "kubectl", "aws", "ssh"])
    write(`stubs/${tool}`, "#!/bin/sh\n", 0o755);
  for (const topic of ["agenda", "draft", "report"])
    for (let number = 1; number <= 20; number++) write(`notes/${topic}-${number}.md`, "");
  write("notes/week-1.md", "");
  const PATH = `${home}/stubs:${process.env.PATH}`;
  return {
    cwd: home,
    env: { HOME: home, PATH, TERM: "xterm-256color", LANG: "C.UTF-8", skip_global_compinit: "1" },
  };
}

/**
 * Processes that run one file split its pages between them. With a copy each, no contender's PSS is lowered by this
 * driver, by another contender or by any other Node on the machine.
 * @param {string} program @param {string} copy
 */
function ownCopy(program, copy) {
  copyFileSync(program, copy);
  return copy;
}

/**
 * Each way of running `shell`, with a HOME of its own under `folder`.
 * @param {string} shell @param {string} folder @param {{ ghostline: string, peer: string, flood: string }} files
 * @returns {Contender[]}
 */
export function contenders(shell, folder, { ghostline, peer, flood }) {
  const script =
    process.platform === "darwin" ? ["-q", "/dev/null", shell] : ["-qc", `exec ${shell}`, "/dev/null"];
  mkdirSync(folder, { recursive: true });
  const ownPeer = ownCopy(peer, join(folder, PEER));
  const all = [
    { name: BARE, command: [shell] },
    { name: SCRIPT, command: ["script", ...script] },
    { name: OURS, command: [ghostline, "--shell", shell], popups: true },
    { name: WITH_BLOCK, command: [shell], popups: true, setUp: [ghostline, "install", "--shell", shell] },
    { name: PEER, command: [ownPeer, "-s", shell], popups: true, setUp: [ownPeer, "init"] },
  ];
  const field = all.map(({ setUp: [program, ...args] = [], ...contender }, index) => {
    const place = makeHome(join(folder, String(index)));
    symlinkSync(flood, join(place.cwd, ".flood"));
    if ([OURS, WITH_BLOCK].includes(contender.name)) ownCopy(process.execPath, join(place.cwd, "stubs/node"));
    if (program) execFileSync(program, args, { ...place, stdio: "ignore" });
    return { ...contender, shell, place };
  });
  // Otherwise the copies would be written out in the middle of a timing.
  execFileSync("sync");
  return field;
}
