// What the shells' own completion scripts may run while the person types. A program that must not run leaves a mark.
import { existsSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { judge } from "../../../src/machine/policy/judge.ts";
import { writeTrusted } from "../../../src/machine/trust.ts";
import { Guard } from "../../../src/second-shell/guard/index.ts";
import { sourceContext } from "../../suggest/source-context.ts";
import { tab } from "../../suggest/support.ts";
import { scratch } from "../../support/scratch.ts";
import { SHELLS, useNewer } from "../../support/shells.ts";
import { installOrchard, READS_VARIABLE } from "./definitions.ts";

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

  test("a script has no way to an untrusted project until Tab", async () => {
    const { home, clone, opened, names, define, ran, log } = setUp(shell);
    home.gitRepository(["topic"], "clone");
    home.gitRepository(["dotfiles"]);
    home.write("clone/tasks", "sow\n");
    home.write("clone/bin/cat", `#!/bin/sh\necho cat >>${log}; exec /bin/cat "$@"`, 0o755);
    const ways = {
      folder: "cat tasks",
      before: "cat $OLDPWD/tasks",
      exported: "cat $FARM/tasks",
      unexported: "cat $crop/tasks",
      line: "cat SECOND/tasks",
      git: "git for-each-ref --format='%(refname:short)'",
    };
    for (const [name, code] of Object.entries(ways)) define(`by-${name}`, code);
    opened.prompt({
      env: { ...home.env, PATH: `${clone}/bin:${home.env.PATH}`, FARM: clone, PWD: clone, OLDPWD: clone },
      ownCompletions: { file: "", version: 0, settings: READS_VARIABLE[shell].setting(clone) },
    });
    const paths = [clone, "~/clone", "../../../../../clone"].map((path) => `line -C ${path}`);
    const offered = async (lines, options) => {
      const all = [];
      for (const line of lines) all.push(await names(`by-${line} `, options));
      return all.map((found) => found.filter((name) => /^(sow|topic|dotfiles)$/.test(name)).join());
    };
    const lines = [...Object.keys(ways), ...paths];
    expect([await offered(lines), ran()]).toEqual([lines.map(() => ""), ""]);
    const onTab = await offered(["folder", "exported", "unexported", "git", paths[0]], { asked: true });
    expect(onTab).toEqual(["sow", "sow", "sow", "topic", "sow"]);
    // Nothing of Tab's stays behind.
    ran();
    opened.prompt();
    expect([await offered(lines), ran()]).toEqual([lines.map(() => ""), ""]);
  });

  test("a damaged guard is mended at the next prompt", async () => {
    const { home, opened, names, define } = setUp(shell);
    define("farm", "basename sow");
    const damages = [
      "for file in guard.sh entry-*; do : >$file; done",
      "chmod -x entry-*",
      "rm entry-* */basename",
      "guard=$PWD; cd ..; rm -r $guard; : >$guard",
    ];
    expect(await names("farm ")).toContain("sow");
    for (const damage of damages) {
      expect(home.run("sh", ["-ec", `cd .cache/ghostline/bridge/guard-*; ${damage}`]).status).toBe(0);
      opened.prompt();
      expect(await names("farm "), damage).toContain("sow");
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
      "git -C . -c core.quotePath=false ls-files",
      "git -c a.b=c ls-files",
      "git -C x fetch",
    ],
    ...["docker --context=a image ls", "docker run a ls", "docker ps -Hx", "kubectl get --kubeconfig=x pods"],
    ...["go tool", "go tool pprof", "pip3.12 list", "pip3.12 install x", "adb devices", "quux list"],
  ];
  for (const line of lines) home.stub(line.split(" ")[0], "echo ran");
  const context = sourceContext(home);
  const guard = new Guard(home.env);
  const { env } = await guard.launch(context);
  let links = "";
  await guard.ask(["git", ""], context, async ({ path }) => {
    [links] = path.split(":");
    return { matches: [] };
  });
  const runs = (line) => home.run("sh", ["-c", `${sh} ${links}/${line}`], { env }).stdout === "ran\n";
  const isHarmless = (line) =>
    /^(reads|harmless|away)$/.test([...judge(line.split(" "), context.state).sorts].join());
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
