import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { expectCompletion } from "../support/installed.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { logOf, openTerminal, PROMPT, SHELLS, writeRc } from "../support/shells.ts";

const MAX_MEGABYTES = 60;
const TIMEOUT = { timeout: 600_000 };

/** The checkout's files as they are now, in a repository of their own, so that building leaves dist/ alone. */
function copyOfCheckout(home) {
  const folder = join(home.root, "checkout");
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const path of execFileSync("git", listing, { cwd: ROOT, encoding: "utf8" }).split("\0")) {
    if (!path || !existsSync(join(ROOT, path))) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    cpSync(join(ROOT, path), join(folder, path));
  }
  for (const args of ["init -q", "add -A", "-c user.name=t -c user.email=t@t.invalid commit -qm Copy"]) {
    home.run("git", args.split(" "), { cwd: folder });
  }
  return folder;
}

/** With the real HOME, for its registry and cache, and with no compiler. */
function npm(home, args: string[], cwd: string) {
  const tools = scratch();
  const blocked = join(tools.root, "blocked");
  mkdirSync(blocked);
  for (const name of ["cc", "c++", "gcc", "g++", "make"])
    symlinkSync(join(tools.bin, "curl"), join(blocked, name));
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle)|NODE_ENV)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PATH: `${blocked}:${process.env.PATH}` };
  const result = home.run("npm", [...args, "--no-audit", "--no-fund"], { cwd, env });
  expect(result.status, result.stderr).toBe(0);
  return result.stdout.trim();
}

async function expectWorkingInstall(home, prefix: string) {
  const ghostline = join(prefix, "bin/ghostline");
  expect(Number.parseInt(home.run("du", ["-sk", prefix]).stdout, 10) / 1024).toBeLessThan(MAX_MEGABYTES);
  const notices = readFileSync(join(prefix, "lib/node_modules/ghostline/dist/NOTICES.txt"), "utf8");
  for (const name of ["node-pty", "@xterm/headless", "@withfig/autocomplete", "acorn", "ink"]) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, "m"));
  }
  home.write(
    ".config/ghostline/specs/tool.ts",
    'const spec: Fig.Spec = { name: "tool", args: { suggestions: ["mine"] } };\nexport default spec;',
  );
  expect(home.run(ghostline, ["complete", "--", "tool m"]).stdout).toContain("mine");
  for (const shell of SHELLS) {
    writeRc(home, shell);
    const terminal = openTerminal(home, [ghostline, "--shell", shell]);
    await terminal.waitForLine(PROMPT);
    await expectCompletion(terminal);
  }
  expect(logOf(home)).toBe("");
}

test("the packed tarball installs and runs", TIMEOUT, async () => {
  const home = scratch();
  const checkout = copyOfCheckout(home);
  symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  const tarball = npm(home, ["pack", "--pack-destination", home.root], checkout).split("\n").at(-1);
  const prefix = join(home.root, "a prefix");
  npm(home, ["install", "--global", "--prefix", prefix, join(home.root, tarball)], home.root);
  home.run("rm", ["-rf", checkout]);
  await expectWorkingInstall(home, prefix);
});

test("a git URL installs and runs", TIMEOUT, async () => {
  const home = scratch();
  const checkout = copyOfCheckout(home);
  const prefix = join(home.root, "prefix");
  npm(
    home,
    ["install", "--global", "--install-links", "--prefix", prefix, `git+file://${checkout}`],
    home.root,
  );
  home.run("rm", ["-rf", checkout]);
  await expectWorkingInstall(home, prefix);
});
