// docs/security.md, rule by rule. Every program that must not run is a stub that leaves a mark.
import { existsSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tab } from "../suggest/support.ts";
import { startShell } from "../support/shells.ts";

function watched(...programs) {
  const shell = tab();
  const mark = `${shell.home.root}/ran`;
  const script = `echo "$0 $*" >>${mark}`;
  for (const program of programs) shell.home.stub(program, script);
  shell.home.write("project/gradlew", `#!/bin/sh\n${script}\necho assemble`, 0o755);
  shell.prompt({ cwd: `${shell.home.home}/project` });
  const ran = () => (existsSync(mark) ? readFileSync(mark, "utf8") : "");
  const runs = (script) => shell.spec("tool", { args: { generators: { script, splitOn: "\n" } } });
  return Object.assign(shell, { ran, runs, mark, script });
}

test.each([
  ["npm install left", "curl"],
  ["cargo add ser", "curl"],
  ["docker pull ngi", "docker"],
])("%s goes online only with suggest.network", async (line, program) => {
  const shell = watched(program);
  shell.home.stub("rustup", "");
  shell.home.stub("cargo", "");
  expect((await shell.ask(line)).notice).toContain("suggest.network");
  expect(shell.ran()).toBe("");
  shell.prompt({}, { network: true });
  expect((await shell.ask(line)).notice).toBe(undefined);
  expect(shell.ran()).toContain(line.split(" ").at(-1));
});

test("nothing reads the clipboard, whatever is allowed", async () => {
  const shell = watched("pbpaste", "youtube-dl", "deno");
  shell.home.ghostline(["trust"]);
  shell.prompt({}, { network: true });
  for (const line of ["youtube-dl ", "deno run ", "svtplay-dl "]) await shell.ask(line);
  expect(shell.ran()).not.toContain("pbpaste");
});

describe("project code", () => {
  test.each([
    ["rake ", "rake"],
    ["php artisan ", "php"],
    ["composer ", "composer"],
    ["mix ", "mix"],
    ["tool ", "gradlew"],
  ])("%s runs only while its directory is trusted", async (line, program) => {
    const shell = watched("rake", "php", "composer", "mix");
    shell.runs(["./gradlew", "tasks"]);
    shell.home.write("project/artisan");
    expect((await shell.ask(line)).notice).toContain("ghostline trust");
    expect(shell.ran()).toBe("");
    shell.home.ghostline(["trust", "project"]);
    shell.prompt();
    await shell.ask(line);
    expect(shell.ran()).toContain(program);
    rmSync(shell.mark);
    shell.home.ghostline(["trust", "project", "--remove"]);
    shell.prompt();
    await shell.ask(line);
    expect(shell.ran()).toBe("");
  });

  test("trust reaches neither a sibling nor where a link leads", async () => {
    const shell = watched();
    shell.runs(["./gradlew"]);
    shell.home.write("proj/x");
    symlinkSync("../project", `${shell.home.home}/proj/link`);
    shell.home.ghostline(["trust", "proj"]);
    for (const folder of ["project", "proj/link"]) {
      shell.prompt({ cwd: `${shell.home.home}/${folder}` });
      expect(await shell.names("tool ")).toEqual([]);
    }
  });

  test("a project's specs need trust", async () => {
    const shell = watched();
    shell.home.write("project/.ghostline/specs/tool.json", '{ "subcommands": [{ "name": "ship" }] }');
    expect(await shell.names("tool sh")).toEqual([]);
    shell.home.ghostline(["trust", "project"]);
    shell.prompt();
    expect(await shell.names("tool sh")).toEqual(["ship"]);
  });

  test.each([".", "", "PROJECT", "PROJECT/node_modules/.bin"])(
    "the PATH entry %j supplies no program",
    async (entry) => {
      const shell = watched();
      const folder = entry.replace("PROJECT", shell.state.cwd);
      shell.home.write("project/node_modules/.bin/gradlew", `#!/bin/sh\n${shell.script}`, 0o755);
      shell.runs(["gradlew"]);
      shell.prompt({ env: { ...shell.home.env, PATH: `${folder}:${shell.home.env.PATH}` } });
      await shell.ask("tool ");
      expect(shell.ran()).toBe("");
    },
  );

  test("git runs nothing from a repository's config, and leaves the index alone", async () => {
    const shell = watched();
    const cwd = shell.home.gitRepository([], "project");
    shell.home.write("project/.gitattributes", "*.txt filter=x diff=x\n");
    const file = shell.home.write("project/a.txt", "a");
    const settings = ["core.fsmonitor", "filter.x.clean", "diff.x.textconv", "core.pager"];
    const script = settings.map((key) => `git config ${key} ./gradlew`).join("; ");
    shell.home.run("sh", ["-c", `git add .; ${script}`], { cwd });
    utimesSync(file, 1, 1);
    shell.home.write("project/new");
    const index = statSync(`${cwd}/.git/index`).mtimeMs;
    expect(await shell.top("git add ")).toBe("new");
    for (const verb of ["diff", "checkout", "reset", "rm", "log", "archive", "stash pop"])
      await shell.ask(`git ${verb} `);
    expect(shell.ran()).toBe("");
    expect(statSync(`${cwd}/.git/index`).mtimeMs).toBe(index);
    shell.home.run("git", ["status"], { cwd });
    expect(shell.ran()).toContain("gradlew");
  });

  test("make's targets come without running make", async () => {
    const shell = watched("make");
    shell.home.write("project/Makefile", "X := $(shell ./gradlew)\nall:\n");
    expect([await shell.top("make "), shell.ran()]).toEqual(["all", ""]);
  });
});

test.each([
  ['(tokens) => ["sh", "-c", "echo " + tokens.at(-1)]', "'a; mark'"],
  ['(tokens) => ["env", "bash", "-lc", tokens.at(-1)]', "mark"],
  ['(tokens) => ["node", "-e", tokens.at(-1)]', "1+1"],
  ["(tokens) => [tokens.at(-1)]", "mark"],
  ['(tokens) => ["mark", tokens.at(-1)]', "-- --output=x"],
  ['() => "mark"', ""],
])("the script %s is refused", async (script, typed) => {
  const shell = watched("mark");
  shell.spec("tool", `args: { generators: { script: ${script}, splitOn: "\\n" } }`);
  const { explanation } = await shell.ask(`tool ${typed}`, { explain: true });
  expect(explanation.sources[0].error).toContain("held back");
  expect(shell.ran()).toBe("");
});

test("typed text is never the path of a spec", async () => {
  const shell = watched();
  shell.home.write(".config/ghostline/outside.json", '{ "subcommands": [{ "name": "leaked" }] }');
  shell.spec("tool", "args: { loadSpec: async (name) => ({ name, type: 'local', path: '.' }) }");
  for (const start of ["", "sudo ", "python -m ", "tool ", "git "]) {
    for (const name of ["../outside", "../../outside", `${shell.home.home}/.config/ghostline/outside`]) {
      expect(await shell.names(`${start}${name} lea`)).toEqual([]);
    }
  }
});

test("a generator has no terminal and no input", async () => {
  const shell = watched();
  shell.runs(["sh", "-c", "cat; (: </dev/tty) 2>/dev/null || echo none"]);
  expect(await shell.names("tool ")).toEqual(["none"]);
});

test("a service is asked only once its argument is reached", async () => {
  const shell = watched();
  shell.home.stub("kubectl", `${shell.script}; echo web`);
  const terminal = await startShell("bash", { home: shell.home });
  await shell.ask("kubectl logs ", { isEarly: true });
  terminal.type("kubectl logs");
  await terminal.waitForPopup("logs");
  expect(shell.ran()).not.toContain(" get ");
  terminal.type(" ");
  await terminal.waitForPopup("web");
  expect(await shell.names("kubectl logs ")).toContain("web");
});
