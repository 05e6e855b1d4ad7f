// Commands, flags, JSON fields and settings keep working once they are released. More may be added.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import COMMANDS from "../samples/released/version-1-commands.json" with { type: "json" };
import { ROOT, scratch } from "../support/scratch.ts";
import { releasedHome } from "./home.ts";

const json = (home, ...args) => JSON.parse(home.ghostline(args).stdout);

test.each(Object.entries(COMMANDS))("`ghostline %s` has its flags", (command, flags) => {
  const { status, stdout } = scratch().ghostline([...command.split(" ").filter(Boolean), "--help"]);
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: ghostline ${command}`);
  expect(stdout.match(/(?<![\w-])--?[\w-]+/g)).toEqual(expect.arrayContaining(flags));
});

test("every setting is read, and printed with the value that it was given", () => {
  const home = scratch();
  const settings = readFileSync(join(ROOT, "test/samples/released/version-1-settings.toml"), "utf8");
  const changed = settings
    .replace(/= true$/gm, "= false")
    .replace(/= ([1-9]\d*)$/gm, (_, n) => `= ${+n + 1}`);
  home.write(".config/ghostline/config.toml", changed);
  const { stdout, stderr } = home.ghostline(["config"]);
  expect(stderr).toBe("");
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(changed.split("\n")));
});

test("complete --json has its fields", () => {
  const home = scratch();
  home.gitRepository(["topic"]);
  const { suggestions, explanation } = json(home, "complete", "--json", "--explain", "--", "git switch to");
  expect(suggestions[0]).toMatchObject({
    names: ["topic"],
    description: expect.any(String),
    kind: "branch",
    line: "git switch topic ",
    cursor: 17,
  });
  expect(explanation).toMatchObject({
    specs: [{ name: "git", source: "built-in (fig)" }],
    path: ["git", "switch"],
    argument: expect.any(String),
    sources: expect.arrayContaining([
      expect.objectContaining({
        name: "built-in git_branches",
        commands: expect.any(Array),
        ms: expect.any(Number),
        results: expect.any(Number),
      }),
    ]),
  });
  expect(json(home, "complete", "--json", "--", "git commit -m ").argument).toEqual({
    name: "message",
    description: expect.any(String),
  });
  expect(json(home, "complete", "--json", "--", "npm install left").notice).toContain("suggest.network");
});

test("spec list --json has its fields", () => {
  const home = releasedHome();
  expect(json(home, "spec", "list", "--json", "git").specs).toMatchObject([
    { name: "git", source: join(home.home, ".config/ghostline/specs/git.js"), status: "extends" },
    { name: "git", source: "fig", status: "active" },
  ]);
});

test("doctor --json has its fields", () => {
  const report = json(scratch(), "doctor", "--json");
  expect(report).toMatchObject({
    version: 1,
    ok: expect.any(Boolean),
    ghostline: expect.any(String),
    node: process.versions.node,
    system: expect.any(String),
    terminal: { term: "xterm-256color", program: null, locale: expect.any(String), tmux: false },
  });
  expect(report.checks.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["node", "terminal", "tab", "config", "specs", "zsh.rc", "bash.rc", "fish.rc"]),
  );
  expect(report.checks).toContainEqual({
    id: "tab",
    status: "warning",
    message: expect.any(String),
    fix: expect.any(String),
  });
});
