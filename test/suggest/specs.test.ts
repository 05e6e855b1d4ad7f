// Each field of a spec, through a custom one.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { tab } from "./support.ts";

function withSpec(spec) {
  const shell = tab();
  shell.spec("tool", spec);
  // Prints how many times it has run.
  shell.home.stub("count", 'echo >>"$HOME/.runs"; echo "run$(wc -l <"$HOME/.runs" | tr -d " ")"');
  return shell;
}

const counting = (fields) =>
  withSpec(`args: { generators: { script: ["count"], splitOn: "\\n", ${fields} } }`);

test("rows carry hints, danger and whether Enter may run them", async () => {
  const subcommands = [
    { name: "a", args: [{ name: "x" }, { name: "y", isOptional: true, isVariadic: true }] },
    { name: "b", isDangerous: true },
    { name: "c", displayName: "c (the third)" },
    { name: "d", requiresSubcommand: true },
    { name: "secret", hidden: true },
  ];
  const shell = withSpec({ subcommands });
  expect((await shell.ask("tool ")).items).toMatchObject([
    { hint: "<x> [y...]", insertOnly: true },
    { dangerous: true, insertOnly: true },
    { label: "c (the third)", insertOnly: false },
    { insertOnly: true },
  ]);
  expect(await shell.names("tool secret")).toEqual(["secret"]);
  expect((await shell.ask("git commit -m ")).argument.description).toContain("commit message");
  expect((await shell.ask("tool a ")).argument).toEqual({ name: "x", description: "" });
});

test("insertValue, separators and what an option depends on", async () => {
  const shell = withSpec({
    options: [
      { name: "--msg", insertValue: "--msg '{cursor}' x" },
      { name: "--run", insertValue: "--run now\n" },
      { name: "--set", requiresSeparator: ":", args: { suggestions: ["on"] } },
      { name: "--user", dependsOn: ["--zone"] },
      { name: "--zone" },
    ],
  });
  expect(await shell.accept("tool --m")).toBe("tool --msg '‸' x");
  expect(await shell.accept("tool --r")).toBe("tool --run now ");
  expect(await shell.accept("tool --s")).toBe("tool --set:");
  expect(await shell.accept("tool --set:")).toBe("tool --set:on ");
  expect(await shell.top("tool --user --")).toBe("--zone");
});

test("parser directives, chains and unknown words", async () => {
  const options = [{ name: "-a" }, { name: "-b" }, { name: "--level", args: { suggestions: ["high"] } }];
  const parserDirectives = { optionsMustPrecedeArguments: true, optionArgSeparators: [":"] };
  const shell = withSpec({ options, parserDirectives, args: { isVariadic: true } });
  expect(await shell.names("tool -a")).toEqual(["-a", "-ab"]);
  expect(await shell.names("tool --level:")).toEqual(["high"]);
  expect(await shell.names("tool x -")).toEqual([]);
  expect(await shell.names("tool --what -ab -")).toEqual(["--level"]);
  expect(await shell.top("git constructor --hel")).toBe("--help");
  expect(await shell.top("git --what stash po")).toBe("pop");
});

test("loadSpec in each form, generateSpec, and the help template", async () => {
  const shell = withSpec(`
    options: [{ name: "--global", isPersistent: true }],
    generateSpec: async (tokens) => ({ subcommands: [{ name: "made", args: { suggestions: [tokens.join("_")] } }] }),
    subcommands: [
      { name: "named", loadSpec: "git" },
      { name: "inline", loadSpec: { name: "x", subcommands: [{ name: "inner" }] } },
      { name: "by", args: { loadSpec: async (name) => ({ name, type: "global" }) } },
      { name: "help", args: { template: "help" } },
    ]`);
  expect(await shell.top("tool named stas")).toBe("stash");
  expect(await shell.top("tool named --glo")).toBe("--global");
  expect(await shell.top("tool inline ")).toBe("inner");
  expect(await shell.top("tool by npm insta")).toBe("install");
  expect(await shell.top("tool ma")).toBe("made");
  expect(await shell.top("tool made ")).toBe("tool_made_");
  expect(await shell.names("tool help ", "subcommand")).toEqual(["by", "inline", "made", "named"]);
});

test("a versioned spec follows the installed program, and is the newest without one", async () => {
  const subcommandsOf = (script) => {
    const shell = tab();
    shell.home.stub("shopify", script);
    shell.prompt({}, { max_results: 1000 });
    return shell.names("shopify ", "subcommand");
  };
  const newest = await subcommandsOf("echo 3.1.0");
  expect(await subcommandsOf("echo 2.5.0")).not.toEqual(newest);
  expect(await subcommandsOf("exit 1")).toEqual(newest);
});

test("a custom spec extends or replaces the built-in one, from the next key", async () => {
  const shell = tab();
  shell.spec("git", { extend: true, subcommands: [{ name: "stack" }] });
  expect(await shell.names("git sta")).toEqual(["status", "stash", "stack", "stage"]);
  shell.spec("git", { subcommands: [{ name: "stall" }] });
  expect(await shell.names("git sta")).toEqual(["stall"]);
  shell.home.write(".config/ghostline/specs/git.json", "{ broken");
  expect(await shell.ask("git stas")).toMatchObject({ notice: expect.stringContaining("spec check") });
  expect(await shell.top("git stas")).toBe("stash");
});

describe("generators", () => {
  test("get the live directory and environment", async () => {
    const shell = withSpec({
      args: { generators: { script: ["sh", "-c", 'echo "$STAGE"; basename "$PWD"'], splitOn: "\n" } },
    });
    shell.prompt({ cwd: shell.home.bin, env: { ...shell.home.env, STAGE: "prod" } });
    expect(await shell.names("tool ")).toEqual(["prod", "bin"]);
  });

  test("run once for a word, and again on refresh", async () => {
    const shell = counting("");
    for (const line of ["tool ", "tool r", "tool ru"]) expect(await shell.names(line)).toEqual(["run1"]);
    expect((await shell.ask("tool ru", { refresh: true })).items[0].label).toBe("run2");
  });

  test.each([
    ['"/"', ["a", "a", "ab/", "ab/"]],
    ["() => true", ["a", "ab", "ab/", "ab/c"]],
    ['{ on: "threshold", length: 3 }', ["a", "a", "a", "ab/c"]],
    ['{ on: "match", string: "ab" }', ["a", "ab", "ab/", "ab/"]],
  ])("run again on the trigger %s", async (trigger, ranFor) => {
    const custom = 'async (tokens) => [{ name: "ab/cd", description: tokens.at(-1) }]';
    const shell = withSpec(`args: { generators: { custom: ${custom}, trigger: ${trigger} } }`);
    const seen = [];
    for (const term of ["a", "ab", "ab/", "ab/c"])
      seen.push((await shell.ask(`tool ${term}`)).items[0].description);
    expect(seen).toEqual(ranFor);
  });

  test("getQueryTerm picks the part to replace", async () => {
    expect(await counting('getQueryTerm: ","').accept("tool a,r")).toBe("tool a,run1 ");
  });

  test("a cache outlives the prompt, but not the directory, an export or the command", async () => {
    const shell = counting('cache: { strategy: "max-age", cacheByDirectory: true }');
    const tops = [await shell.top("tool ")];
    const elsewhere = dirname(shell.home.write("elsewhere/x"));
    for (const change of [{}, { cwd: elsewhere }, { env: { ...shell.home.env, A: "1" } }]) {
      shell.prompt(change);
      tops.push(await shell.top("tool "));
    }
    shell.client.ran(" tool x");
    expect([...tops, await shell.top("tool ")]).toEqual(["run1", "run1", "run2", "run3", "run4"]);
    expect(readFileSync(`${shell.home.home}/.runs`, "utf8")).toHaveLength(4);
  });

  test("a stale value shows while the new one comes", async () => {
    const shell = counting("cache: {}");
    await shell.ask("tool ");
    shell.home.stub("count", "sleep 60");
    shell.prompt();
    expect(await shell.ask("tool ", { until: ({ items }) => items.length > 0 })).toMatchObject({
      loading: true,
      items: [{ label: "run1" }],
    });
  });

  test("what they print stays text, and what they throw costs only them", async () => {
    const shell = withSpec(`args: { generators: [
      { custom: async () => [null, {}, "a b", { name: "x", insertValue: "x; touch ran\\n" }] },
      { custom: async () => { throw new Error("no"); } },
      { script: ["count"], postProcess: () => 7 },
      { template: "filepaths", filterTemplateSuggestions: (files) => files.filter(({ name }) => name.endsWith(".c")) },
    ] }`);
    for (const file of ["m.c", "m.h"]) shell.home.write(file);
    expect((await shell.ask("tool ")).items.map(({ edit }) => edit.text)).toEqual([
      "a\\ b ",
      "x\\;\\ touch\\ ran ",
      "m.c ",
    ]);
  });
});

describe("settings", () => {
  test.each([
    ["commands", "gi", "git"],
    ["filesystem", "cat no", "notes.py"],
    ["filesystem", "python no", "notes.py"],
    ["specs", "git stas", "stash"],
    ["git", "git switch to", "topic"],
    ["history", "deploy p", "prod"],
  ])("providers.%s", async (provider, line, name) => {
    const shell = tab();
    shell.home.gitRepository(["topic"]);
    shell.home.write("notes.py");
    shell.home.write(".bash_history", "deploy prod\n");
    shell.prompt();
    expect(await shell.names(line)).toContain(name);
    shell.prompt({}, { providers: { [provider]: false } });
    expect(await shell.names(line)).not.toContain(name);
  });

  test("limits, disabled commands and spec_dirs", async () => {
    const shell = tab({ aliases: [["g", "git"]] });
    shell.home.write(".bash_history", "git c -v\ngit a\ngit c -v\ngit b\ngit c -v\nls\n");
    shell.settings.paths.spec_dirs = [`${shell.home.home}/mine`];
    shell.home.write("mine/tool.json", '{ "subcommands": [{ "name": "go" }] }');
    shell.prompt({}, { max_results: 9, max_history_results: 1 });
    expect((await shell.ask("git ")).items).toHaveLength(9);
    expect(await shell.names("git ", "history")).toEqual(["c", expect.stringMatching(/^git /)]);
    expect(await shell.names("tool ")).toEqual(["go"]);
    shell.prompt({}, { disabled_commands: ["git"] });
    for (const line of ["git ", "g ", "sudo /bin/git ", "git > ", "git $"])
      expect(await shell.names(line)).toEqual([]);
  });
});

test("options are in the order of the name that matched", async () => {
  const options = [{ name: ["-a", "--table-wide"] }, { name: ["-t", "--table"] }];
  expect(await withSpec({ options }).accept("tool --ta")).toBe("tool --table ");
});

test("a bundle that holds a subcommand goes on with its flags", async () => {
  const names = await tab().names("tar -cz");
  expect(names[0]).toBe("-cz");
  expect(names).toEqual(expect.arrayContaining(["-czf", "-czv"]));
  expect(names).not.toContain("-czz");
});
