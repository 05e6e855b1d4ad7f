// How many failed lines get the right fix. Real programs fail in a scratch project, and the engine sees what a tab would.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { percent, printTable } from "./report.ts";
import { ImaginedShell } from "./shell.ts";

const FILES = [
  "README.md",
  "LICENSE",
  "notes.txt",
  "src/parser.c",
  "src/printer.c",
  "src/util/strings.c",
  "docs/install.md",
  "docs/usage.md",
  "tests/test_cart.py",
  "scripts/report.py",
  "config.yaml",
];
const SET_UP = `git init -qb main && git add . && git commit -qm First && git branch feature/checkout && git branch release
git clone -q --bare . ../origin.git && git remote add origin ../origin.git && git switch -qc topic && tar czf backup.tgz docs`;

/** Lines that work. Each is typed with one slip. */
const GOOD =
  `git status|git status --short|git log --oneline|git log --graph release|git diff --stat|git diff feature/checkout|git branch --verbose
git show release|git stash list|git remote show|git fetch origin|git blame notes.txt|git commit --dry-run --allow-empty|git rev-parse --show-toplevel
cat README.md|cat docs/install.md|head --lines=3 notes.txt|tail src/parser.c|wc --words LICENSE|ls --almost-all docs|ls src/util|sort --reverse notes.txt
grep --ignore-case cart tests/test_cart.py|diff src/parser.c src/printer.c|cd docs|cd src/util|python3 scripts/report.py|make build|make check
npm run typecheck|npm run bundle|npm prefix|tar --list --file backup.tgz|find src -type f|du --summarize tests|stat config.yaml|uname --machine|whoami`.split(
    /[|\n]/,
  );

/** Other failures, each with its fix or with none. */
const OTHERS: [kind: string, line: string, fix?: string][] = [
  ["Add sudo", "mkdir /opt/tools", "sudo mkdir /opt/tools"],
  ["Add sudo", "cat /etc/shadow", "sudo cat /etc/shadow"],
  ["Add sudo", "touch /etc/motd.new", "sudo touch /etc/motd.new"],
  ["Add sudo", "ls /root", "sudo ls /root"],
  ["Add sudo", "dpkg --configure -a", "sudo dpkg --configure -a"],
  ["Add sudo", "chown root notes.txt", "sudo chown root notes.txt"],
  ["Add sudo", "cp notes.txt /usr/share/", "sudo cp notes.txt /usr/share/"],
  ["Add sudo", "chroot /", "sudo chroot /"],
  ["A tool's message", "mkdir build/out/x", "mkdir -p build/out/x"],
  ["A tool's message", "cp docs manual", "cp -r docs manual"],
  ["A tool's message", "grep cart tests", "grep -r cart tests"],
  ["A tool's message", "npm typecheck", "npm run typecheck"],
  ["A tool's message", "git push", "git push --set-upstream origin topic"],
  ["A tool's message", "git switch hotfix", "git switch -c hotfix"],
  ["A tool's message", "scripts/report.py", "chmod +x scripts/report.py && scripts/report.py"],
  ...`false|grep nothing README.md|diff README.md Makefile|rm REDME.md|cat missing.txt|cd nowhere|git frobnicate|make fail|npm run absent
test -f notes.tx|python3 -c 1/0|git merge nosuchbranch|ls --bogus|cat src/parser.h|tar xf notes.txt|qwzx|git diff --exit-code --no-index LICENSE Makefile
git commit|mkdir docs|which gti`
    .split(/[|\n]/)
    .map((line): [string, string] => ["No fix", line]),
];

const KEYBOARD = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
const NOBODY = 65_534;

/** The line with two keys swapped, or one left out, doubled or missed for its neighbour, and where that is. */
function withSlip(line: string, random: (below: number) => number): [string, string] {
  const at = random(line.length - 1);
  const [before, key, next, after] = [
    line.slice(0, at),
    line[at] as string,
    line[at + 1],
    line.slice(at + 2),
  ];
  const row = KEYBOARD.find((keys) => keys.includes(key)) ?? "";
  const neighbour = row[row.indexOf(key) + (random(2) ? 1 : -1)] ?? key;
  const typed = [next + key, next, key + key + next, neighbour + next][random(4)] as string;
  const word = line.split(" ")[before.split(" ").length - 1] as string;
  const part = !before.includes(" ")
    ? "the program"
    : word.startsWith("-")
      ? "an option"
      : "a subcommand or an argument";
  const isSpace = typed.replace(key + key, key).indexOf(" ") !== (key + next).indexOf(" ");
  return [isSpace ? "A misplaced space" : `A typo in ${part}`, before + typed + after];
}

/** Each seed gives other slips, so a new one is a test that nothing was tuned to. */
export async function reportFixes(seed: number, showsMisses: boolean): Promise<void> {
  let state = seed;
  const random = (below: number): number => {
    state = (state * 48_271) % 0x7fff_ffff;
    return Math.floor(state / 7) % below;
  };
  const shell = new ImaginedShell(["sudo", "curl", "ssh", "gh", "docker", "kubectl", "aws", "psql"]);
  shell.settings.suggest.providers.man = true;
  const cwd = join(shell.home, "shop");
  const who = Object.fromEntries(
    ["AUTHOR", "COMMITTER"].flatMap((role) => [
      [`GIT_${role}_NAME`, "t"],
      [`GIT_${role}_EMAIL`, "t@t.invalid"],
    ]),
  );
  // The engine's git may run as another user than the project's owner.
  const safe = { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "safe.directory", GIT_CONFIG_VALUE_0: "*" };
  const env = {
    HOME: shell.home,
    PATH: `${shell.bin}:${dirname(process.execPath)}:/usr/bin:/bin:/usr/sbin`,
    npm_config_offline: "true",
    ...who,
    ...safe,
  };
  const write = (name: string, text: string): void => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  };
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const run = (line: string): { status: number; output: string } => {
    const { status, stdout } = spawnSync("bash", ["-c", `exec 2>&1; ${line}`], {
      cwd,
      env,
      encoding: "utf8",
      input: "",
      ...user,
    });
    return { status: status ?? 130, output: stdout };
  };
  const counts = new Map<string, { failures: number; shown: number; right: number }>();
  try {
    for (const file of FILES) write(file, "# cart\n");
    write("Makefile", "build:\ncheck:\nfail:\n\tfalse\n");
    write("package.json", '{ "scripts": { "typecheck": "true", "bundle": "true" } }');
    chmodSync(shell.root, 0o755);
    if (user.uid) spawnSync("chown", ["-R", `${NOBODY}:${NOBODY}`, shell.home]);
    writeFileSync(join(shell.home, ".gitconfig"), "[safe]\ndirectory = *\n");
    run(SET_UP);
    const slips = [...GOOD, ...GOOD, ...GOOD, ...GOOD].map((line) => [...withSlip(line, random), line]);
    for (const [kind = "", line = "", fix] of [...slips, ...OTHERS]) {
      // A slip that names another program is not run.
      const [program, meant] = [line, fix ?? line].map((text) => text.split(" ")[0]);
      if (
        kind.startsWith("A ") &&
        kind !== "A tool's message" &&
        program !== meant &&
        run(`command -v '${program}'`).status === 0
      )
        continue;
      const ended = run(line);
      if (ended.status === 0) continue;
      shell.prompt(cwd, env, { builtins: ["cd", "test"] });
      shell.engine.ran(line);
      shell.prompt(cwd, env, { builtins: ["cd", "test"], ...ended });
      shell.settings.hidesGreyText = true;
      const { prediction } = await shell.ask("");
      if (showsMisses && prediction !== fix) console.log(`${line}\t${prediction ?? "-"}`);
      for (const name of fix ? [kind, "All that have a fix"] : [kind]) {
        const count = counts.get(name) ?? { failures: 0, shown: 0, right: 0 };
        count.failures++;
        count.shown += Number(prediction !== undefined);
        count.right += Number(prediction !== undefined && prediction === fix);
        counts.set(name, count);
      }
      // Each failure is judged with no history, which would know the good line.
      shell.engine.restore("[]");
    }
  } finally {
    shell.close();
  }
  printTable([
    ["Kind", "Failures", "Fixed", "Wrong fixes", "of those shown"],
    ...[...counts]
      .sort()
      .map(([kind, { failures, shown, right }]) => [
        kind,
        failures,
        percent(right, failures),
        shown - right,
        percent(shown - right, shown),
      ]),
  ]);
}
