// What a team needs from a spec for its own tool, as the engine answers.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { keepsToServers } from "../../../src/generators/servers.ts";
import { writeTrusted } from "../../../src/machine/trust.ts";
import { need } from "../../support/optional.ts";
import { tab } from "../support.ts";

const running = (...script) => ({ args: { name: "host", generators: { script } } });

describe("a failure", () => {
  test.each([
    ["a bad exit", "echo >&2 no login; echo >&2 more; exit 3", "tool.json failed: exit status 3: no login"],
    [
      "a traceback",
      "printf >&2 'Traceback:\\n  here\\nKeyError: 1'; exit 1",
      "tool.json failed: exit status 1: KeyError: 1",
    ],
    [
      "a long message",
      `echo >&2 ${"x".repeat(99)}; exit 1`,
      `tool.json failed: exit status 1: ${"x".repeat(32)}…`,
    ],
    ["no program", undefined, "tool.json failed: hosts was not found"],
  ])("of the person's own generator is one line: %s", async (_, script, notice) => {
    const shell = tab();
    if (script) shell.home.stub("hosts", script);
    shell.spec("tool", running("hosts"));
    expect((await shell.ask("tool ")).notice).toBe(notice);
  });

  test("may be a timeout", async () => {
    const shell = tab();
    shell.spec("tool", "args: { generators: { custom: () => new Promise(() => {}) } }");
    shell.prompt({}, { generator_timeout_ms: 50 });
    expect((await shell.ask("tool ")).notice).toBe("tool.js failed: timed out after 50 ms");
  });

  test("is explained with its line, the error output and the log", async () => {
    const shell = tab();
    shell.home.stub("hosts", "echo '<html>'; echo >&2 one; echo >&2 two");
    const file = shell.spec(
      "tool",
      `args: { generators: { script: ["hosts"], postProcess(output) {\n console.log("got %o", output);\n return JSON.parse(output) } } }`,
    );
    const { notice, explanation } = await shell.ask("tool ", { explain: true });
    expect(notice).toMatch(/^tool\.js:3 failed: Unexpected token/);
    expect(explanation.sources).toContainEqual(
      expect.objectContaining({ location: `${file}:3`, stderr: ["one", "two"], log: ["got '<html>'"] }),
    );
  });

  test("of a program is explained with the line of its generator", async () => {
    const shell = tab();
    const file = shell.home.write(
      ".config/ghostline/specs/tool.json",
      JSON.stringify(running("false"), null, 1),
    );
    const { explanation } = await shell.ask("tool ", { explain: true });
    expect(explanation.sources).toContainEqual(expect.objectContaining({ location: `${file}:5` }));
  });

  test("of generateSpec is shown too", async () => {
    const shell = tab();
    shell.spec("tool", 'generateSpec: async () => { throw new Error("no plug-ins") }');
    expect((await shell.ask("tool ")).notice).toBe("tool.js:1 failed: no plug-ins");
  });

  test.each([
    ["a built-in generator", 'args: { generators: { builtin: "git_branches" } }', ""],
    ["a grep with no match", 'args: { generators: { script: ["sh", "-c", "echo a | grep b"] } }', ""],
    [
      "code that handles it",
      'args: { generators: { custom: (_, run) => run({ command: "false" }).then(() => [{ name: "a" }]) } }',
      "",
    ],
    [
      "a folder that is not there",
      'args: { generators: require("@fig/autocomplete-generators").filepaths }',
      "gone/",
    ],
  ])("is not shown for %s", async (_, spec, word) => {
    const shell = tab();
    shell.spec("tool", spec);
    expect((await shell.ask(`tool ${word}`)).notice).toBeUndefined();
  });
});

describe("JSON", () => {
  function withTemplate(...words) {
    const shell = tab();
    shell.home.stub("words", 'echo "($*)"');
    shell.spec("tool", {
      options: [{ name: ["-e", "--env"], args: {} }, { name: "-v" }],
      subcommands: [{ name: "ssh", args: { generators: { script_template: ["words", ...words] } } }],
    });
    return shell;
  }

  test.each(["--env prod", "--env=prod", "-e prod", "-eprod", "-ve prod", "-e dev --env prod"])(
    "gives a generator the value in %s",
    async (option) => {
      expect(await withTemplate("in/{--env}").names(`tool ${option} ssh `)).toEqual(["(in/prod)"]);
    },
  );

  test.each([
    [["a", "--stage={--env}", "b"], "tool ssh ", ["(a b)"]],
    [["a", "--env", "{--env}", "b"], "tool ssh ", ["(a b)"]],
    [["{--env:-dev}"], "tool ssh ", ["(dev)"]],
    [["in/{--env}"], "tool ssh ", []],
    [["{--env}"], "tool --env=-rf ssh ", []],
    [["{--env}"], "tool --env '$(id); {prev_token}' ssh ", ["($(id); {prev_token})"]],
  ])("fills %j for %j", async (words, line, names) => {
    expect(await withTemplate(...words).names(line)).toEqual(names);
  });

  test("takes a list in one word, of fixed values, generated ones or files", async () => {
    const shell = tab();
    shell.home.write("b.txt");
    const list = (name, values) => ({ name, args: { delimiter: ",", ...values } });
    shell.spec("tool", {
      options: [
        list("--only", { suggestions: ["api", "web", "worker"] }),
        list("--on", running("printf", "one\\ntwo").args),
        list("--in", { template: "filepaths" }),
      ],
    });
    expect(await shell.names("tool --only web,")).toEqual(["api", "worker"]);
    expect(await shell.tab("tool --only a")).toBe("tool --only api");
    expect(await shell.tab("tool --only=web,w")).toBe("tool --only=web,worker");
    expect(await shell.names("tool --on two,")).toEqual(["one"]);
    expect(await shell.tab("tool --in a.txt,b")).toBe("tool --in a.txt,b.txt");
  });

  test.each([
    { extensions: ["yaml", ".tar.gz"] },
    { template: "filepaths", extensions: ["*.yaml", "tar.gz"] },
  ])("keeps to the files of %j", async (args) => {
    const shell = tab();
    for (const name of ["a.YAML", "a.json", "ayaml", "a.tar.gz", "all/b.yaml", "all/b.txt"])
      shell.home.write(name);
    shell.spec("tool", { args });
    expect((await shell.names("tool a")).sort()).toEqual(["a.YAML", "a.tar.gz", "all/"]);
    expect(await shell.tab("tool all/")).toBe("tool all/b.yaml ");
  });

  test.each([
    [{ script: ["printf", "api\\tThe API\\r\\nweb\\n"] }],
    [{ script: ["printf", "api\\tThe API;web"], splitOn: ";" }],
    [{ script: ["printf", "x\\napi\\tThe API\\nweb"], transforms: ["split_lines", "skip_first"] }],
    [{ script: ["printf", "api\\tThe API\\nweb\\n:4\\n%.0s", "__complete"] }],
  ])("reads a description after a tab, from %j", async (generators) => {
    const shell = tab();
    shell.spec("tool", { args: { generators } });
    const { items } = await shell.ask("tool ");
    expect(items.map(({ label, description }) => [label, description])).toEqual([
      ["api", "The API"],
      ["web", ""],
    ]);
  });
});

test("a spec extends the next of its name, down to the built-in one", async () => {
  const shell = tab();
  shell.spec("git", { extend: true, subcommands: [{ name: "stahl" }, { name: "stable" }] });
  shell.spec(
    "git",
    'extend: true, subcommands: [{ name: "stair" }, { name: "stahl", remove: true }, { name: "stash", remove: true }]',
  );
  const names = await shell.names("git sta");
  expect(["stable", "stair", "status", "stahl", "stash"].map((name) => names.includes(name))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

describe("a project's spec", () => {
  function project(spec, folder = "app") {
    const shell = tab();
    shell.home.write("app/.ghostline/specs/tool.json", JSON.stringify(spec));
    shell.home.write("app/bin/tool", '#!/bin/sh\nbasename "$PWD"', 0o755);
    shell.home.write("app/src/a.txt");
    shell.prompt({ cwd: join(shell.home.home, folder) });
    const trust = () => {
      writeTrusted(shell.home.env, [join(shell.home.home, "app")]);
      shell.prompt();
    };
    return { shell, trust };
  }

  test.each([
    ["app", ""],
    ["app/src", " in ~/app"],
  ])("in %s names `ghostline trust` until it is trusted", async (folder, where) => {
    const { shell, trust } = project(running("./bin/tool"), folder);
    shell.prompt({}, { providers: { help: true } });
    shell.home.stub("tool", "");
    expect((await shell.ask("tool ")).notice).toBe(
      `To use this project's spec, run \`ghostline trust\`${where.replace("~", shell.home.home)}`,
    );
    expect((await shell.ask("ls ")).notice).toBeUndefined();
    trust();
    expect(await shell.ask("tool ")).toMatchObject({ items: [{ label: "app" }] });
    expect((await shell.ask("tool ")).notice).toBeUndefined();
  });

  test("lists files, and runs a command that has a cwd, from the shell's folder", async () => {
    const generators = [{ template: "filepaths" }, { script: { command: "../bin/tool", cwd: "." } }];
    const { shell, trust } = project({ args: { generators } }, "app/src");
    trust();
    expect((await shell.names("tool ")).sort()).toEqual(["a.txt", "src"]);
  });
});

describe("a spec's own server", () => {
  test("is reached by that spec alone", async () => {
    const shell = tab();
    shell.home.stub("curl", "echo web1");
    const asks = running("curl", "https://api.test/hosts");
    shell.spec("mine", { network: ["api.test"], ...asks });
    shell.spec("other", asks);
    expect(await shell.names("mine ")).toEqual(["web1"]);
    expect(await shell.ask("other ")).toMatchObject({
      items: [],
      notice: expect.stringContaining('"network" in the spec'),
    });
  });

  test.each([
    ["curl -s https://API.test/v1?a=b", true],
    ["curl http://localhost:8080/hosts", true],
    ["curl localhost:8080/hosts", true],
    ["ssh deploy@api.test ls", true],
    ["psql --host=api.test", true],
    ["curl http://localhost:9090/", false],
    ["curl https://api.test.other.test/", false],
    ["curl https://api.test@other.test/", false],
    ["curl https://api.test\\@other.test/", false],
    ["curl https://api.test/ https://other.test/", false],
    ["aws s3 ls", false],
  ])("%s: %s", (command, isAllowed) => {
    expect(keepsToServers(command.split(" "), ["api.test", "localhost:8080"])).toBe(isAllowed);
  });
});

describe("cobra's live values", () => {
  const generators = { builtin: "cobra" };

  function vault(answer) {
    const shell = tab();
    shell.home.write("app/a.yaml");
    shell.home.write("app/b.txt");
    shell.home.write("app/sub/c.yaml");
    shell.home.stub("vault", answer);
    shell.spec("vault", { options: [{ name: "--site", args: { generators } }], args: { generators } });
    shell.prompt({ cwd: join(shell.home.home, "app") });
    return shell;
  }

  test("come from a real program", async () => {
    const shell = tab();
    symlinkSync(need("yq", "cobra"), join(shell.home.bin, "mine"));
    shell.spec("mine", { options: [{ name: "--output-format", args: { generators } }] });
    expect(await shell.names("mine --output-format ")).toEqual(expect.arrayContaining(["json", "toml"]));
    expect(await shell.tab("mine --output-format=js")).toBe("mine --output-format=json ");
  });

  test("see an untrusted folder only on Tab", async () => {
    const shell = vault("ls; echo :4");
    expect(await shell.ask("vault ")).toMatchObject({ items: [{ label: "--site" }], heldBack: true });
    expect((await shell.ask("vault b", { asked: true })).items[0].label).toBe("b.txt");
    writeTrusted(shell.home.env, [shell.state.cwd]);
    shell.prompt();
    expect(await shell.top("vault ")).toBe("a.yaml");
  });

  test("get a word that may be a host only on Tab, even in a trusted folder", async () => {
    const shell = vault('echo "$3"; echo :4');
    writeTrusted(shell.home.env, [shell.state.cwd]);
    shell.prompt();
    expect(await shell.ask("vault --site db.test ")).toMatchObject({
      items: [],
      notice: "Press Tab to ask vault",
    });
    expect((await shell.ask("vault --site db.test ", { asked: true })).items[0].label).toBe("db.test");
  });

  test.each([
    ["yaml\\n:8", "", ["a.yaml", "sub/"]],
    [":16", "", ["sub/"]],
    [":0", "b", ["b.txt"]],
    ["--to\\none\\tFirst\\n_activeHelp_ Pick\\n:4", "", ["one"]],
    ["one\\n:1", "", []],
  ])("follow the answer %j", async (answer, word, names) => {
    expect((await vault(`printf -- '${answer}\\n'`).names(`vault --site ${word}`)).sort()).toEqual(names);
  });
});
