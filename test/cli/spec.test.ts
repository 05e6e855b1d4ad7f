import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { specFindings } from "../../src/cli/doctor/specs.ts";
import { ROOT, scratch } from "../support/scratch.ts";

const SPECS = ".config/ghostline/specs";

function setUp(files = {}) {
  const home = scratch();
  for (const [name, text] of Object.entries(files)) home.write(`${SPECS}/${name}`, text);
  const spec = (...args) => {
    const { status, stdout, stderr } = home.ghostline(["spec", ...args]);
    return { status, stdout: stdout.replaceAll(`${home.home}/${SPECS}/`, ""), stderr };
  };
  const names = (line) =>
    JSON.parse(home.ghostline(["complete", "--json", "--", line]).stdout).suggestions.flatMap(
      ({ names }) => names,
    );
  return { home, spec, names };
}

describe("spec new", () => {
  test.each(["json", "ts", "js"])(
    "writes a %s spec that passes the check, and whose generator runs",
    (format) => {
      const { home, spec, names } = setUp();
      home.gitRepository(["topic"]);
      expect(spec("new", "tool", "--format", format)).toMatchObject({
        status: 0,
        stdout: `tool.${format}\n`,
      });
      expect(spec("check")).toMatchObject({ status: 0, stdout: "Checked 1 spec: no problems\n" });
      expect(names("tool example ")).toEqual(["main", "topic"]);
      expect(spec("test")).toMatchObject({ status: 0, stdout: "Ran 1 case: all passed\n" });
    },
  );

  test("an editor finds the schema, and checks the types with nothing installed", () => {
    const { home, spec } = setUp({
      "wrong.ts":
        'import { filepaths } from "@fig/autocomplete-generators";\nexport const spec: Fig.Spec = { name: "a", extend: true, args: { generators: filepaths, isOptional: 1 } };',
    });
    for (const format of ["json", "ts", "js"]) spec("new", `in-${format}`, "--format", format);
    const cwd = join(home.home, SPECS);
    expect(existsSync(join(cwd, JSON.parse(readFileSync(join(cwd, "in-json.json"), "utf8")).$schema))).toBe(
      true,
    );
    const flags = [
      "--noEmit",
      "--strict",
      "--allowJs",
      "--pretty",
      "false",
      "in-ts.ts",
      "in-js.js",
      "wrong.ts",
    ];
    const { stdout } = home.run(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd });
    expect(stdout.match(/^\S+(?=,\d+\): error)/gm)).toEqual(["wrong.ts(2"]);
  });

  test("never overwrites, in any format, and takes no path for a name", () => {
    const { home, spec } = setUp({ "tool.ts": "mine" });
    expect(spec("new", "tool")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("tool.ts exists"),
    });
    expect(spec("new", "../tool").status).toBe(2);
    expect(readFileSync(join(home.home, SPECS, "tool.ts"), "utf8")).toBe("mine");
  });

  test("extends a JSON spec with code, and only when asked to", () => {
    const { spec } = setUp({ "tool.json": '{ "name": "tool" }' });
    expect(spec("new", "tool", "--format", "ts").stderr).toContain("add to it with --extend");
    spec("new", "tool", "--format", "ts", "--extend");
    expect(spec("list", "tool").stdout).toBe(
      "tool  tool.ts (extends the next spec of its name)\ntool  tool.json\n",
    );
  });

  test("says when it would hide a built-in spec, and --extend keeps that", () => {
    const { home, spec, names } = setUp();
    // The machine may have a completion script for npm.
    home.write(".config/ghostline/config.toml", "suggest.providers.shell = false");
    expect(spec("new", "npm").stderr).toContain("It replaces the built-in spec for npm");
    spec("new", "git", "--extend");
    expect(names("npm ")).not.toContain("install");
    expect(names("git ")).toEqual(expect.arrayContaining(["example", "commit"]));
  });

  test("a project's spec neither runs nor counts until the project is trusted", () => {
    const { home, spec, names } = setUp();
    expect(spec("new", "tool", "--project").stderr).toContain("not used until you run: ghostline trust");
    home.write(
      ".ghostline/specs/spy.js",
      'require("fs").writeFileSync(__dirname + "/ran", ""); export default { name: "spy" }',
    );
    for (const command of ["list", "check"]) spec(command);
    expect([names("tool ex"), names("spy ex")]).toEqual([[], []]);
    expect(existsSync(join(home.home, ".ghostline/specs/ran"))).toBe(false);
    home.ghostline(["trust"]);
    expect(names("tool ex")).toContain("example");
  });
});

describe("spec check", () => {
  test.each([
    [
      "a.json",
      '{\n"args": {"template": "filepath"}}',
      'a.json:2: args.template: "filepath" is not known. Did you mean "filepaths"?',
    ],
    [
      "a.json",
      '{"options": [\n{"description": "x"}]}',
      'a.json:2: options[0].name: is missing. Give an option a "name"',
    ],
    [
      "a.json",
      '{"args": {\n"isOptional": "true"}}',
      "a.json:2: args.isOptional: is text. Write true without the quotes",
    ],
    [
      "a.json",
      '{"options": [{"name": "--env"}], "args": {"generators": {\n"script_template": ["a", "{--envv}"]}}}',
      "a.json:2: args.generators.script_template: {--envv} is not replaced by anything. Did you mean {--env}?",
    ],
    [
      "a.json",
      '{"args": {"generators": {"script": ["a", "{--env}"]}}}',
      'a.json:1: args.generators.script: does not replace {--env}. Rename it "script_template"',
    ],
    ["a.json", '{"network": ["https://a.test/"]}', 'a.json:1: network: "https://a.test/" is not a server'],
    ["a.json", '{\n"flags": []}', 'a.json:2: flags: is not a field of a spec. Did you mean "options"?'],
    ["a.json", "{\n“name”: 1}", "a.json:2: this is not JSON. Write names and text in straight double quotes"],
    [
      "a.json",
      '{"args": {"generators": {"script": ["a"], "transforms": [\n{"type": "regex_extract", "pattern": "("}]}}}',
      "a.json:2: args.generators.transforms[0].pattern: Invalid regular expression",
    ],
    [
      "a.ts",
      "const option: Fig.Option = {\n name: 5 };\nexport default { options: [option] }",
      "a.ts:2: options[0].name: is a number. Write text in quotes",
    ],
    [
      "a.js",
      "export default { args: { generators: {\n custom: async () =>\n missing } } }",
      'a.js:3: args.generators.custom: throws "missing is not defined"',
    ],
    [
      "a.js",
      "export default { args: { generators: {\n custom() { for (;;); } } } }",
      "a.js:2: args.generators.custom: did not finish in 3 s",
    ],
  ])("%s: %j", (file, text, problem) => {
    const { status, stdout } = setUp({ [file]: text, "b.json": '{ "name": "b" }' }).spec("check");
    expect([status, stdout.slice(0, problem.length)]).toEqual([1, problem]);
    expect(stdout).toMatch(/\nChecked 2 specs: 1 problem\n$/);
  });

  test("what is only left out is a warning", () => {
    const { status, stdout } = setUp({
      "a.json": '{"args": {"generators": [{"type": "arduino_cli_boards"}]}}',
    }).spec("check");
    expect(status).toBe(0);
    expect(stdout).toContain(
      'a.json:1: warning: args.generators[0].type: "arduino_cli_boards" is not a built-in source',
    );
  });

  test("takes files and folders, runs no generator, and names a missing file", () => {
    const { home, spec } = setUp();
    home.write("mine/a.json", '{"args": {"generators": {"script": ["touch", "ran"]}}}');
    expect(spec("check", "mine", join(ROOT, "test/samples/specs/orchard.json")).stdout).toBe(
      "Checked 2 specs: no problems\n",
    );
    expect(existsSync(join(home.home, "ran"))).toBe(false);
    expect(spec("check", "gone.json")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("gone.json: is not a file"),
    });
  });
});

test("spec list says where each comes from", () => {
  const { spec } = setUp({
    "git.json": '{"extend": true}',
    "npm.ts": "export default { name: 'npm' }",
    "npm.json": "{}",
    "bad.json": "{",
  });
  expect(JSON.parse(spec("list", "--json", "git", "npm", "bad", "tar").stdout).specs).toEqual([
    { name: "bad", source: "bad.json", status: "broken" },
    { name: "git", source: "git.json", status: "extends" },
    { name: "npm", source: "npm.ts", status: "replaces" },
    { name: "npm", source: "npm.json", status: "hidden" },
    { name: "git", source: "fig", status: "active" },
    { name: "tar", source: "fig", status: "active" },
  ]);
  expect(spec("list").stdout.split("\n").length).toBeGreaterThan(700);
  expect(spec("list", "mystery")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("spec learn mystery"),
  });
});

test("the doctor names each broken spec, and keeps its text out of the message", async () => {
  const { home } = setUp({ "good.json": '{ "name": "good" }' });
  expect(await specFindings(home.env, home.home)).toEqual([
    { id: "specs", status: "ok", message: "1 custom spec, no problems" },
  ]);
  const loops = home.write(`${SPECS}/loops.js`, "for (;;);");
  const throws = home.write(`${SPECS}/throws.js`, 'throw new Error("private")');
  expect(await specFindings(home.env, home.home)).toMatchObject([
    { status: "failure", message: `${loops} has 1 problem` },
    {
      status: "failure",
      message: `${throws} has 1 problem`,
      evidence: [expect.stringContaining(":1: private")],
    },
  ]);
});

test("spec check knows every built-in generator, under either field", () => {
  const generators = [{ builtin: "git_commits" }, { type: "compose_services" }, { builtin: "git_comits" }];
  const { spec } = setUp({ "a.json": JSON.stringify({ args: { generators } }) });
  expect(spec("check").stdout.trim().split("\n")).toEqual([
    expect.stringMatching(/generators\[2\].builtin: .* Did you mean "git_commits"\?$/),
    "Checked 1 spec: no problems, 1 warning",
  ]);
});

describe("spec learn", () => {
  const HELP = join(ROOT, "test/samples/help");

  test("follows subcommands into a spec that passes the check and completes", () => {
    const { home, spec, names } = setUp();
    home.stub(
      "orchard",
      `echo "$*" >>~/runs; case $1 in --help) cat ${HELP}/argparse.txt ;; plant) cat ${HELP}/argparse-plant.txt >&2; exit 2 ;; esac`,
    );
    expect(spec("learn", "orchard")).toMatchObject({ status: 0, stdout: "orchard.json\n" });
    expect(readFileSync(join(home.home, "runs"), "utf8").trim().split("\n").sort()).toEqual([
      "--help",
      "plant --help",
      "prune --help",
    ]);
    expect(spec("check").stdout).toBe("Checked 1 spec: no problems\n");
    expect(names("orchard p --soil ")).toEqual(["clay", "sand"]);
    expect(spec("learn", "orchard").stderr).toContain("orchard.json exists");
  });

  test("learns a real commander program: ghostline", () => {
    const { subcommands } = JSON.parse(setUp().spec("learn", join(ROOT, "bin/ghostline"), "--stdout").stdout);
    const named = (list, wanted) => list.find(({ name }) => name === wanted);
    const create = named(named(subcommands, "spec").subcommands, "new");
    expect(named(create.options, "--format").args.suggestions).toEqual(["json", "ts", "js"]);
  });

  test("one help text for everything does not nest, and --depth 0 runs no subcommand", () => {
    const { home, spec } = setUp();
    home.stub("cider", `echo >>~/runs; cat ${HELP}/commander.txt`);
    spec("learn", "cider", "--stdout", "--depth", "0");
    expect(readFileSync(join(home.home, "runs"), "utf8")).toBe("\n");
    expect(JSON.parse(spec("learn", "cider", "--stdout").stdout).subcommands[0].subcommands).toBeUndefined();
  });

  test.each([
    ["is missing", undefined, "no such program"],
    ["lists nothing", "echo hello", "lists no options or subcommands"],
    ["floods", "yes", "printed far more than any help text"],
  ])("a program that %s gets an error, and no file", (_, script, message) => {
    const { home, spec } = setUp();
    if (script) home.stub("mystery", script);
    expect(spec("learn", "mystery")).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(existsSync(join(home.home, SPECS))).toBe(false);
  });
});
