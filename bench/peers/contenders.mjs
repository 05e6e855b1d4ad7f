import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SYSTEM = `${process.platform}-${process.arch}`;
const PEER_PACKAGE = `@microsoft/inshellisense-${SYSTEM}`;
const PEER_VERSION = "0.0.4";

export const PROMPT = "ready>";
export const PEER = "inshellisense";

const RC_FILES = {
  ".zshrc": `PS1='${PROMPT} '\nbindkey -e\n`,
  ".bashrc": `PS1='${PROMPT} '\n`,
  ".config/fish/config.fish": `set -g fish_greeting\nfunction fish_prompt; printf '${PROMPT} '; end\n`,
  ".local/share/fish/generated_completions/.keep": "",
  ".cache/fish/generated_completions/.keep": "",
};

const npm = (...args) => execFileSync("npm", [...args, "--silent"], { cwd: ROOT, encoding: "utf8" }).trim();

export function installPacked(folder) {
  const tarball = npm("pack", "--pack-destination", folder).split("\n").at(-1);
  npm("install", "--global", "--prefix", folder, join(folder, tarball));
  return join(folder, "bin/ghostline");
}

export const checkout = () => join(ROOT, "bin/ghostline");

export function installPeer() {
  const folder = join(ROOT, ".cache/peer");
  const binary = join(folder, "node_modules", PEER_PACKAGE, `${PEER}-${SYSTEM}`);
  if (!existsSync(binary)) npm("install", "--prefix", folder, `${PEER_PACKAGE}@${PEER_VERSION}`);
  return binary;
}

function makeHome(home) {
  const write = (path, text, mode) => {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text, { mode });
  };
  for (const [path, text] of Object.entries(RC_FILES)) write(path, text);
  for (const tool of ["curl", "gh", "docker", "kubectl", "aws", "ssh"])
    write(`stubs/${tool}`, "#!/bin/sh\n", 0o755);
  const PATH = `${home}/stubs:${process.env.PATH}:${dirname(process.execPath)}`;
  return {
    cwd: home,
    env: { HOME: home, PATH, TERM: "xterm-256color", LANG: "C.UTF-8", skip_global_compinit: "1" },
  };
}

/** Each way of running `shell`, with a HOME of its own under `folder`. */
export function contenders(shell, folder, { ghostline, peer }) {
  const script =
    process.platform === "darwin" ? ["-q", "/dev/null", shell] : ["-qc", `exec ${shell}`, "/dev/null"];
  const all = [
    { name: "bare", command: [shell] },
    { name: "script", command: ["script", ...script] },
    { name: "ghostline", command: [ghostline, "--shell", shell], popups: true },
    {
      name: "ghostline, rc",
      command: [shell],
      popups: true,
      setUp: [ghostline, "install", "--shell", shell],
    },
    { name: PEER, command: [peer, "-s", shell], popups: true, setUp: [peer, "init"] },
  ];
  return all.map(({ setUp, ...contender }, index) => {
    const place = makeHome(join(folder, `${shell}-${index}`));
    symlinkSync(join(folder, "flood"), join(place.cwd, ".flood"));
    if (setUp) execFileSync(setUp[0], setUp.slice(1), { ...place, stdio: "ignore" });
    return { ...contender, place };
  });
}
