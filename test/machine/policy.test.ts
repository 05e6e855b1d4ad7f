import { describe, expect, test } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { Executor, HeldBack } from "../../src/machine/executor.ts";
import { judge } from "../../src/machine/policy/judge.ts";
import { arePlain } from "../../src/machine/policy/typed-words.ts";
import { writeTrusted } from "../../src/machine/trust.ts";
import { MemoryMachine } from "../support/memory-machine.ts";
import { scratch } from "../support/scratch.ts";

const env = { HOME: "/home/me", PATH: "/bin:." };
const split = (line) => (Array.isArray(line) ? line : line.split(" "));

test.each([
  ["git --git-dir=x -C y for-each-ref", "reads"],
  ["/bin/git branch", "reads"],
  ["kubectl --context=a get pods", "harmless"],
  ["cargo metadata --format-version 1 --no-deps", "away"],
  ["git status", "unknown"],
  [["sh", "-c", 'ls | sed "s|$(pwd)||"'], "project reads"],
  [["sh", "-c", "find * -name x"], "project reads"],
  ["go tool", "away"],
  ["git fetch --git-completion-helper", "away"],
  ["go tool pprof", "unknown"],
  ["git branch new", "unknown"],
  ["git -c core.fsmonitor=./x status", "unknown"],
  ["docker run ubuntu ls", "unknown"],
  ["never-heard-of list", "unknown"],
  ["hg log", "configured"],
  ["kubectl get pods --kubeconfig=x", "configured"],
  ["adb devices", "asked"],
  ["sudo -u root cat x", "asked reads"],
  ["./env cat x", "project reads"],
  ["/usr/bin/curl x", "network unknown"],
  ["env A=1 timeout -s KILL 5 wget x", "network"],
  [["bash", "-c", "a | sh -c 'echo $(curl x)'"], "network reads unknown"],
  ["git -C x fetch", "network"],
  ["npm --registry x view y", "network"],
  [["bash", "-c", "xclip -o"], "clipboard"],
  ["bin/cat list", "project reads"],
  ["bash script.sh", "project unknown"],
  ["make -qp", "project"],
  ["cargo metadata --format-version 1", "project"],
  ["python3 -m tool", "project unknown"],
  [["bash", "-c", 'cd x && "$PWD/bin/kamal"'], "project reads"],
])("%j is sorted as %s", (line, sorts) => {
  expect([...judge(split(line), { cwd: "/project", env }).sorts].sort().join(" ")).toBe(sorts);
});

test.each([
  ["get pods ", true],
  ["--verbose get -n prod --output=json --", true],
  ["--gateway ", true],
  ["--gateway db1 get ", false],
  ["--gateway=db1 ", false],
  ["-pSECRET ", false],
  ["connect db.invalid ", false],
  ["bob@db ", false],
  ["-n ../other ", false],
  ["run -- ", false],
])("the arguments %j are plain: %s", (line, expected) => {
  expect(arePlain(split(line))).toBe(expected);
});

/** A host where /work is trusted, and every program prints the folder that it runs in. */
function host(cwd, table = {}, variables = {}) {
  const own = scratch().env;
  writeTrusted(own, ["/work"], "memory");
  writeTrusted(own, ["/clone"]);
  const programs = "git sh go make hg mystery adb kubectl docker cargo curl".split(" ");
  const machine = new MemoryMachine(
    {
      ...Object.fromEntries(programs.map((name) => [`/bin/${name}`, ({ cwd = "empty" }) => cwd])),
      "/work/sub/Makefile": "",
      "/work/sub/out": { link: "/clone" },
      "/clone/Makefile": "",
      "/clone/git": () => "the project's own",
      ...table,
    },
    own,
  );
  const executor = new Executor({ cwd, env: { ...env, ...variables } }, defaultConfig(), machine);
  const outcome = (run) =>
    run.then(
      ({ stdout }) => stdout,
      (error) => (error instanceof HeldBack ? (error.untilAsked ? "waits" : "refused") : error),
    );
  const { signal } = new AbortController();
  return {
    machine,
    run: (line, command = {}) => outcome(executor.run({ argv: split(line), ...command }, signal)),
    describe: (line, options = {}) => outcome(executor.describe(split(line), signal, options)),
  };
}

describe("on a host that is a table in memory", () => {
  test.each([
    // The line, then what happens in an untrusted folder, in a trusted one, and on Tab.
    ["git branch", "/clone", "/work", "/clone"],
    ["go tool", "empty", "/work", "/clone"],
    ["kubectl get pods", "empty", "/work", "/clone"],
    ["git diff", "waits", "/work", "/clone"],
    ["mystery list", "waits", "/work", "/clone"],
    ["hg branches", "waits", "/work", "/clone"],
    ["make -qp -C sub", "waits", "/work", "/clone"],
    ["mystery --gateway db1 list", "waits", "waits", "/clone"],
    ["docker --host=tcp://half ps", "waits", "waits", "/clone"],
    ["adb devices", "waits", "waits", "/clone"],
    ["curl example.invalid", "refused", "refused", "refused"],
  ])("%s", async (line, untrusted, trusted, onTab) => {
    expect([
      await host("/clone").run(line),
      await host("/work").run(line),
      await host("/clone").run(line, { asked: true }),
    ]).toEqual([untrusted, trusted, onTab]);
  });

  test.each([
    "make -C ../clone",
    "make -qC/clone",
    "make --file=../clone/Makefile",
    "make -C sub/out",
    "make -C sub -C out",
    "make -C sub -f ../../clone/Makefile",
    "kubectl get pods --kubeconfig=/clone/Makefile",
    "/clone/git branch",
  ])("%s leads out of the trusted folder, and waits", async (line) => {
    expect(await host("/work").run(line)).toBe("waits");
  });

  test("a person's own spec runs what it likes, but still no project's code", async () => {
    const { run } = host("/clone");
    const lines = [
      "mystery --gateway db1",
      "hg branches",
      "go tool",
      "adb devices",
      "make -qp",
      "git diff",
      "curl x",
    ];
    expect(await Promise.all(lines.map((line) => run(line, { isOwn: true })))).toEqual([
      ...Array(4).fill("/clone"),
      "waits",
      "waits",
      "refused",
    ]);
  });

  test("only the assignments that the table lists reach a program", async () => {
    const { run, machine } = host("/work");
    await run("git branch", { assigned: { GIT_DIR: "/clone", LD_PRELOAD: "/clone/x.so" } });
    const [{ env: given }] = machine.ran;
    expect([given.GIT_DIR, given.LD_PRELOAD, given.PATH]).toEqual(["/clone", undefined, "/bin"]);
    expect(given.GIT_CONFIG_PARAMETERS).toContain("'core.fsmonitor='");
    expect(await run("kubectl get pods", { assigned: { KUBECONFIG: "x" } })).toBe("waits");
  });

  test.each([
    [
      "a folder of shims",
      "/home/me/.asdf/shims",
      (name) =>
        ({ cwd = "empty" }) =>
          `${name} in ${cwd}`,
    ],
    ["links to one program", "/home/me/tools", () => ({ link: "/home/me/manager" })],
  ])("%s runs in an empty folder or not at all", async (_, folder, shim) => {
    const table = Object.fromEntries(["npm", "mystery"].map((name) => [`${folder}/${name}`, shim("shim")]));
    table["/home/me/manager"] = ({ cwd = "empty" }) => `shim in ${cwd}`;
    const { run } = host("/clone", table, { PATH: `${folder}:/bin` });
    expect([
      await run("npm root -g"),
      await run("npm prefix -g", { isOwn: true }),
      await run("npm prefix"),
      await run("mystery", { isOwn: true }),
      await run("npm prefix", { asked: true }),
    ]).toEqual(["shim in empty", "shim in empty", "waits", "waits", "shim in /clone"]);
  });

  test.each([
    // The shell's folder, and the entry of PATH.
    ["/clone", "/clone/tools"],
    ["/clone/deep/down", "/clone/a/b/c/bin"],
    ["/home/me", "/clone/node_modules/.bin"],
    ["/work", "/clone/.venv/bin"],
    ["/archive", "/archive/bin"],
  ])("in %s, no program comes from %s before Tab", async (cwd, entry) => {
    const own = () => "the project's own";
    const table = {
      "/clone/.git/HEAD": "",
      [`${cwd}/x`]: "",
      [`${entry}/git`]: own,
      [`${entry}/kubectl`]: own,
    };
    const { run } = host(cwd, table, { PATH: `${entry}:/bin` });
    expect([
      await run("git branch"),
      await run("kubectl get pods"),
      await run("kubectl get pods", { asked: true }),
    ]).toEqual([cwd, "waits", own()]);
  });

  test("no variable leads from the empty folder to the project", async () => {
    const variables = {
      PWD: "/clone",
      RC: "--require /clone/x.js",
      NEAR: "/clones",
      KUBECONFIG: "/clone/config",
    };
    const { run, machine } = host("/clone", {}, variables);
    expect([await run("go tool"), await run("kubectl get pods")]).toEqual(["empty", "waits"]);
    expect(Object.values(machine.ran[0].env).filter((value) => value.includes("clone"))).toEqual(["/clones"]);
  });

  test("for a line that is only expected, files are read and no service is asked", async () => {
    const { run } = host("/work");
    const lines = ["git branch", "kubectl get pods", "docker compose ps", "mystery list"];
    expect(await Promise.all(lines.map((line) => run(line, { isEarly: true })))).toEqual([
      "/work",
      ...Array(3).fill("waits"),
    ]);
  });

  test("__complete never gets to an untrusted folder, by a path on the line or in a person's own spec", async () => {
    const { run } = host("/clone");
    expect([
      await run("mystery __complete get "),
      await run("kubectl __complete --kubeconfig=/clone/Makefile get "),
      await run("make __complete ", { isOwn: true }),
    ]).toEqual(["empty", "waits", "empty"]);
  });

  test("a program is asked for its help in an empty folder", async () => {
    expect(await host("/clone").describe("mystery get --help")).toBe("empty");
  });

  test("a command costs one round trip, after the one that learns whether the folder is trusted", async () => {
    const { run, machine } = host("/clone");
    await run("git branch");
    const trips = machine.trips;
    for (const line of ["git ls-files", "git --git-dir=/work ls-files", "git version", "git diff"])
      await run(line);
    expect([trips, machine.trips - trips]).toEqual([2, 3]);
  });
});
