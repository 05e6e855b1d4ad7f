// Learning from installed programs, with stand-ins that print recorded help.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { listSpecSources } from "../../src/cli/spec/list.ts";
import { specPlaces } from "../../src/cli/spec/places.ts";
import { writeTrusted } from "../../src/machine/trust.ts";
import { Tab, tab } from "../suggest/support.ts";
import { MemoryMachine } from "../support/memory-machine.ts";
import { Scratch } from "../support/scratch.ts";

const ELF = "\x7fELF";
const COBRA = `${ELF}${" ".repeat((1 << 20) - 10)}github.com/spf13/cobra`;
const CLAP = `${ELF} src/clap_builder-4.5.0/src/lib.rs`;

const clapHelp = (commands, options = "") =>
  `Usage: tool [OPTIONS] <COMMAND>\n\nCommands:\n${commands.map((name) => `  ${name}  Does ${name}\n`).join("")}\nOptions:\n  -h, --help  Print help\n${options}`;

const PRESS = {
  "--help": clapHelp(["apples", "pears"]),
  "apples --help":
    "Usage: press apples [OPTIONS] <CRATE>\n\nOptions:\n      --force <LEVEL>  How hard [possible values: soft, hard]\n",
};

/** This machine, as far as the engine can tell, with programs whose files hold any bytes. */
class Programs extends MemoryMachine {
  host = "";
  contents = new Map<string, string>();

  install(file, answers, contents = "#!/bin/sh\n") {
    this.set(file, ({ argv }) => answers[argv.slice(1).join(" ")] ?? "");
    this.contents.set(file, contents);
  }

  async readRange(file, from, length) {
    return Buffer.from(this.contents.get(file) ?? "", "latin1").subarray(from, from + length);
  }

  get asked() {
    return this.ran.map(({ argv }) => argv.slice(1).join(" "));
  }
}

function setUp(PATH = "/bin") {
  const home = new Scratch();
  const machine = new Programs({ "/work/notes.txt": "" }, { HOME: home.home });
  const open = () => {
    const shell = new Tab(home, { cwd: "/work", env: { HOME: "/home/me", PATH } }, { machine });
    onTestFinished(() => shell.close());
    shell.prompt({}, { providers: { help: true } });
    return shell;
  };
  return { home, machine, open, shell: open() };
}

describe("a well-known tool", () => {
  test("with no spec gets its subcommands, and not the folder's files", async () => {
    const { machine, shell } = setUp();
    machine.install("/bin/jj", PRESS);
    expect((await shell.names("jj ")).slice(0, 2)).toEqual(["apples", "pears"]);
    expect(await shell.names("jj ", "file")).toEqual([]);
    expect(await shell.names("jj apples --force ")).toEqual(["soft", "hard"]);
    expect(await shell.top("jj apples ")).toBe("notes.txt");
  });

  test("joins its spec: what is new appears, what is gone goes last, and the spec's values stay", async () => {
    const { machine, shell } = setUp();
    machine.set("/work/pyproject.toml", '[project]\ndependencies = ["rich>=13"]');
    machine.install("/bin/uv", {
      "--help": clapHelp(["auth", "remove", "sync"]),
      "sync --help": "Options:\n      --dry-run  Change nothing\n      --frozen  Keep the lock\n",
    });
    const names = await shell.names("uv ", "subcommand");
    expect(names.slice(0, 3).sort()).toEqual(["auth", "remove", "sync"]);
    expect(names).toContain("run");
    expect((await shell.names("uv sync --")).slice(0, 4).sort()).toEqual([
      "--dry-run",
      "--frozen",
      "--help",
      "-h",
    ]);
    expect(await shell.top("uv remove ")).toBe("rich");
    const { explanation } = await shell.ask("uv au", { explain: true });
    expect(explanation.specs).toContainEqual({ name: "uv", source: "learnt from /bin/uv" });
    expect(explanation.rows[0].points).toHaveProperty(["learnt from the program"]);
  });

  test.each([
    ["-g, --global", ["-g", "--global"]],
    ["-g, --group <NAME>", ["-g"]],
  ])("that lists %s leaves its spec's lone flag as %j", async (listed, names) => {
    const { machine, shell } = setUp();
    machine.install("/bin/npm", {
      "--help": clapHelp(["uninstall"]),
      "uninstall --help": `Options:\n  ${listed}  Does it\n`,
    });
    const { items } = await shell.ask("npm uninstall -");
    expect(items.find((item) => item.names.includes("-g")).names).toEqual(names);
  });

  test("is asked only about the nodes in use, from an empty folder, and gets no typed word", async () => {
    const { machine, shell } = setUp();
    machine.install("/bin/jj", PRESS);
    for (const line of ["jj ap", "jj secret ", "jj --token=x apples --force hard a -", "jj apples more "])
      await shell.ask(line);
    expect(machine.asked).toEqual(["--help", "apples --help"]);
    expect(machine.ran.map(({ cwd }) => cwd)).toEqual([undefined, undefined]);
  });

  test("is asked once for each version of its file, across tabs", async () => {
    const { machine, shell, open } = setUp();
    machine.install("/bin/jj", PRESS);
    await shell.ask("jj ");
    expect(await open().top("jj ")).toBe("apples");
    expect(machine.asked).toEqual(["--help"]);
    machine.install("/bin/jj", { "--help": clapHelp(["plums"]) });
    shell.prompt();
    expect(await shell.names("jj ", "subcommand")).toEqual(["plums"]);
  });

  test("behind a version manager is asked again after a day", async () => {
    const { machine, shell, open } = setUp("/opt/shims");
    machine.install("/opt/shims/jj", PRESS);
    await shell.ask("jj ");
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 25 * 3600_000 });
    onTestFinished(() => void vi.useRealTimers());
    await open().ask("jj ");
    expect(machine.asked).toEqual(["--help", "--help"]);
  });

  test.each([
    ["cut short", (text) => text.slice(0, 50)],
    ["from another version", (text) => text.replace('"version":1', '"version":99')],
    ["of another shape", (text) => text.replace('"options":[', '"options":7,"x":[')],
    ["changed inside a name", (text) => text.replace("apples", "appl?s")],
    ["missing an option's fields", (text) => text.replace('"options":[', '"options":[null,')],
  ])("is asked again when its cache is %s", async (_, damage) => {
    const { home, machine, shell, open } = setUp();
    machine.install("/bin/jj", PRESS);
    await shell.ask("jj ");
    const cache = join(home.home, ".cache/ghostline/learnt");
    const file = join(
      cache,
      readdirSync(cache, { recursive: true }).find((name) => name.endsWith(".json")),
    );
    writeFileSync(file, damage(readFileSync(file, "utf8")));
    expect(await open().top("jj ")).toBe("apples");
    expect(machine.asked).toEqual(["--help", "--help"]);
  });

  test.each([
    "rm -r learnt; : >learnt",
    'd=$(echo learnt/*); rm -r "$d"; ln -s nowhere "$d"',
    'f=$(echo learnt/*/*); rm "$f"; mkdir -p "$f/x"',
    'f=$(echo learnt/*/*); rm "$f"; mkfifo "$f"',
  ])("is asked only once more after `%s` in its cache", async (damage) => {
    const { home, machine, shell, open } = setUp();
    machine.install("/bin/jj", PRESS);
    await shell.ask("jj ");
    expect(home.run("sh", ["-ec", `cd .cache/ghostline; ${damage}`]).status).toBe(0);
    expect([await open().top("jj "), await open().top("jj ")]).toEqual(["apples", "apples"]);
    expect(machine.asked).toEqual(["--help", "--help"]);
  });

  test("is learnt even when the cache cannot be written", async () => {
    const { home, machine, shell } = setUp();
    home.write(".cache");
    machine.install("/bin/jj", PRESS);
    expect(await shell.top("jj ")).toBe("apples");
  });

  test("that is slow keeps no row of its spec waiting", async () => {
    const { machine, shell } = setUp();
    machine.set("/bin/uv", () => new Promise(() => {}));
    const result = await shell.ask("uv syn", { until: () => true });
    expect(result).toMatchObject({ loading: true, items: [{ names: ["sync"] }] });
  });

  test("is left alone when the setting is off, or the person's own spec replaces it", async () => {
    const { machine, shell } = setUp();
    machine.install("/bin/jj", PRESS);
    machine.install("/bin/pixi", PRESS);
    shell.spec("pixi", { subcommands: [{ name: "mine" }] });
    expect(await shell.names("pixi ")).toEqual(["mine"]);
    shell.prompt({}, { providers: { help: false } });
    expect(await shell.names("jj ")).toEqual(["notes.txt"]);
    expect(machine.asked).toEqual([]);
  });

  test("does not bring back what the person's spec removed", async () => {
    const { machine, shell } = setUp();
    machine.install("/bin/uv", { "--help": clapHelp(["auth", "sync"]) });
    shell.spec("uv", { extend: true, subcommands: [{ name: "sync", remove: true }] });
    const names = await shell.names("uv ");
    expect([names.includes("auth"), names.includes("sync")]).toEqual([true, false]);
  });

  test("whose help hides names gets them from its completion script, and they go last", async () => {
    const { machine, shell } = setUp();
    const script = `  ruff,press)\n    cmd="ruff__press"\n  ruff)\n    opts="press <FILE>"\n  ruff__press)\n    opts="--aside --force soft"\n`;
    const answers = { "press --help": PRESS["apples --help"], "generate-shell-completion bash": script };
    machine.install("/bin/ruff", { "--help": clapHelp(["press"]), ...answers });
    shell.prompt({}, { providers: { filesystem: false } });
    const names = await shell.names("ruff press --");
    expect(names.filter((name) => /aside|force|soft/.test(name))).toEqual(["--force", "--aside"]);
  });

  test("keeps a parent's options below it when the two share one help text", async () => {
    const { machine, shell } = setUp();
    const forms = "Usage:\n  jj pkg get\n  jj pkg set\n\nOptions:\n  --json  As JSON\n";
    const listed = clapHelp(["list", "edit"], "  --global  For all\n");
    const answers = { "pkg --help": forms, "config --help": listed, "config list --help": listed };
    machine.install("/bin/jj", { "--help": clapHelp(["pkg", "config"]), ...answers });
    expect(await shell.names("jj pkg get ")).toEqual(["--json"]);
    expect((await shell.names("jj config list ")).sort()).toEqual(["--global", "--help", "-h"]);
    expect(machine.asked).toEqual(["--help", ...Object.keys(answers)]);
  });

  test("is not asked about an alias or a plug-in, which may be anything", async () => {
    const { machine, shell } = setUp();
    const list = "Installed Commands:\n    clippy  Lint\n    mine  Does mine\n    quiet\n    x  alias: run\n";
    machine.install("/bin/cargo", { "--help": clapHelp(["build"]), "--list": list });
    for (const plugin of ["clippy", "mine", "watch"]) machine.install(`/bin/cargo-${plugin}`, {});
    expect(await shell.names("cargo ")).toEqual(expect.arrayContaining(["clippy", "quiet", "x", "watch"]));
    for (const word of ["clippy", "mine", "quiet", "x", "watch"]) await shell.ask(`cargo ${word} -`);
    expect(machine.asked.filter((args) => args.endsWith(" --help"))).toEqual([
      "clippy --help",
      "check --help",
    ]);
  });
});

describe("another program", () => {
  test.each([
    ["clap", CLAP],
    ["cobra", COBRA],
  ])("built with %s is learnt once the person has run it", async (_, contents) => {
    const { machine, shell } = setUp();
    machine.install("/bin/press", PRESS, contents);
    shell.client.ran("which press");
    expect(await shell.names("press ")).toEqual(["notes.txt"]);
    expect(machine.asked).toEqual([]);
    shell.client.ran("press pears");
    shell.prompt();
    expect(await shell.names("press ", "subcommand")).toEqual(["pears", "apples"]);
  });

  test("built with cobra gives its global flags too, and gets --help only where it lists that", async () => {
    const { machine, shell } = setUp();
    const answers = {
      "__complete -": "--help\thelp\n:4\n",
      "--help": "Available Commands:\n  sync  Copy\n  exec  Run\n",
      "__complete sync -": "--help\thelp\n--quiet\tSay less\n-q\tSay less\n:4\n",
      "sync --help": "Flags:\n      --size int  How much\n",
      "__complete exec -": ":0\n",
      "help exec": "Flags:\n      --tty  With a terminal\n",
    };
    machine.install("/bin/press", answers, COBRA);
    shell.client.ran("press sync");
    expect((await shell.names("press sync -")).sort()).toEqual(["--help", "--quiet", "--size", "-q"]);
    expect(await shell.names("press exec -")).toEqual(["--tty"]);
    expect(machine.asked.sort()).toEqual(Object.keys(answers).sort());
  });

  test.each([
    ["a script", "/bin/press", "press", `#!/bin/sh\n# ${CLAP}`, true],
    ["a compiled program with another parser", "/bin/press", "press", ELF, false],
    ["a program that is given by its path", "/work/press", "./press", CLAP, true],
    ["a program in the folder, on PATH", "/work/bin/press", "press", CLAP, true],
    ["a well-known name in the project", "/work/bin/jj", "jj", CLAP, true],
    ["a well-known name in another project", "/other/.venv/bin/jj", "jj", CLAP, true],
    ["a package's program", "/deps/node_modules/.bin/jj", "jj", CLAP, true],
  ])("is never asked when it is %s", async (_, file, word, contents, hasHint) => {
    const { machine, shell } = setUp("/bin:/work/bin:/other/.venv/bin:/deps/node_modules/.bin");
    machine.set("/other/.git/", "");
    machine.install(file, PRESS, contents);
    shell.client.ran(`${word} pears`);
    const { items, notice } = await shell.ask(`${word} `);
    expect(items.map(({ label }) => label)).toContain("notes.txt");
    expect(notice).toBe(hasHint ? `To learn its options, run \`ghostline spec learn ${word}\`` : undefined);
    expect(machine.asked).toEqual([]);
  });

  test("in a project is learnt once that is trusted", async () => {
    const { home, machine, shell } = setUp("/work/bin");
    machine.install("/work/bin/jj", PRESS);
    writeTrusted(home.env, ["/work"]);
    shell.prompt();
    expect(await shell.top("jj ")).toBe("apples");
  });
});

test("plug-ins on PATH are subcommands", async () => {
  const { machine, shell } = setUp();
  for (const name of ["git-absorb", "kubectl-view_secret", "kubectl-cert-renew", "ssh-keygen"])
    machine.install(`/bin/${name}`, {});
  expect(await shell.top("git abs")).toBe("absorb");
  expect(await shell.top("kubectl vie")).toBe("view-secret");
  expect(await shell.names("kubectl cert")).toContain("cert");
  expect(await shell.names("ssh key")).toEqual([]);
});

test("a man page's subcommands, and those with pages of their own, join the spec", async () => {
  const shell = tab();
  const page = (title, synopsis, rest = "") =>
    `.TH X 1\n.SH NAME\n${title}\n.SH SYNOPSIS\n${synopsis}\n${rest}`;
  const commands = ".SH COMMANDS\n.TP\n.B git-zoom(1)\nZoom in\n.TP\n.B git-status(1)\nShow it\n";
  shell.home.write("man/man1/git.1", page("git \\- track", "git <command>", commands));
  shell.home.write(
    "man/man1/git-zip.1",
    page("git-zip \\- Pack it", "\\fIgit zip\\fR", ".SH OPTIONS\n.TP\n.B --tight\nMore\n"),
  );
  shell.home.write("man/man1/git-zero.1", page("git-zero \\- Another program", "git-zero FILE"));
  shell.prompt(
    { env: { ...shell.home.env, MANPATH: join(shell.home.home, "man") } },
    { providers: { man: true } },
  );
  const { items } = await shell.ask("git z");
  expect(
    items
      .slice(0, 2)
      .map(({ label, description }) => [label, description])
      .sort(),
  ).toEqual([
    ["zip", "Pack it"],
    ["zoom", "Zoom in"],
  ]);
  expect(await shell.names("git z")).not.toContain("zero");
  expect(await shell.top("git zip --t")).toBe("--tight");
});

test("the real npm teaches what its spec lacks, and spec list says so until it is gone", async () => {
  const shell = tab();
  shell.home.stub("npm", `PATH='${process.env.PATH}' exec npm "$@"`);
  shell.prompt({}, { providers: { help: true } });
  expect(await shell.top("npm explai")).toBe("explain");
  expect(await shell.names("npm explain --js")).toContain("--json");
  const listed = () => listSpecSources(specPlaces(shell.home.env, shell.home.home), ["npm"]);
  const source = join(shell.home.bin, "npm");
  expect((await listed())[0]).toEqual({ name: "npm", source, status: "learnt", nodes: ["", "explain"] });
  rmSync(source);
  expect(await listed()).toEqual([{ name: "npm", source: "fig", status: "active" }]);
});
