import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import namesakes from "../../src/machine/policy/namesakes.json" with { type: "json" };
import { writeTrusted } from "../../src/machine/trust.ts";
import { isBuiltIn } from "../../src/specs/corpus/catalog.ts";
import { tab } from "../suggest/support.ts";

/** In a trusted folder, with a program whose file holds `mark`, and which notes each run. */
function withProgram(name, mark, output = "") {
  const shell = tab();
  const log = `${shell.home.root}/ran`;
  shell.home.stub(name, `# ${mark}\necho "$*" >>${log}\necho '${output}'`);
  shell.home.write("Taskfile.yml", "tasks: { export: echo }");
  writeTrusted(shell.home.env, [shell.home.home]);
  shell.prompt();
  const onTab = async (line) => (await shell.ask(line, { asked: true })).items.flatMap(({ names }) => names);
  return Object.assign(shell, { onTab, ran: () => (existsSync(log) ? readFileSync(log, "utf8") : "") });
}

test("each shared name has the specs that the table gives it", () => {
  const specs = Object.entries(namesakes).flatMap(([name, { spec, otherwise }]) => [name, spec, otherwise]);
  expect(specs.filter((spec) => spec && !isBuiltIn(spec))).toEqual([]);
});

test.each([
  ["go-task", "github.com/go-task/task"],
  ["a program that is neither", ""],
])("with %s as task, the Taskfile is read and nothing runs, even on Tab", async (_, mark) => {
  const shell = withProgram("task", mark);
  expect([await shell.top("task "), (await shell.onTab("task "))[0], shell.ran()]).toEqual([
    "export",
    "export",
    "",
  ]);
});

test("Taskwarrior keeps its spec and its generators", async () => {
  const shell = withProgram("task", "Taskwarrior", "[]");
  expect(await shell.names("task ")).toContain("reports");
  expect(shell.ran()).toContain("export");
});

test("a shim is not taken for a tool that its version manager names", async () => {
  const shell = withProgram("manager", "Taskwarrior");
  symlinkSync("manager", `${shell.home.bin}/task`);
  expect([await shell.onTab("task ex"), shell.ran()]).toEqual([["export"], ""]);
});

test.each([
  // What the file holds, whether the spec's rows show, and whether its generator runs.
  ["github.com/superfly/flyctl", true, true],
  ["github.com/concourse/concourse", false, false],
  ["nothing known", true, false],
])("fly that holds %s", async (mark, hasRows, runs) => {
  const shell = withProgram("fly", mark, "{}");
  await shell.onTab("fly apps create --org ");
  expect([(await shell.names("fly laun")).includes("launch"), shell.ran() !== ""]).toEqual([hasRows, runs]);
});

describe("a Taskfile", () => {
  function project(files) {
    const shell = tab();
    for (const [name, text] of Object.entries(files)) shell.home.write(`app/${name}`, text);
    shell.home.write("app/src/x");
    shell.prompt({ cwd: `${shell.home.home}/app/src` });
    return async (line) => {
      const { items } = await shell.ask(line);
      return items
        .filter(({ kind }) => kind === "argument")
        .map(({ names, description }) => [names.toSorted().join(" "), description || []].flat().join(": "))
        .sort();
    };
  }

  test("gives its public tasks, from a folder below it", async () => {
    const rows = project({
      "Taskfile.dist.yaml": `\ufeffversion: '3'\r\ntasks:\r
  build: { desc: Compile it, aliases: [b] }\r
  lint: eslint .\r
  clean: [rm x]\r
  setup: { internal: true }\r
  "start:*": { cmd: x }\r\n`,
      "other.yml": "tasks: { deploy: x }",
    });
    expect(await rows("task ")).toEqual(["b build: Compile it", "clean", "lint"]);
    expect(await rows("go-task lint ")).toEqual(["b build: Compile it", "clean"]);
    expect(await rows("task -t ../other.yml ")).toEqual(["deploy"]);
    expect([await rows("task lint -- "), await rows("task -d / "), await rows("task -g ")]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test("gives those of the files that it includes", async () => {
    const rows = project({
      "Taskfile.yml": `vars: { PARTS: parts }
includes:
  docs: ./docs
  web: { taskfile: "{{.PARTS}}/shared.yml", aliases: [w], excludes: [stop] }
  api: "{{.ROOT_DIR}}/parts/shared.yml"
  flat: { taskfile: "parts/{{OS}}.yml", flatten: true }
  hidden: { taskfile: parts/shared.yml, internal: true }
  gone: { taskfile: missing.yml, optional: true }
  broken: parts/broken.yml
  remote: https://example.invalid/Taskfile.yml`,
      "docs/Taskfile.yml": "includes: { deep: ../parts/deep.yml, loop: .. }\ntasks: { default: x }",
      "parts/shared.yml": "tasks: { run: x, stop: x }",
      "parts/deep.yml": "tasks: { dig: x }",
      "parts/broken.yml": "tasks: [",
      [`parts/${process.platform}.yml`]: "tasks: { native: x }",
    });
    expect(await rows("task ")).toEqual([
      "api:run",
      "api:stop",
      "docs docs:default",
      "docs:deep:dig",
      "native",
      "w:run web:run",
    ]);
  });
});
