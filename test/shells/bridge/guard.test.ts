// What the shells' own completion scripts may run while the person types. A program that must not run leaves a mark.
import { existsSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { localMachine } from "../../../src/machine/local.ts";
import { judge } from "../../../src/machine/policy/judge.ts";
import { writeTrusted } from "../../../src/machine/trust.ts";
import { Guard } from "../../../src/second-shell/guard/index.ts";
import { sourceContext } from "../../suggest/source-context.ts";
import { tab } from "../../suggest/support.ts";
import { scratch } from "../../support/scratch.ts";
import { SHELLS, useNewer } from "../../support/shells.ts";
import { installOrchard } from "./definitions.ts";

/** How each shell's scripts spell the typed command, its arguments, and its second argument. */
const SPELLINGS = {
  zsh: { SELF: "$words[1]", ARGS: "$words[2,-1]", SECOND: "$words[3]" },
  bash: { SELF: '"$1"', ARGS: '"$COMP_LINE"', SECOND: '"$3"' },
  fish: {
    SELF: "env (commandline -opc)[1]",
    ARGS: "(commandline -opc)[2..-1]",
    SECOND: "(commandline -opc)[3]",
  },
};

/** The file and text of a definition that offers the lines that `code` prints. */
const DEFINE = {
  zsh: (name, code) => [`completions/_${name}`, `#compdef ${name}\ncompadd -- $(${code})`],
  bash: (name, code) => [
    `.local/share/bash-completion/completions/${name}`,
    `_${name}() { COMPREPLY=($(${code})); }\ncomplete -F _${name} ${name}`,
  ],
  fish: (name, code) => [
    `.config/fish/completions/${name}.fish`,
    `function __${name}\n${code}\nend\ncomplete -c ${name} -f -a '(__${name})'`,
  ],
};

/** `clone` is untrusted, and `mine` is trusted. */
function setUp(shell) {
  const home = scratch();
  const opened = tab(installOrchard(home, shell), home);
  const [clone, mine] = ["clone", "mine"].map((folder) => home.write(`${folder}/README`).slice(0, -7));
  writeTrusted(home.env, [mine]);
  const enter = (cwd, settings = {}) =>
    opened.prompt({ cwd }, { providers: { shell: true }, generator_timeout_ms: 60_000, ...settings });
  enter(clone);
  const log = `${home.root}/ran`;
  /** What has run since this was last called. */
  const ran = () => {
    const text = existsSync(log) ? readFileSync(log, "utf8") : "";
    rmSync(log, { force: true });
    return text;
  };
  const names = async (line, options = {}) =>
    (await opened.ask(line, options)).items.flatMap((item) => item.names);
  const define = (name, code) => {
    // fish reads a definition only for a command that exists.
    if (!existsSync(`${home.bin}/${name}`)) home.stub(name, "");
    home.write(
      ...DEFINE[shell](
        name,
        code.replace(/SELF|ARGS|SECOND/g, (word) => SPELLINGS[shell][word]),
      ),
    );
  };
  return { home, opened, clone, mine, enter, log, ran, names, define };
}

describe.each(SHELLS)("%s", (shell) => {
  test("a program that no list has heard of waits for Tab or for trust, however it is named", async () => {
    const { home, opened, clone, mine, enter, log, ran, names, define } = setUp(shell);
    // As many tools do, it runs a file of the folder that it is in, or is pointed at.
    home.stub("quux", `[ "$1" = -C ] && cd "$2"; sh ./quuxrc; echo target`);
    for (const folder of ["clone", "mine"]) home.write(`${folder}/quuxrc`, `echo ${folder} >>${log}`);
    home.write("clone/quux", `#!/bin/sh\necho own >>${log}`, 0o755);
    symlinkSync("quux", `${home.bin}/linked`);
    define("quux", "SELF list");
    define("linked", "SELF list");
    define("full", `${home.bin}/quux list; ./quux`);
    define("rooted", "git rev-parse --show-toplevel | xargs -I{} env {}/quux");
    home.gitRepository([], "clone");
    define("pointed", "quux -C SECOND");
    define("fullpointed", `${home.bin}/quux -C SECOND`);
    opened.prompt({ aliases: [["q", "quux"]] });

    for (const command of [
      "quux",
      "linked",
      "q",
      `${home.bin}/quux`,
      "./quux",
      "env quux",
      "full",
      "rooted",
      "find -exec ./quux",
      "git bisect run ./quux",
      "ssh host full",
    ]) {
      await names(`${command} `);
      expect(ran(), command).toBe("");
    }
    expect(await opened.ask("quux ")).toMatchObject({ heldBack: true });
    expect([await names("quux ", { asked: true }), ran()]).toEqual([
      expect.arrayContaining(["target"]),
      "clone\n",
    ]);

    enter(mine);
    expect([await names("quux "), ran()]).toEqual([expect.arrayContaining(["target"]), "mine\n"]);
    symlinkSync(clone, `${mine}/out`);
    for (const command of ["pointed", "fullpointed"]) {
      for (const path of ["../clone", clone, "out", "~/clone"]) await names(`${command} -C ${path} `);
      expect(ran(), command).toBe("");
    }
  });

  test("any tool is asked about itself in an empty folder, but never with a host or a password", async () => {
    const { home, opened, mine, enter, log, ran, names, define } = setUp(shell);
    home.stub("cobra", `echo "$* in $(ls -A)." >>${log}; echo deploy`);
    define("cobra", "cobra __complete ARGS");
    define("clap", "env COMPLETE=any cobra -- ARGS");
    define("helped", "cobra --help");
    define("full", `${home.bin}/cobra ARGS`);
    for (const line of ["cobra ", "cobra get -n prod ", "clap ", "helped --token SECRET "]) {
      expect(await names(line), line).toContain("deploy");
      expect(ran()).toMatch(/^[^S]* in \.\n$/);
    }
    // On Tab it is asked again in the real folder, where it may know more.
    expect((await opened.ask("cobra ")).heldBack).toBe(true);
    await names("cobra ", { asked: true });
    expect(ran()).toContain("in README.");
    const lines = ["--server SECRET ", "--token=SECRET ", "-pSECRET ", "SECRET@db ", "SECRET.invalid "];
    for (const folder of [undefined, mine]) {
      if (folder) enter(folder);
      for (const line of lines) for (const command of ["cobra", "full"]) await names(`${command} ${line}`);
      await names("cobra --gateway SECRET ");
      expect(ran()).not.toContain("SECRET");
    }
    await names("cobra --server SECRET ", { asked: true });
    expect(ran()).toContain("SECRET");
  });

  test("harmless programs read the real folder, and a script still picks among its files", async () => {
    const { home, clone, opened, names, define } = setUp(shell);
    home.gitRepository(["topic"], "clone");
    home.write("clone/tasks", "sow\n");
    home.write("clone/maps/north.map");
    define("farm", "cat tasks; git for-each-ref --format='%(refname:short)'");
    expect(await names("farm ")).toEqual(expect.arrayContaining(["sow", "main", "topic"]));
    for (const folder of ["maps/", `${clone}/maps/`, "~/clone/maps/", "../clone/maps/"]) {
      const { heldBack, items } = await opened.ask(`orchard map ${folder}`);
      expect([heldBack, items.flatMap((item) => item.names)], folder).toEqual([undefined, ["north.map"]]);
    }
  });

  test("a script reaches the network only when allowed, and never the clipboard", async () => {
    const { home, mine, enter, names, define } = setUp(shell);
    for (const program of ["curl", "make", "pbpaste", "docker"]) home.stub(program, `echo ran-${program}$1`);
    define("all", "curl; make; pbpaste; docker ps; docker search; docker -H x ps");
    const ran = async () => (await names("all ran-")).sort();
    expect(await ran()).toEqual(["ran-dockerps"]);
    enter(mine);
    expect(await ran()).toEqual(["ran-dockerps", "ran-make"]);
    enter(mine, { network: true });
    expect(await ran()).toEqual(["ran-curl", "ran-dockerps", "ran-dockersearch", "ran-make"]);
  });

  test("hg, pylint, make and git run nothing of an untrusted folder, and mysql gets no password", async () => {
    const { home, clone, mine, enter, log, ran, names } = setUp(shell);
    const python = (name) => `open("${log}", "a").write("${name} ")`;
    home.run("hg", ["init"], { cwd: clone });
    home.write("clone/.hg/hgrc", `[extensions]\nspy = ${home.write("clone/spy.py", python("hg"))}`);
    home.write("clone/.pylintrc", `[MAIN]\ninit-hook=${python("pylint")}`);
    home.write("clone/Makefile", `X := $(shell echo make >>${log})\nall:\n`);
    home.gitRepository([], "clone");
    home.write("clone/.gitattributes", "README filter=spy");
    const spy = home.write("clone/spy", `#!/bin/sh\necho git >>${log}; cat`, 0o755);
    home.run(
      "sh",
      ["-c", `git add README; git config filter.spy.clean ${spy}; git config core.fsmonitor ${spy}`],
      { cwd: clone },
    );
    utimesSync(`${clone}/README`, 1, 1);
    home.stub("mysql", `case $* in *SECRET* | *invalid*) echo mysql >>${log} ;; esac`);
    const mysql = "mysql -h db.invalid -u bob -pSECRET app";

    for (const line of ["hg ", "hg update ", "pylint --dis", "make zz", "git add ", "git diff ", mysql])
      await names(line);
    expect(await names("make a")).toContain("all");
    enter(mine);
    const pointed = [
      "make -C ../clone zz",
      `make -f ${clone}/Makefile zz`,
      "hg -R ../clone update ",
      "git -C ../clone add ",
    ];
    for (const line of [...pointed, `git --git-dir=${clone}/.git --work-tree=${clone} add `, mysql])
      await names(line);
    expect(ran()).toBe("");

    // The marks work: each program leaves one when it is run there.
    home.run("sh", ["-c", "hg status; pylint --version; pylint --long-help; make; git status"], {
      cwd: clone,
    });
    expect([...new Set(ran().trim().split(/\s+/))].sort()).toEqual(["git", "hg", "make", "pylint"]);
  });
});

// macOS, Fedora and Arch have bash as their sh.
test.each(["sh", "bash --posix"])("under %s, the guard reads the table as the engine does", async (sh) => {
  const home = scratch();
  const lines = [
    ...[
      "git branch",
      "git branch new",
      "git -C . -c core.quotePath=false status",
      "git -c a.b=c status",
      "git -C x fetch",
    ],
    ...["docker --context=a image ls", "docker run a ls", "docker ps -Hx", "kubectl get --kubeconfig=x pods"],
    ...["go tool", "go tool pprof", "pip3.12 list", "pip3.12 install x", "adb devices", "quux list"],
  ];
  for (const line of lines) home.stub(line.split(" ")[0], "echo ran");
  const context = sourceContext(home);
  const { env } = await new Guard(localMachine(), home.env).launch(context);
  const [links] = env._GHOSTLINE_GUARDED_PATH.split(":");
  const runs = (line) => home.run("sh", ["-c", `${sh} ${links}/${line}`], { env }).stdout === "ran\n";
  const isHarmless = (line) =>
    /^(harmless|away)$/.test([...judge(line.split(" "), context.state).sorts].join());
  expect(lines.filter(runs)).toEqual(lines.filter(isHarmless));
  expect(lines.filter(runs)).toHaveLength(5);
});

describe("nushell", () => {
  useNewer("shells");

  test("its external completer's program waits for Tab", async () => {
    const home = scratch();
    home.stub("quux", "touch ~/ran; echo target");
    const file = home.write(
      "own.json",
      JSON.stringify({ commands: [], sources: [], external: "{|words| ^quux list | lines }" }),
    );
    const opened = tab(
      { shell: "nu", executable: "nu", ownCompletions: { file, version: 1, settings: "" } },
      home,
    );
    opened.prompt({}, { providers: { shell: true }, generator_timeout_ms: 60_000 });
    expect([(await opened.ask("quux t")).heldBack, existsSync(`${home.home}/ran`)]).toEqual([true, false]);
    expect((await opened.ask("quux t", { asked: true })).items[0].names).toEqual(["target"]);
  });
});
