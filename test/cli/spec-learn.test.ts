// One small program, written with five argument parsers. Those in Python and JavaScript run for real. The others
// are what click 8.4, clap 4.0 and cobra 1.6 printed; a run that is not recorded failed.
import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { learnSpec } from "../../src/cli/spec/learn/to-spec.ts";
import { updateSpec } from "../../src/cli/spec/learn/update.ts";
import { parseJson } from "../../src/specs/custom/load/json.ts";
import { ROOT, scratch } from "../support/scratch.ts";

const SAMPLES = join(ROOT, "test/samples");

function brief({ name, suggestions, template, isOptional, isVariadic }) {
  const label = suggestions?.map((value) => value.name ?? value).join("|") ?? template ?? name;
  return `${isOptional ? "[" : "<"}${label}${isVariadic ? "..." : ""}${isOptional ? "]" : ">"}`;
}

/** A subcommand's arguments and options, a line each. `*` repeats, and `!` excludes. */
function summary(spec, name) {
  const { args = [], options } = spec.subcommands.find((command) => [command.name].flat().includes(name));
  const lines = options
    .filter((option) => !option.name.includes("--help"))
    .map(({ name, args = [], isRepeatable, requiresSeparator, exclusiveOn = [] }) =>
      [
        name,
        requiresSeparator ? "=" : [],
        [args].flat().map(brief),
        isRepeatable ? "*" : [],
        exclusiveOn.map((other) => `!${other}`),
      ]
        .flat()
        .join(" "),
    );
  return [[args].flat().map(brief).join(" "), ...lines];
}

function learnReal(file) {
  const { stdout, stderr } = scratch().ghostline([
    "spec",
    "learn",
    join(SAMPLES, "programs", file),
    "--stdout",
  ]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

async function learnRecorded(library, parser = "other") {
  const answers = JSON.parse(readFileSync(join(SAMPLES, `help/vault-${library}.json`), "utf8"));
  const ran = [];
  const run = async (args) => {
    const stdout = answers[args.join(" ")];
    ran.push(args.join(" "));
    return { stdout: stdout ?? "", stderr: "", status: stdout === undefined ? 2 : 0 };
  };
  const program = { name: "vault", file: "vault", style: "help" };
  return { ...(await learnSpec(program, 3, { ask: run, tryOut: run, parser })), ran };
}

describe("learning is exact for", () => {
  test("argparse", () => {
    const spec = learnReal("vault-argparse.py");
    expect(summary(spec, "b")).toEqual([
      "<folders...>",
      "--compress <zstd|gzip|none>",
      "--level <1|2|3>",
      "--keep <KEEP>",
      "-t --tag <TAG> *",
      "--exclude <GLOB...>",
      "--also [ALSO...]",
      "--size <MIN> <MAX>",
      "--color [Always|Never]",
      "--verify !--no-verify",
      "--no-verify !--verify",
      "--to <TO>",
      "--now !-a !--at",
      "-a --at <TIME> !--now",
    ]);
    expect(summary(spec, "restore")).toEqual([
      "<copy|link> [target]",
      "--latest !--id !--pick",
      "--id <ID> !--latest !--pick",
      "--pick <first|last> !--latest !--id",
    ]);
    expect(spec.subcommands[2].subcommands.map(({ name }) => name)).toEqual(["add", "list"]);
  });

  test("commander", () => {
    const spec = learnReal("vault-commander.cjs");
    expect(summary(spec, "b")).toEqual([
      "<folders...>",
      "--compress <zstd|gzip|none>",
      "--keep <n>",
      "-t --tag <name> *",
      "--exclude <globs...> *",
      "--also [folders...] *",
      "--color [always|never]",
      "--no-verify",
      "--to <vault>",
      "--now !-a !--at",
      "-a --at <time> !--now",
    ]);
    expect(spec.options[1]).toMatchObject({
      name: ["-v", "--verbose"],
      isRepeatable: true,
      isPersistent: true,
    });
  });

  test("click, from its help alone", async () => {
    const { spec } = await learnRecorded("click");
    expect(summary(spec, "backup")).toEqual([
      "<folders...>",
      "--compress <zstd|gzip|none>",
      "--keep <INTEGER>",
      "--ratio <FLOAT>",
      "-t --tag <TEXT> *",
      "--size <INTEGER> <INTEGER>",
      "--owner <TEXT> <INTEGER>",
      "--at <DATETIME>",
      "--verify",
      "--no-verify",
      "-f --fast",
      "-s --slow",
      "--to <TEXT>",
      "--log <filepaths>",
      "--cache <folders>",
      "--color <TEXT>",
      "--region <EU|US>",
      "--sure <true|false>",
    ]);
    expect(summary(spec, "restore")).toEqual(["<copy|link> [TARGET] [fast|slow]"]);
    expect(spec.subcommands[0].description).toMatch(/^Copy folders .* was taken$/);
    expect(JSON.stringify(spec)).not.toContain("[required]");
  });

  test("clap", async () => {
    const { spec } = await learnRecorded("clap", "clap");
    expect(summary(spec, "b")).toEqual([
      "<folders...>",
      "--compress <zstd|gzip|none>",
      "-v --verbose *",
      "--keep <N>",
      "-t --tag <TAG> *",
      "--exclude <GLOB...> *",
      "--also [folders...] *",
      "--size <MIN> <MAX>",
      "--color = [always|never]",
      "--format = <Json|plain text>",
      "--to <VAULT>",
      "--now",
      "-a --at <TIME>",
    ]);
    expect(summary(spec, "restore")).toEqual([
      "<copy|link> [TARGET] [REST...]",
      "--latest !--id",
      "-v --verbose *",
      "--id <ID> !--latest",
    ]);
  });

  test("cobra", async () => {
    const { spec } = await learnRecorded("cobra");
    expect(summary(spec, "b")).toEqual([
      "<folders...>",
      "-a --at <string> !--now",
      "--cache <string>",
      "--color = [string]",
      "--compress <string>",
      "--exclude <strings> *",
      "--keep <int>",
      "--meta <stringToString> *",
      "--now !-a !--at",
      "--ports <ints> *",
      "-t --tag <stringArray> *",
      "--to <string>",
      "--verify",
    ]);
    expect(spec.options[0]).toMatchObject({ name: "--config", isPersistent: true });
  });
});

test("a script that only imitates clap's help is given no option but --help", async () => {
  const { ran } = await learnRecorded("clap");
  expect(ran.filter((args) => !/^[a-z ]*--help$/.test(args))).toEqual([]);
});

describe("--update", () => {
  const update = (text, baseline, spec, unread = []) => {
    const result = updateSpec(text, baseline, { spec: { name: "t", ...spec }, unread: new Set(unread) });
    parseJson(result.text, "t.json");
    return { ...result, changes: result.changes.map(({ kind, what }) => `${kind} ${what}`) };
  };
  const options = (...names) => ({ options: names.map((name) => ({ name })) });

  test.each([
    ['{ "options": [{ "name": "-a" }] }', '{ "options": [{ "name": "-a" }, { "name": "-b" }] }'],
    [
      '{"options": [\n\t{"name": "-a"} // mine\n]}',
      '{"options": [\n\t{"name": "-a"}, // mine\n\t{ "name": "-b" }\n]}',
    ],
    [
      '{"options": [\r\n  {"name": "-a"}, /* , */\r\n  // end\r\n]}',
      '{"options": [\r\n  {"name": "-a"}, /* , */\r\n  // end\r\n  { "name": "-b" },\r\n]}',
    ],
    ['{"options": [ // none\n]}', '{"options": [{ "name": "-b" } // none\n]}'],
    ['{\n  "_x": 1 // one\n}', '{\n  "_x": 1, // one\n  "options": [{ "name": "-b" }]\n}'],
  ])("adds to %j in its own layout", (text, expected) => {
    expect(update(text, options("-a"), options("-a", "-b")).text).toBe(expected);
  });

  test("takes the program's changes where the person made none", () => {
    const at = (name, description, args) => ({ name, description, args });
    const baseline = {
      options: [at("--a", "old", { suggestions: ["x", "y"] }), at("--b", "old", { name: "v" })],
    };
    const mine = [baseline.options[0], at("--b", "mine", { name: "v", generators: { builtin: "users" } })];
    const now = [
      at(["-a", "--a"], "new", { suggestions: ["x", "z"] }),
      at("--b", "new", { name: "v", suggestions: ["q"] }),
    ];
    const { text, changes } = update(JSON.stringify({ options: mine }), baseline, { options: now });
    expect(JSON.parse(text).options).toEqual([
      at(["--a", "-a"], "new", { suggestions: ["x", "y", "z"] }),
      mine[1],
    ]);
    expect(changes).toEqual([
      "added t --a -a",
      "changed t --a: description",
      "added t --a <> z",
      "gone t --a <> y",
    ]);
  });

  test("reports what is gone until it is deleted, and never what the person added", () => {
    const text = JSON.stringify(options("--kept", "--old", "--mine"));
    const first = update(text, options("--kept", "--old"), options("--kept"));
    expect(first).toMatchObject({ text, changes: ["gone t --old"] });
    expect(update(text, first.baseline, options("--kept")).changes).toEqual(["gone t --old"]);
    expect(update(JSON.stringify(options("--kept")), first.baseline, options("--kept")).changes).toEqual([]);
  });

  test("takes a subcommand that gave no answer as unchanged", () => {
    const baseline = { subcommands: [{ name: "sub", ...options("--a", "--deleted") }] };
    const silent = { name: "sub" };
    const text = JSON.stringify({ subcommands: [{ name: "sub", ...options("--a") }] });
    expect(update(text, baseline, { subcommands: [silent] }, [silent])).toMatchObject({
      text,
      baseline,
      changes: [],
    });
  });

  test("with no baseline only adds, and names what the help lacks", () => {
    const text = JSON.stringify({ description: "mine", ...options("--old") });
    const result = update(text, undefined, { description: "new", ...options("--new") });
    expect(JSON.parse(result.text)).toEqual({ description: "mine", ...options("--old", "--new") });
    expect(result.changes).toEqual(["added t --new", "gone t --old"]);
  });

  test("follows a real program from a subfolder, and keeps edits, comments, a BOM, a link and the mode", () => {
    const home = scratch();
    const source = readFileSync(join(SAMPLES, "programs/vault-argparse.py"), "utf8");
    const program = home.write("app/vault", source, 0o755);
    const learn = (cwd, ...flags) =>
      home.ghostline(["spec", "learn", program, ...flags], { cwd: join(home.home, cwd) });
    const other = home.write("other", "mine");
    mkdirSync(join(home.home, "app/.ghostline/specs/.learnt"), { recursive: true });
    symlinkSync(other, join(home.home, "app/.ghostline/specs/.learnt/vault.json"));
    const file = learn("app", "--project").stdout.trim();
    expect(readFileSync(other, "utf8")).toBe("mine");
    const edited = `\ufeff${readFileSync(file, "utf8")}`
      .replace('"snapshots to keep"', '"Mine" /* why */')
      .replace(/^.*"--size".*\n/m, "")
      .replaceAll("\n", "\r\n");
    const target = home.write("app/sub/real.json", edited, 0o600);
    home.run("rm", [file]);
    symlinkSync(target, file);
    expect(learn("app/sub", "--update").stdout).toBe(`Nothing to add to ${file}\n`);

    writeFileSync(program, source.replace('"--level"', '"--effort"').replace("snapshots to keep", "other"));
    expect(learn("app/sub", "--update").stdout).toBe(
      `added    vault backup --effort\ngone     vault backup --level\nUpdated ${file}\n`,
    );
    const added = /,\r\n +\{\s+"name": "--effort".*?\] \}\s+\}/s;
    expect(readFileSync(target, "utf8").replace(added, "")).toBe(edited);
    expect(statSync(target).mode & 0o777).toBe(0o600);

    writeFileSync(target, "{ broken");
    expect(learn("app", "--update")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("vault.json:1"),
    });
    expect(readFileSync(target, "utf8")).toBe("{ broken");
  });
});
