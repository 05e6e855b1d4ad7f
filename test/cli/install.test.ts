import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { GHOSTLINE, ROOT, scratch } from "../support/scratch.ts";

const FISH_FILE = ".config/fish/conf.d/00-ghostline.fish";
const BACKUPS = ".local/state/ghostline/backups";

const read = (box, path) => readFileSync(join(box.home, path), "latin1");
const hasBlock = (box, path) =>
  existsSync(join(box.home, path)) && read(box, path).includes("# >>> ghostline v1");
const install = (box, ...shells) =>
  box.ghostline(["install", ...shells.flatMap((name) => ["--shell", name])]);

function snapshot(box) {
  const paths = readdirSync(box.home, { recursive: true }).sort();
  return Object.fromEntries(
    paths.filter((path) => lstatSync(join(box.home, path)).isFile()).map((path) => [path, read(box, path)]),
  );
}

describe("install", () => {
  test("covers every installed shell, and writes the default config", () => {
    const box = scratch();
    expect(install(box)).toMatchObject({ status: 0, stderr: "" });
    expect([".zshenv", ".bashrc", ".profile", FISH_FILE].filter((path) => !hasBlock(box, path))).toEqual([]);
    expect(read(box, ".config/ghostline/config.toml")).toBe(
      readFileSync(join(ROOT, "config/config.toml"), "latin1"),
    );
    expect(read(box, ".zshenv")).not.toContain(box.home);
  });

  test("a second run changes nothing, and an existing config stays", () => {
    const box = scratch();
    box.write(".config/ghostline/config.toml", "# mine\n");
    box.write(".bashrc", "alias l=ls\n");
    install(box);
    const first = snapshot(box);
    expect(install(box).stdout).toContain("Already installed");
    expect(snapshot(box)).toEqual(first);
    expect(first[".config/ghostline/config.toml"]).toBe("# mine\n");
  });

  test("--dry-run shows the files and the block, and writes nothing", () => {
    const box = scratch();
    box.write(".zshenv", "export A=1\n");
    const { stdout, status } = box.ghostline(["install", "--shell", "zsh", "--dry-run"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/put the block in ~\/\.zshenv[\s\S]*# >>> ghostline/);
    expect(readdirSync(box.home)).toEqual([".zshenv"]);
    install(box, "zsh");
    const installed = snapshot(box);
    expect(box.ghostline(["uninstall", "--dry-run"]).stdout).toContain(
      "remove ~/.local/share/ghostline/init.zsh",
    );
    expect(snapshot(box)).toEqual(installed);
  });

  test("an unknown shell is wrong usage", () => {
    expect(install(scratch(), "tcsh")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("zsh, bash, fish"),
    });
  });

  test.each([
    [[".profile"], ".profile"],
    [[".bash_login", ".profile"], ".bash_login"],
    [[".bash_profile", ".profile"], ".bash_profile"],
  ])("with %j, bash's login block goes in %s and no file is shadowed", (present, chosen) => {
    const box = scratch();
    for (const name of present) box.write(name, "export A=1\n");
    install(box, "bash");
    const loginFiles = readdirSync(box.home).filter((name) => /profile|login/.test(name));
    expect(loginFiles).toEqual(present);
    expect(loginFiles.filter((name) => hasBlock(box, name))).toEqual([chosen]);
  });

  test("honours ZDOTDIR and XDG, and uninstall finds the files without ZDOTDIR", () => {
    const box = scratch();
    box.write("z/.zshenv", "A=1\n");
    Object.assign(box.env, { XDG_CONFIG_HOME: `${box.home}/c`, XDG_DATA_HOME: `${box.home}/d` });
    box.ghostline(["install", "--shell", "zsh", "--shell", "fish"], {
      env: { ...box.env, ZDOTDIR: `${box.home}/z` },
    });
    expect(read(box, "z/.zshenv")).toContain('"$HOME/d/ghostline/init.zsh"');
    expect(hasBlock(box, "c/fish/conf.d/00-ghostline.fish")).toBe(true);
    expect(readdirSync(box.home).sort()).toEqual([".local", "c", "d", "z"]);
    box.ghostline(["uninstall"]);
    expect(read(box, "z/.zshenv")).toBe("A=1\n");
  });

  test.each([true, false])(
    "where ~/.zshenv moves ZDOTDIR, both files get the block (run from zsh: %s)",
    (fromZsh) => {
      const box = scratch();
      box.write(".zshenv", "export ZDOTDIR=~/.config/zsh\n");
      if (fromZsh) box.env.ZDOTDIR = `${box.home}/.config/zsh`;
      install(box, "zsh");
      expect([hasBlock(box, ".zshenv"), hasBlock(box, ".config/zsh/.zshenv")]).toEqual([true, true]);
    },
  );

  test("leaves out a bash that is too old, and says so", () => {
    const box = scratch();
    box.stub("bash", "echo 'GNU bash, version 3.2.57(1)-release'");
    expect(install(box).stdout).toContain("bash 3.2.57 gets no popups");
    expect([hasBlock(box, ".bashrc"), hasBlock(box, ".zshenv")]).toEqual([false, true]);
  });
});

describe("the person's bytes", () => {
  test.each(
    Object.entries({
      "fifty lines": "alias a=b\n".repeat(50),
      "no last line end": "export A=1",
      "an empty file": "",
      "Windows line ends": "# one\r\n# two\r\n",
      "mixed line ends": "# one\r\n# two\n",
      "bytes that are not UTF-8": "# caf\xe9 \xff\xfe\x00\n",
      "a byte order mark": "\xef\xbb\xbf\n",
      "a shebang": "#!/bin/bash\nA=1\n",
      "only a shebang": "#!/bin/bash",
    }),
  )("%s: kept, backed up and restored", (_, text) => {
    const box = scratch();
    const file = box.write(".bashrc", Buffer.from(text, "latin1"), 0o640);
    install(box, "bash");
    expect(read(box, ".bashrc").replace(/# >>> ghostline.*?<<< ghostline <<<\r?\n/s, "")).toBe(text);
    expect(box.run("bash", ["-n", file]).stderr).not.toContain("syntax error");
    const [backup] = readdirSync(join(box.home, BACKUPS));
    expect(read(box, join(BACKUPS, backup))).toBe(text);
    expect(statSync(join(box.home, BACKUPS, backup)).mode & 0o777).toBe(0o600);
    expect(box.ghostline(["uninstall"]).status).toBe(0);
    expect(read(box, ".bashrc")).toBe(text);
    expect(statSync(file).mode & 0o777).toBe(0o640);
  });

  test("the block follows a shebang, and takes the file's line ends", () => {
    const box = scratch();
    box.write(".bashrc", "#!/bin/bash\r\n# two\r\n");
    install(box, "bash");
    expect(read(box, ".bashrc")).toMatch(/^#!\/bin\/bash\r\n# >>> (.*\r\n){3}# two\r\n$/);
  });

  test("uninstall removes the files that install made, unless they have been added to", () => {
    const box = scratch();
    install(box);
    box.write(".bashrc", `${read(box, ".bashrc")}alias l=ls\n`);
    box.ghostline(["uninstall"]);
    const left = Object.keys(snapshot(box)).filter((path) => !path.startsWith(BACKUPS));
    expect(left).toEqual([".bashrc", ".config/ghostline/config.toml"]);
    expect(read(box, ".bashrc")).toBe("alias l=ls\n");
    expect(existsSync(join(box.home, ".config/fish/conf.d"))).toBe(false);
    expect(box.ghostline(["uninstall"]).stdout).toContain("Not installed");
  });

  test("uninstall --shell leaves the other shells", () => {
    const box = scratch();
    install(box, "zsh", "bash", "fish");
    box.ghostline(["uninstall", "--shell", "bash"]);
    expect([hasBlock(box, ".bashrc"), hasBlock(box, ".zshenv")]).toEqual([false, true]);
    expect(readdirSync(join(box.home, ".local/share/ghostline"))).toEqual([
      "init.fish",
      "init.zsh",
      "install.json",
      "locate.sh",
    ]);
  });

  test("symbolic links survive, and two links to one file get one block", () => {
    const box = scratch();
    box.write("dotfiles/bashrc", "A=1\n");
    symlinkSync("dotfiles/bashrc", join(box.home, ".bashrc"));
    symlinkSync(".bashrc", join(box.home, ".bash_profile"));
    expect(install(box, "bash").status).toBe(0);
    expect(read(box, "dotfiles/bashrc").match(/>>> ghostline/g)).toHaveLength(1);
    box.ghostline(["uninstall"]);
    expect(
      [".bashrc", ".bash_profile"].map((name) => lstatSync(join(box.home, name)).isSymbolicLink()),
    ).toEqual([true, true]);
    expect(readdirSync(join(box.home, "dotfiles"))).toEqual(["bashrc"]);
    expect(read(box, ".bashrc")).toBe("A=1\n");
  });

  test("a block that has been moved or copied stays put, and uninstall takes every copy", () => {
    const box = scratch();
    install(box, "zsh");
    const block = read(box, ".zshenv");
    box.write(".zshenv", `A=1\n${block}B=2\n${block}`);
    box.write(".zshrc", `C=3\n${block}`);
    expect(install(box, "zsh").stdout).toContain("Already installed");
    box.ghostline(["uninstall"]);
    expect([read(box, ".zshenv"), read(box, ".zshrc")]).toEqual(["A=1\nB=2\n", "C=3\n"]);
  });

  test("a write that fails part way leaves the file whole", () => {
    const box = scratch();
    // The limit lets the backup through and stops the file with its block.
    const text = "#".repeat(64 * 1024 - 100);
    box.write(".zshenv", text);
    const limited = box.run("bash", ["-c", 'ulimit -f 64; exec "$0" install --shell zsh', GHOSTLINE]);
    expect(limited).toMatchObject({ status: 1, stderr: expect.stringContaining("~/.zshenv") });
    expect(read(box, ".zshenv")).toBe(text);
    expect(readdirSync(box.home).filter((name) => name.includes("zshenv"))).toEqual([".zshenv"]);
  });
});

describe("files that are left alone", () => {
  test.each([
    ["is read-only", (file) => chmodSync(file, 0o444)],
    ["has a hard link", (file) => linkSync(file, `${file}.twin`)],
    ["is not a regular file", (file) => [rmSync(file), mkdirSync(file)]],
    ["cannot be read (ELOOP)", (file) => [rmSync(file), symlinkSync(file, file)]],
  ])("one that %s gets the lines to add, and they work", (reason, prepare) => {
    const box = scratch();
    prepare(box.write(".zshenv", "A=1\n"));
    const { status, stderr } = install(box, "zsh", "fish");
    expect(status).toBe(1);
    expect(stderr).toContain(`~/.zshenv ${reason}`);
    expect(snapshot(box)[".zshenv"] ?? "A=1\n").toBe("A=1\n");
    expect(hasBlock(box, FISH_FILE)).toBe(true);

    rmSync(join(box.home, ".zshenv"), { recursive: true });
    box.write(".zshenv", stderr.match(/(?<=^ {4}).*\n/gm).join(""), 0o444);
    expect(install(box, "zsh")).toMatchObject({ status: 0, stdout: expect.stringContaining("Already") });
  });

  test.each([
    ["no end", (text) => text.replace("# <<< ghostline <<<\n", "")],
    ["no start", (text) => text.replace(/^.*\n/, "")],
    ["no markers", (text) => text.replace(/^#.*\n/gm, "")],
    ["a line added", (text) => text.replace("# <<<", "export MINE=1\n# <<<")],
    ["its code commented out", (text) => text.replace("if [[", "# if [[")],
    ["a later version", (text) => text.replace("v1", "v2")],
  ])("a block with %s", (_, damage) => {
    const box = scratch();
    const file = box.write(".zshenv", "A=1\n");
    install(box, "zsh");
    const damaged = damage(read(box, ".zshenv"));
    writeFileSync(file, damaged);
    expect(install(box, "zsh")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/at line 1 .*\n {4}# >>> ghostline v1/),
    });
    expect(box.ghostline(["uninstall"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("by hand"),
    });
    expect(read(box, ".zshenv")).toBe(damaged);
  });
});

test.runIf(process.platform === "linux")("an rc file keeps its access list", () => {
  const box = scratch();
  box.write(".zshenv", "A=1\n", 0o600);
  box.run("setfacl", ["-m", "u:12345:rw", ".zshenv"]);
  const access = () => box.run("getfacl", [".zshenv"]).stdout;
  const before = access();
  expect(before).toContain("user:12345:rw-");
  install(box, "zsh");
  expect([hasBlock(box, ".zshenv"), access()]).toEqual([true, before]);
});

test("uninstall says what stays, and --purge says what it deletes and leaves nothing", () => {
  const box = scratch();
  box.write(".zshenv", "A=1\n");
  box.write("dotfiles/specs/mine.json", "{}");
  const before = snapshot(box);
  install(box, "zsh");
  box.write(".cache/ghostline/learnt/tool");
  symlinkSync(join(box.home, "dotfiles/specs"), join(box.home, ".config/ghostline/specs"));
  const folders = /~\/.config\/ghostline: .*\n.*~\/.local\/state\/ghostline: .*\n.*~\/.cache\/ghostline: /;
  expect(box.ghostline(["uninstall"]).stdout.split("These stay")[1]).toMatch(folders);

  install(box, "zsh");
  expect(box.ghostline(["uninstall", "--purge", "--shell", "zsh"]).status).toBe(2);
  const installed = snapshot(box);
  expect(box.ghostline(["uninstall", "--purge", "--dry-run"]).stdout).toMatch(folders);
  expect(snapshot(box)).toEqual(installed);
  const env = { ...box.env, XDG_CACHE_HOME: join(box.home, "elsewhere") };
  box.write("elsewhere/ghostline/learnt/tool");
  expect(box.ghostline(["uninstall", "--purge"], { env })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/delete ~\/.cache/),
  });
  expect(snapshot(box)).toEqual(before);
  expect(readdirSync(box.home, { recursive: true }).filter((path) => path.includes("ghostline"))).toEqual([]);
});
