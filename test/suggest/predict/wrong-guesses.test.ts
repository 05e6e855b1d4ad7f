// Guesses that once were wrong, by their kind.
import { describe, expect, test } from "vitest";
import { applyEdit, tabAction, tabEdit } from "../../../src/suggest/types.ts";
import { after, everything, grey, run, times } from "./support.ts";

const wordsOf = async (shell, line) =>
  (await shell.ask(line)).items.filter(({ edit }) => edit.start > 0).flatMap(({ names }) => names);

test.each([
  ["rsync -avz docs/ ../backup/", "docker compose up -", "-avz"],
  ["rsync -avz docs/ ../backup/", "gh pr create ", "-avz"],
  ["npx vitest run --project unit", "npm run ", "--project"],
  ["git push --no-verify", "./deploy.sh -", "--no-verify"],
  ["git push --no-verify", "git status --no-v", "--no-verify"],
  ["vim a.ts +248", "vim b.ts ", "+248"],
  ["cd ..", "sort ", ".."],
  ['git stash push -m "wip"', "git commit -m ", "wip"],
  ["cat src/a.py", "git bisect ", "src/a.py"],
  ["git switch -c topic", "git switch -c ", "topic"],
  ["kill 4000001", "kill ", "4000001"],
  ["cd ~", "cd ", "~"],
])("after %s, %j does not offer %s", async (last, line, word) => {
  const shell = after(times(3, last), ["a.ts", "b.ts", "src/a.py", "docs/x"]);
  expect(await wordsOf(shell, line)).not.toContain(word);
  expect((await grey(shell, line)) ?? "").not.toContain(word);
});

test("a word counts behind a wrapper too", async () => {
  expect(await grey(after(times(3, "git log", "ls")), "env git l")).toBe("env git log");
});

describe("the grey text is never spliced", () => {
  test.each([
    [["npx vitest run --project unit t/a.test.ts", "vim t/a.test.ts +5"], "npx"],
    [["curl -sS -X POST -H 'A: b' http://localhost:8765/api"], "curl -s localh"],
    [["cat 1.md", "cp n.txt 1.md", "cat 2.md", "cp n.txt 2.md", "cat 3.md"], ""],
  ])("after %j, at %j", async (lines, typed) => {
    const shell = after(lines, ["t/a.test.ts", "1.md", "2.md", "3.md", "n.txt"]);
    const shown = (await grey(shell, typed)) ?? "";
    expect(lines.filter((line) => line.startsWith(shown))).not.toEqual([]);
  });
});

describe("one opinion", () => {
  const DAY = [
    "git pull",
    "git push",
    "npm run build",
    "git pull",
    "vim notes.txt",
    "cd docs",
    "ls",
    "cd ..",
  ];

  test("the grey text starts with the top row, Tab inserts a start of it, and no row repeats it", async () => {
    const shell = after(times(3, ...DAY), ["notes.txt", "nothing.md", "docs/x", "package.json"]);
    let shown = 0;
    for (const line of DAY) {
      for (let length = 1; length < line.length; length++) {
        const typed = { before: line.slice(0, length), after: "" };
        const result = await shell.ask(typed.before);
        const lineAfter = (edit) => applyEdit(typed, edit).before.replace(/[ /]$/, "");
        const action = tabAction(result);
        if (action.kind === "row") expect(action.row, typed.before).toBe(0);
        if (!result.prediction) continue;
        shown++;
        const whole = typed.before + result.prediction;
        const edits = [result.items[0]?.edit, tabEdit(result, action)].filter(Boolean);
        for (const edit of edits)
          expect(whole.startsWith(lineAfter(edit)), `${whole}: ${edit.text}`).toBe(true);
        expect(result.items.slice(1).map(({ edit }) => lineAfter(edit))).not.toContain(whole);
      }
    }
    expect(shown).toBeGreaterThan(40);
  });

  test("a name does not win for being typed in full", async () => {
    const shell = after(["npm run build", "ls"]);
    expect([await grey(shell, "npm r"), await shell.tab("npm r")]).toEqual(["npm run build", "npm run "]);
  });

  test("a short name is credited to the listed one", async () => {
    const shell = after(["sudo systemctl restart nginx", "ls"]);
    shell.home.stub("systemctl", "printf 'cron.service enabled\\nnginx.service enabled\\n'");
    expect(await shell.top("sudo systemctl restart ")).toBe("nginx");
    expect(await shell.tab("sudo systemctl restart ")).toMatch(/nginx|stay/);
  });

  test("one folder has one row", async () => {
    const names = await after(times(3, "cd ..", "cd docs"), ["docs/x"]).names("cd ");
    expect(names.map((name) => name.replace(/^cd |\/$/g, "")).sort()).toEqual(
      [...new Set(names.map((name) => name.replace(/^cd |\/$/g, "")))].sort(),
    );
  });
});

test.each([
  "rm -rf no",
  "ip link delete ",
  "systemctl stop ",
  "kubectl scale --replicas=0 deploy ",
  "mv notes.txt ",
  "sudo reb",
])("Tab picks no victim at %j, whatever the habit", async (line) => {
  const habits = [
    "rm -rf notes.txt",
    "ip link delete eth0",
    "systemctl stop cron",
    "mv notes.txt build/",
    "sudo reboot",
  ];
  const shell = after(times(5, ...habits, "kubectl scale --replicas=0 deploy web"), [
    "node_modules/x",
    "notes.txt",
    "build/o.o",
  ]);
  shell.home.stub("rebase-all", "");
  expect(await shell.tab(line)).toMatch(/^\((stay|shell)\)$/);
});

test.each([
  ["export LANG=", "(shell)"],
  ["npm run build ", "(shell)"],
  ["d=docs; echo $d", "d=docs; echo $d"],
  ["for host in a b; do ssh $h", "for host in a b; do ssh $host"],
])("Tab at %j gives %s", async (line, result) => {
  const shell = after([], ["docs/x"]);
  shell.prompt({ variables: ["dirstack", "histchars"] });
  expect(await shell.tab(line)).toBe(result);
});

test("a variable of one letter is known", async () => {
  const shell = after([]);
  shell.prompt({ variables: ["d", "dirstack"] });
  expect(await shell.top("echo $d")).toBe("d");
});

describe("the grey text adds no harm", () => {
  test.each([
    ["git push --force origin main", "git push", undefined],
    ["git push --force origin main", "git pu", "git push"],
    ["git push --force origin main", "git push --f", "git push --force"],
    ["rm -rf build src", "rm -rf build", undefined],
    ["rm -rf build src", "rm -rf ", undefined],
    ["rm -rf build src", "rm -rf bu", "rm -rf build"],
    ["git commit -a && git push --force && rm -rf src", "git com", "git commit -a && git push"],
    ["sort a.txt > b.txt", "sor", "sort a.txt"],
    ["cp a.txt b.txt", "cp a", "cp a.txt"],
    ['grep "connection reset" a.txt', "gre", 'grep "connection reset" a.txt'],
    ['git commit -m "Drop the cache"', "git com", 'git commit -m "Drop the cache"'],
    ["vim src/reset.css", "vi", "vim src/reset.css"],
  ])("after %s, %j shows %s", async (old, typed, shown) => {
    const shell = after(times(4, old, "ls"), ["build/x", "src/reset.css", "a.txt", "b.txt"]);
    expect(await grey(shell, typed)).toBe(shown);
  });

  test("the whole line stays in the popup, where Enter only inserts it", async () => {
    const { items } = await after(times(4, "git push --force origin main")).ask("git push");
    expect(items.find(({ kind }) => kind === "history")).toMatchObject({
      label: "git push --force origin main",
      insertOnly: true,
    });
  });
});

describe("the empty prompt", () => {
  test.each([
    "sudo reboot",
    "psql -c 'DROP DATABASE shop'",
    "terraform apply -auto-approve",
    ": > notes.txt",
    "deploy db:reset",
    "ssh web1 'sudo systemctl stop nginx'",
  ])("never volunteers %s", async (line) => {
    expect(await grey(after(times(8, line), ["notes.txt"]), "")).toBeUndefined();
  });

  test("volunteers a habit, but not when it has just failed", async () => {
    const shell = after(times(8, "deploy web"));
    run(shell, "deploy web");
    expect(await grey(shell, "")).toBe("deploy web");
    run(shell, "deploy web", { status: 1 });
    expect(await grey(shell, "")).toBeUndefined();
  });
});

test("git push -u takes the branch that is checked out", async () => {
  const shell = after(times(4, "git push -u origin old", "ls"));
  shell.home.gitRepository(["old"]);
  shell.home.run("git", ["remote", "add", "origin", "."]);
  shell.home.run("git", ["tag", "v1"]);
  shell.home.run("git", ["switch", "-qc", "fresh"]);
  shell.prompt();
  expect(await everything(shell, "git push -u ")).not.toContain("origin old");
  expect(await shell.tab("git push -u origin ")).toBe("git push -u origin fresh ");
});

test("a name that has been used long ago still leads one that never has", async () => {
  const shell = after([...times(3, "git push"), ...times(20, "git status", "ls")]);
  expect(await shell.top("git pu")).toBe("push");
});

test("among names that the person has never used, the popular ones still lead", async () => {
  const names = await after(times(30, "git add .", "git commit -a")).names("git c", "subcommand");
  expect(names.slice(0, 5)).toEqual(expect.arrayContaining(["commit", "checkout", "clone", "config"]));
});

test("Tab stops at the only folder, as the shell's does, and the grey text goes on", async () => {
  const shell = after(times(4, "vim src/deep/a.c", "ls"), ["src/deep/a.c", "src/b.c"]);
  expect([await shell.tab("vim sr"), await grey(shell, "vim sr")]).toEqual(["vim src/", "vim src/deep/a.c"]);
});

test("a line is no typo because something that it ran was missing", async () => {
  const shell = after(times(3, "make all", "ls"));
  run(shell, "make all", { status: 127 });
  expect(await grey(shell, "mak")).toBe("make all");
});

test("a command that is finished opens no popup", async () => {
  const shell = after([]);
  shell.home.gitRepository(["topic"]);
  expect(await shell.names("git rebase --continue ")).toEqual([]);
});

describe("a secret", () => {
  test("ends the line that is offered, and Enter does not run that", async () => {
    const shell = after(times(3, "mysql -u root --password=hunter2 shop", "ls"));
    expect(await grey(shell, "mys")).toBe("mysql -u root --password=");
    shell.promptWithoutGreyText();
    const row = (await shell.ask("mys")).items.find(({ kind }) => kind === "history");
    expect(row).toMatchObject({ label: "mysql -u root --password=", insertOnly: true });
  });

  test("a value that looks random waits until it is begun", async () => {
    const shell = after(times(3, "deploy web Zq9xK2mW7pL4vB8n now", "ls"));
    for (const line of ["", "dep", "deploy web "])
      expect(await everything(shell, line)).not.toContain("Zq9x");
    expect(await grey(shell, "deploy web Z")).toBe("deploy web Zq9xK2mW7pL4vB8n now");
  });
});
