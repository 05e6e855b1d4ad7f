// The built-in generators' readers, and where generators look.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { writeTrusted } from "../../src/machine/trust.ts";
import { tab } from "../suggest/support.ts";
import { on } from "./workplace.ts";

describe("ssh's files", () => {
  const hosts = (files, line = "ssh ") => on(files).names(line, "host");
  const CONFIG = "/home/me/.ssh/config";

  test.each([
    ["either quote", `Host 'a' "b c" d\\ e`, ["a", "b c", "d e"]],
    ["an equals sign and any case", "hOsT=a\nHOST = b", ["a", "b"]],
    ["comments", "# Host no\nHost a#b # c", ["a#b"]],
    ["patterns and Match", "Host * !no a?\nMatch host other\nHost a", ["a"]],
  ])("%s", async (_, text, names) => {
    expect(await hosts({ [CONFIG]: text })).toEqual(names);
  });

  test.each(["${HOME}/ops/more", "~/${TEAM}/more", "'%d/ops/m*'", "../ops/more"])(
    "Include %s",
    async (path) => {
      expect(await hosts({ [CONFIG]: `Include ${path}`, "/home/me/ops/more": "Host a" })).toEqual(["a"]);
    },
  );

  test("the system's config, and every known_hosts file", async () => {
    const files = {
      "/etc/ssh/ssh_config": "Include ssh_config.d/*.conf",
      "/etc/ssh/ssh_config.d/a.conf": "Host shared\nGlobalKnownHostsFile /srv/hosts",
      "/srv/hosts": "global key",
      "/home/me/.ssh/known_hosts2": "second key",
    };
    expect(await hosts(files)).toEqual(["shared", "second", "global"]);
    expect(await hosts({ ...files, "/work/own": "Host own" }, "ssh -F own ")).toEqual(["own", "second"]);
  });

  test("an IPv6 address gets brackets where a colon ends the host", async () => {
    const files = { "/home/me/.ssh/known_hosts": "[fd00::1]:2222 key" };
    expect([await hosts(files), await hosts(files, "scp "), await hosts(files, "rsync -a ")]).toEqual([
      ["fd00::1"],
      ["[fd00::1]:"],
      ["[fd00::1]:"],
    ]);
  });
});

describe("compose files", () => {
  const services = (name) => `services:\n  ${name}: {}\n`;

  test.each([
    [
      "in a folder above, with its override",
      { "/docker-compose.yml": services("a"), "/docker-compose.override.yml": services("b") },
      ["a", "b"],
    ],
    [
      "the preferred name",
      { "/work/compose.yaml": services("a"), "/work/docker-compose.yml": services("b") },
      ["a"],
    ],
    [
      "named in .env",
      {
        "/work/.env": "COMPOSE_FILE=x.yml:y.yml",
        "/work/x.yml": services("a"),
        "/work/y.yml": services("b"),
      },
      ["a", "b"],
    ],
    [
      "includes, even of itself",
      {
        "/work/compose.yaml": `include: [compose.yaml, { path: [db/c.yaml] }]\n${services("a")}`,
        "/work/db/c.yaml": services("b"),
      },
      ["a", "b"],
    ],
    [
      "anchors and tags",
      { "/work/compose.yaml": "x-all: &all\n  a: {}\nservices:\n  <<: *all\n  b: { ports: !reset [] }" },
      ["a", "b"],
    ],
    ["several documents", { "/work/compose.yaml": `${services("a")}---\n${services("b")}` }, ["a", "b"]],
    [
      "an include that a variable names, beside one that is broken",
      {
        "/work/compose.yaml": `include: [bad.yaml, "\${TEAM}/\${KIND:-db}.yaml"]\n${services("a")}`,
        "/work/bad.yaml": "a: [",
        "/work/ops/db.yaml": services("b"),
      },
      ["a", "b"],
    ],
  ])("%s", async (_, files, names) => {
    expect(await on(files).names("docker compose logs ", "argument")).toEqual(names);
  });
});

test("Cargo.toml is read as TOML", async () => {
  const shell = on({
    "/work/Cargo.toml": `workspace = { members = ["a#1", 'crates/*'], exclude = ["crates/old"] }`,
    "/work/a#1/Cargo.toml": 'package.name = "first"',
    "/work/crates/b/Cargo.toml": `[package]\ndescription = """\nname = "no"\n"""\n"name" = 'second'`,
    "/work/crates/old/Cargo.toml": '[package]\nname = "old"',
  });
  shell.machine.ownEnvironment = () => shell.home.env;
  shell.spec("tool", { args: { generators: { builtin: "cargo_workspace_members" } } });
  expect(await shell.names("tool ")).toEqual(["first", "second"]);
});

test.each([
  ["package.json", "yarn run ", '// A\n{ "scripts": { "a": "é", "b": "", }, }'],
  ["compose.yaml", "docker compose up ", "services:\n  a: {} # é\n  b:\n"],
  ["Cargo.toml", "cargo remove ", '[dependencies]\na = "1" # é\nb = "1"\n'],
  ["Makefile", "make ", "a: \\\n b # é\nb:\n"],
  ["justfile", "just ", "# é\na:\n  x\nb:\n"],
  ["CMakeLists.txt", "ctest -R ", "add_test(a é)\nadd_test(b x)\n"],
  ["x.py", "pytest x.py::", "def test_a(): # é\n  pass\ndef test_b(): pass\n"],
  ["config", "ssh -F config ", "Host a # é\nHost b\n"],
])("%s reads the same however it was saved", async (file, line, text) => {
  const saved = [
    text.replaceAll("\n", "\r"),
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ];
  for (const bytes of saved) {
    const { items } = await on({ [`/work/${file}`]: bytes }).ask(line);
    expect(
      items.filter(({ kind }) => kind !== "option").map(({ label }) => label.replace("test_", "")),
    ).toEqual(["a", "b"]);
  }
});

test("a broken manifest gives no rows, and --explain names it", async () => {
  const { items, explanation } = await on({ "/work/package.json": '{"scripts":' }).ask("npm run ", {
    explain: true,
  });
  expect(items.filter(({ kind }) => kind !== "option")).toEqual([]);
  expect(explanation.sources.map(({ error }) => error)).toContainEqual(
    expect.stringMatching(/^\/work\/package.json:1: /),
  );
});

test("another machine's accounts are read as its platform keeps them, and its folders' specs are never loaded", async () => {
  const shell = on({ "/bin/dscl": () => "_daemon\nann\n" });
  shell.machine.platform = "darwin";
  shell.machine.ownEnvironment = () => shell.home.env;
  expect(await shell.names("chown a", "argument")).toEqual(["ann"]);
  // The same path exists here, and is trusted on both.
  shell.home.write("p/.ghostline/specs/tool.json", '{ "subcommands": [{ "name": "local" }] }');
  const cwd = join(shell.home.home, "p");
  for (const host of ["", "memory"]) writeTrusted(shell.home.env, [cwd], host);
  shell.machine.set(`${cwd}/`, "");
  shell.prompt({ cwd });
  expect(await shell.names("tool ")).toEqual([]);
});

describe("a line that names another repository", () => {
  function dotfiles() {
    const shell = tab();
    const cwd = shell.home.gitRepository(["here"], "shop");
    shell.home.write(".zshrc");
    const script = `g() { git --git-dir=.dot --work-tree=. -c user.name=t -c user.email=t@t.invalid "$@"; }
      git init -q --bare -b main .dot; g add .zshrc; g commit -qm Start; g branch laptop
      g config alias.sw switch; g config status.showUntrackedFiles no; g config core.fsmonitor 'touch ~/ran'; echo x >.zshrc`;
    shell.home.run("sh", ["-c", script]);
    const aliases = [
      ["dot", "git --git-dir=$HOME/.dot --work-tree=$HOME"],
      ["dotenv", "GIT_DIR=~/.dot GIT_WORK_TREE=~ git"],
    ];
    writeTrusted(shell.home.env, [cwd]);
    shell.prompt({ cwd, aliases });
    return shell;
  }

  test.each([
    "dot",
    "dotenv",
    "sudo git --git-dir ../.dot --work-tree ..",
    "GIT_DIR=../.dot GIT_WORK_TREE=$HOME git",
    "env GIT_DIR=~/.dot GIT_WORK_TREE=~ git",
    "git -C .. --git-dir=.dot --work-tree=.",
  ])("%s gets its branches and files, and runs none of its code", async (start) => {
    const shell = dotfiles();
    expect(await shell.names(`${start} switch `, "branch")).toEqual(["laptop"]);
    expect(await shell.top(`${start} add `)).toBe(start.includes("-C") ? ".zshrc" : "../.zshrc");
    expect(await shell.names(`${start} sw `, "branch")).toEqual(["laptop"]);
    expect(await shell.names("git switch ", "branch")).toEqual(["here"]);
    expect(await shell.names("git sw ", "branch")).toEqual([]);
    expect(existsSync(join(shell.home.home, "ran"))).toBe(false);
  });
});

test.each([
  ["Makefile", "make ", `a:\nA = x\n${"A += $(A) $(A)\n$(A)$(shell):\n".repeat(5000)}`],
  ["justfile", "just ", `a:\n${"'''".repeat(100_000)}`],
  ["a.test.js", "jest -t ", `it("a", f);\n${"'\\".repeat(200_000)}\n${"/* ".repeat(200_000)}`],
  ["CMakeLists.txt", "ctest -R ", `add_test(a b)\ninclude(CMakeLists.txt)\n${"#[[".repeat(200_000)}`],
  ["compose.yaml", "docker compose up ", `x: &x 1\nservices:\n  a: [${"*x,".repeat(500)}]\n---\nservices:`],
])("%s keeps its rows beside text that would take a plain reader for ever", async (file, line, text) => {
  expect(await on({ [`/work/${file}`]: text, "/work/package.json": "{}" }).names(line, "argument")).toEqual([
    "a",
  ]);
});

test("a file is parsed again only once it has changed", async () => {
  const shell = on({ "/work/compose.yaml": "services: { a: {} }" });
  const read = vi.spyOn(shell.machine, "read");
  const reads = () => read.mock.calls.filter(([file]) => file === "/work/compose.yaml").length;
  for (const line of ["docker compose up ", "docker compose logs "]) await shell.ask(line);
  expect(reads()).toBe(1);
  shell.machine.set("/work/compose.yaml", "services: { b: {} }");
  expect(await shell.names("docker compose stop ", "argument")).toEqual(["b"]);
});

test("on another machine, only so many of a project's files are read", async () => {
  const files = Array.from({ length: 300 }, (_, at) => [`/work/test_${at}.py`, `def test_${at}(): pass`]);
  const shell = on(Object.fromEntries(files));
  shell.prompt({}, { max_results: 1000 });
  expect(await shell.names("pytest -k ", "argument")).toHaveLength(200);
});

test("CMake's own targets go last in a Makefile that it wrote, and its inner rules are left out", async () => {
  const help = ["all (the default)", "clean", "edit_cache", "shop", "main.o"].map(
    (name) => `\t@echo "... ${name}"`,
  );
  const Makefile = ["# CMAKE generated file: DO NOT EDIT!", "shop/fast:", "help:", ...help].join("\n");
  const names = await on({ "/work/build/Makefile": Makefile }).names("make -C build ", "argument");
  expect([names[0], names.at(-1), names.length]).toEqual(["shop", "main.o", 5]);
});

test("an archive's members are listed a folder at a time, and the disk's files are not", async () => {
  const shell = tab();
  const script =
    "mkdir -p api/v1; touch api/v1/a 'api/b c'; tar czf old.tgz api; touch old.zip; rm -r api/*; touch api/new";
  shell.home.run("sh", ["-c", script]);
  shell.home.stub("unzip", `[ "$1" = -Z1 ] && printf '%s\\n' api/ api/v1/a 'api/b c'`);
  for (const start of [
    "tar xf old.tgz",
    "tar -xzvf old.tgz",
    "tar -t --file=old.tgz -v",
    "unzip -l old.zip",
  ]) {
    expect((await shell.names(`${start} api/`)).sort()).toEqual(["b c", "v1/"]);
    expect(await shell.tab(`${start} api/b`)).toBe(`${start} api/b\\ c `);
  }
});

test("a home's folders are not searched for tests", async () => {
  const shell = on({
    "/home/me/test_a.py": "def test_a(): 0",
    "/home/me/Documents/test_b.py": "def test_b(): 0",
  });
  shell.prompt({ cwd: "/home/me" });
  expect(await shell.names("pytest -k ", "argument")).toEqual(["test_a"]);
});

test.each([
  ["find . -n", "-n", "-name"],
  ["tar -czf a.tgz --ex", "--extract", "--exclude"],
])("%s is not offered %s, which the man page seems to give", async (line, wrong, right) => {
  const shell = tab();
  const page = [
    ".SH OPTIONS",
    ...["-n", "--extract", "--other"].map((name) => `.TP\n.B ${name}\nDoes it.`),
  ].join("\n");
  shell.home.write(`man/man1/${line.split(" ")[0]}.1`, page);
  shell.prompt(
    { env: { ...shell.home.env, MANPATH: `${shell.home.home}/man` } },
    { providers: { man: true } },
  );
  expect(await shell.top(line.replace(/\S+$/, "--oth"))).toBe("--other");
  expect(await shell.names(line)).toContain(right);
  expect(await shell.names(line)).not.toContain(wrong);
});
