// The self-contained bundle, for a user who is not root and has no Node.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { checkNode } from "../../scripts/archive/stage.mjs";
import { ask, copyPackage, expectCompletion, openTab, readIfPresent } from "../support/installed.ts";
import { leaveOut } from "../support/optional.ts";
import { ROOT, Scratch, scratch } from "../support/scratch.ts";
import { logOf, run, SHELLS, writeRc } from "../support/shells.ts";

const NAME = `ghostline-${manifest.version}`;
const NOBODY = 65534;
const AS_USER =
  process.getuid() === 0 ? ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"] : [];
/** Each later Node is some megabytes larger. */
const MAX_MEGABYTES = process.versions.node.startsWith("20.") ? 50 : 60;

const built = new Scratch();
const stem = join(built.home, `${NAME}-${process.platform}-${process.arch}`);
const programs = join(built.root, "programs");

function canBundle() {
  try {
    return Boolean(checkNode());
  } catch {
    return false;
  }
}

beforeEach(() => {
  if (!canBundle()) leaveOut("a Node that can be bundled", "put a Node from nodejs.org first on PATH");
});

beforeAll(() => {
  if (!canBundle()) return;
  const result = built.run(process.execPath, [join(ROOT, "scripts/archive.mjs"), "--out", ".", "--quick"]);
  expect(result).toMatchObject({ status: 0, stderr: "" });
  mkdirSync(programs);
  for (const folder of ["/opt/homebrew/bin", "/usr/local/bin", "/usr/bin", "/bin"].filter(existsSync)) {
    for (const name of readdirSync(folder).filter((program) => !/^(node|npm|npx|ghostline)/.test(program))) {
      const link = join(programs, name);
      if (!lstatSync(link, { throwIfNoEntry: false })) symlinkSync(join(folder, name), link);
    }
  }
  built.run("chmod", ["-R", "a+rX", built.root]);
});
afterAll(() => built.remove());

function user() {
  const home = scratch();
  home.env.PATH = `${home.bin}:${programs}`;
  for (const shell of SHELLS) writeRc(home, shell);
  const handOver = () => AS_USER.length > 0 && home.run("chown", ["-Rh", `${NOBODY}:${NOBODY}`, home.root]);
  return Object.assign(home, {
    succeed(...command: string[]) {
      handOver();
      const [program, ...args] = [...AS_USER, ...command];
      const result = home.run(program, args);
      expect(result.status, result.stdout + result.stderr).toBe(0);
      return result.stdout;
    },
    async completingTab(shell: string) {
      handOver();
      const tab = await openTab(home, ["env", ...AS_USER, shell]);
      await expectCompletion(tab);
      return tab;
    },
  });
}

/** Whether the tab's proxy is run by this Node. */
async function runsOn(home, tab, node: string) {
  const pid = await ask(tab, "$GHOSTLINE_PID");
  const linux = process.platform === "linux";
  return home
    .succeed(...(linux ? ["readlink", `/proc/${pid}/exe`] : ["/usr/sbin/lsof", "-p", pid]))
    .includes(node);
}

test("the archive is small, holds the licences, and works in each shell", async () => {
  expect(statSync(`${stem}.tar.gz`).size / 1e6).toBeLessThan(MAX_MEGABYTES);
  const home = user();
  home.succeed("sh", "-c", 'mkdir "my apps" && tar -xzf "$0" -C "my apps"', `${stem}.tar.gz`);
  expect(readdirSync(join(home.home, "my apps"))).toEqual([NAME]);
  const folder = join(home.home, "my apps", NAME);
  expect(readFileSync(join(folder, "libexec/NODE-LICENSE"), "utf8")).toContain("Node.js is licensed");
  expect(readFileSync(join(folder, "dist/NOTICES.txt"), "utf8")).toContain("node-pty");
  expect(readdirSync(join(folder, "dist/code")).join()).toContain(`worker-${process.version}-`);

  const ghostline = join(folder, "bin/ghostline");
  home.succeed(ghostline, "install");
  home.write(
    ".config/ghostline/specs/tool.ts",
    'export default { name: "tool", args: { suggestions: ["mine"] } };',
  );
  expect(home.succeed(ghostline, "complete", "--", "tool m")).toContain("mine");
  for (const shell of SHELLS) {
    const tab = await home.completingTab(shell);
    expect(await ask(tab, "$PATH")).toBe(home.env.PATH);
  }

  home.stub("node", "touch ~/used; exit 1");
  expect(home.succeed(ghostline, "doctor")).toMatch(/ok +zsh\.popup/);
  expect(existsSync(join(home.home, "used"))).toBe(false);
  expect(logOf(home)).toBe("");
});

test("it survives a newer one, and a move to the npm package and back, with config and data", async () => {
  const home = user();
  const config = "[popup]\nmax_visible = 7\n";
  home.write(".config/ghostline/config.toml", config);
  home.succeed("tar", "-xzf", `${stem}.tar.gz`);
  home.succeed(`${NAME}/bin/ghostline`, "install", "--shell", "zsh");
  home.succeed("sh", "-c", `mkdir project && ${NAME}/bin/ghostline trust project`);
  const rc = readIfPresent(home, ".zshenv");
  const open = await home.completingTab("zsh");

  const newer = join(home.home, "ghostline-99.0.0");
  renameSync(join(home.home, NAME), newer);
  await run(open, "true");
  await expectCompletion(open);
  expect(await runsOn(home, await home.completingTab("zsh"), newer)).toBe(true);

  // The npm package's files, with a Node on PATH.
  const fromNpm = join(home.root, "lib/node_modules/ghostline");
  const away = join(home.root, "away");
  copyPackage(fromNpm);
  renameSync(newer, away);
  rmSync(join(fromNpm, "dist/corpus"));
  symlinkSync(join(away, "dist/corpus"), join(fromNpm, "dist/corpus"));
  renameSync(join(away, "libexec/ghostline"), join(home.bin, "node"));
  symlinkSync(join(fromNpm, "bin/ghostline"), join(home.bin, "ghostline"));
  await home.completingTab("zsh");
  home.succeed("ghostline", "install", "--shell", "zsh");
  expect(await runsOn(home, await home.completingTab("zsh"), join(home.bin, "node"))).toBe(true);

  renameSync(join(home.bin, "node"), join(away, "libexec/ghostline"));
  rmSync(fromNpm, { recursive: true });
  rmSync(join(home.bin, "ghostline"));
  symlinkSync(join(away, "bin/ghostline"), join(home.bin, "ghostline"));
  expect(await runsOn(home, await home.completingTab("zsh"), away)).toBe(true);

  expect(home.succeed("ghostline", "trust", "project", "--remove")).toMatch(/no longer/i);
  expect([readIfPresent(home, ".config/ghostline/config.toml"), readIfPresent(home, ".zshenv")]).toEqual([
    config,
    rc,
  ]);
  expect(logOf(home)).toBe("");
});

test.runIf(process.platform === "linux")(
  "the .deb installs, installs over itself, and is removed",
  async () => {
    const home = user();
    const root = join(home.root, "system");
    for (const part of ["updates", "info"]) mkdirSync(join(root, "var/lib/dpkg", part), { recursive: true });
    const dpkg = (...args) =>
      home.succeed("dpkg", `--root=${root}`, "--log=/dev/null", "--force-not-root,depends,bad-path", ...args);
    expect(home.succeed("dpkg-deb", "--contents", `${stem}.deb`)).not.toMatch(
      /^\S+ (?!root\/root)|^[-d].{4}w/m,
    );
    dpkg("--install", `${stem}.deb`);
    expect(readdirSync(join(root, "usr/bin"))).toEqual(["ghostline"]);
    home.succeed(join(root, "usr/bin/ghostline"), "install", "--shell", "bash");
    const open = await home.completingTab("bash");

    dpkg("--install", `${stem}.deb`);
    await expectCompletion(open);
    expect(await runsOn(home, await home.completingTab("bash"), root)).toBe(true);

    dpkg("--remove", "ghostline");
    const plain = await openTab(home, ["env", ...AS_USER, "bash"]);
    expect(await ask(plain, "$GHOSTLINE_PID")).toBe("");
    expect(logOf(home)).toBe("");
  },
);
