import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { expectCompletion, openTab } from "../support/installed.ts";
import { ROOT, scratch } from "../support/scratch.ts";
import { logOf, SHELLS, writeRc } from "../support/shells.ts";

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

/** The newest Node and npm, which scripts/test-tools.sh installs. */
const NEWEST = join(ROOT, ".cache/newest/bin");

/** The first block of shell code in a page that holds this text. */
function blockOf(page: string, text = "") {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^```sh\n(.*?)^```/gms);
  return [...blocks].map(([, code]) => code).find((code) => code.includes(text));
}

/** Runs commands as if they were pasted, with no compiler. npm must not warn about scripts. */
function paste(home, code: string, cwd: string, env) {
  const blocked = join(home.root, "blocked");
  mkdirSync(blocked);
  for (const name of ["cc", "c++", "gcc", "g++", "make"])
    symlinkSync(join(home.bin, "curl"), join(blocked, name));
  const { status, stdout, stderr } = home.run("sh", ["-ec", code], {
    cwd,
    env: { ...env, PATH: `${blocked}:${env.PATH}`, npm_config_update_notifier: "false" },
  });
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/warn.*script/i);
  return stdout;
}

async function expectWorkingInstall(home, prefix: string, commandFor: (shell) => string[]) {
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
  for (const shell of SHELLS) await expectCompletion(await openTab(home, commandFor(shell)));
  expect(logOf(home)).toBe("");
}

test.each([
  ["this machine's npm, whose folder cannot be written", false],
  ["the newest npm", true],
])("the README's first block gives popups in a new tab, with %s", TIMEOUT, async (_, isNewest) => {
  const home = scratch();
  for (const shell of SHELLS) writeRc(home, shell);
  if (isNewest) home.env.PATH = `${NEWEST}:${home.env.PATH}`;
  const checkout = copyOfCheckout(home);
  // The next test fetches and builds everything. These two need not.
  symlinkSync(join(ROOT, "node_modules"), join(checkout, "node_modules"));
  cpSync(join(ROOT, "dist"), join(checkout, "dist"), { recursive: true });
  const usual = isNewest ? join(home.root, "a prefix") : join(home.write("a file"), "prefix");
  const said = paste(home, blockOf("README.md"), checkout, { ...home.env, npm_config_prefix: usual });
  home.run("rm", ["-rf", checkout]);
  const prefix = isNewest ? usual : join(home.home, ".local");
  expect(said).toContain(`put ${prefix}/bin first on your PATH`);
  await expectWorkingInstall(home, prefix, (shell) => [shell]);
});

test("a git URL installs and runs, as the manual says", TIMEOUT, async () => {
  const home = scratch();
  for (const shell of SHELLS) writeRc(home, shell);
  const checkout = copyOfCheckout(home);
  const prefix = join(home.root, "prefix");
  // With the real HOME, for its registry and cache.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|NODE_ENV)/.test(name) || /registry|cache/.test(name),
  );
  paste(home, blockOf("docs/install.md", "--allow-git"), checkout, {
    ...Object.fromEntries(inherited),
    PATH: `${NEWEST}:${process.env.PATH}`,
    npm_config_prefix: prefix,
    npm_config_prefer_offline: "true",
  });
  home.run("rm", ["-rf", checkout]);
  await expectWorkingInstall(home, prefix, (shell) => [join(prefix, "bin/ghostline"), "--shell", shell]);
});
