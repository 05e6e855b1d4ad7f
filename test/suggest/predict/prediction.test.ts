import { appendFileSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MemoryMachine } from "../../support/memory-machine.ts";
import { tab } from "../support.ts";
import { after, everything, grey, run, times } from "./support.ts";

describe("the next word", () => {
  test("follows the words so far, and what is usual beats what is newest", async () => {
    const shell = after([
      ...times(6, "deploy web --fast", "deploy db --safe", "echo a"),
      "deploy web --once",
      "echo b",
    ]);
    expect(await grey(shell, "deploy web ")).toBe("deploy web --fast");
    expect(await shell.top("deploy db ")).toBe("--safe");
  });

  test.each(["npm exec ", "npm install ", "curl ", "ping ", "kubectl logs ", "git clone "])(
    "is not an unrelated command's value: %s",
    async (line) => {
      const shell = after(["pip install numpy", "echo hello"]);
      expect(await everything(shell, line)).not.toMatch(/hello|numpy/);
    },
  );

  test("is a related command's value, and not another's even once it is begun", async () => {
    const shell = after(["npm view left-pad", "echo hello"]);
    expect(await shell.top("npm install ")).toBe("left-pad");
    expect(await grey(shell, "npm install le")).toBe("npm install left-pad");
    expect(await everything(shell, "npm install he")).not.toContain("hello");
  });

  test("follows the previous command", async () => {
    const day = times(4, "git add .", "git commit", "git push", "git status");
    for (const [last, next] of [
      ["git add .", "commit"],
      ["git commit", "push"],
    ]) {
      const shell = after([...day, last]);
      expect([await grey(shell, ""), await shell.top("git ")]).toEqual([`git ${next}`, next]);
    }
  });

  test("follows this tab's previous command, whatever other tabs have written since", async () => {
    const shell = after(times(4, "deploy one", "deploy two", "echo a", "echo b"));
    run(shell, "deploy one");
    await shell.ask("");
    appendFileSync(`${shell.home.home}/.bash_history`, "echo a\n");
    shell.prompt();
    expect(await grey(shell, "d")).toBe("deploy two");
  });

  test("does not take a line that the shell passed over for the newest", async () => {
    const shell = after(["echo a"]);
    await shell.ask("");
    run(shell, "deploy skipped");
    appendFileSync(`${shell.home.home}/.bash_history`, "deploy kept\n");
    run(shell, "deploy kept");
    expect(await grey(shell, "dep")).toBe("deploy kept");
  });

  test("follows the folder where a line ran", async () => {
    const shell = after([], ["api/x", "web/x"]);
    const [api, web] = ["api", "web"].map((name) => ({ cwd: `${shell.home.home}/${name}` }));
    for (const [folder, line] of times(2, [api, "deploy --api"], [web, "deploy --web"])) {
      run(shell, "pushd x", folder);
      run(shell, line);
    }
    run(shell, "pushd x", api);
    expect(await grey(shell, "dep")).toBe("deploy --api");
    run(shell, "pushd x", web);
    expect(await grey(shell, "dep")).toBe("deploy --web");
  });

  test.each([
    ["mkdir zoo", "cd ", "zoo/"],
    ["mkdir zoo; ls", "cd ", "zoo/"],
    ["mkdir zoo && ls", "cd ", "zoo/"],
    ["git clone https://example.test/me/zoo.git", "cd ", "zoo/"],
    ["ssh web1", "ping ", "web1"],
    ["kubectl get pods -n staging", "kubectl logs -n ", "staging"],
    ["ssh me@web1.example.test", "ping w", "web1.example.test"],
  ])("after %s, %j leads with %s", async (last, line, name) => {
    const shell = after(["git status", last, "git status"], ["apps/x", "zoo/notes.txt", "a.txt"]);
    expect(await shell.top(line)).toBe(name);
  });

  test.each(["git commit -m ", "git ", "cd ", "rm ", "kubectl get pods -n "])(
    "%j borrows no file",
    async (line) => {
      const shell = after(["vim zoo/notes.txt"], ["zoo/notes.txt"]);
      expect(await everything(shell, line)).not.toContain("notes.txt");
    },
  );

  test.each([
    "tar xzf ",
    "unzip ",
    "python3 ",
    "cargo build ",
    "mkdir ",
    "curl -o ",
    "cat a.txt | head ",
    "git status | grep new ",
  ])("%j takes no file or folder that is of no use to it", async (line) => {
    const shell = after(["vim zoo/notes.txt"], ["zoo/notes.txt", "a.txt"]);
    expect(await everything(shell, line)).not.toContain("notes.txt");
    expect(await grey(shell, line)).toBeUndefined();
  });

  test("is another command's file where it is of the right kind, or may be", async () => {
    for (const [file, line] of [
      ["zoo/run.py", "python3 "],
      ["zoo/run", "python3 "],
      ["zoo/run.py", "chmod +x "],
      ["zoo/all.zip", "unzip "],
    ])
      expect(await after([`vim ${file}`], [file]).names(line)).toContain(file);
  });

  test("is not the file that was just edited, where the command would undo that", async () => {
    const shell = after(["vim notes.txt"], ["notes.txt"]);
    shell.home.gitRepository(["topic"]);
    shell.home.run("git", ["add", "notes.txt"]);
    shell.home.write("notes.txt", "changed");
    shell.prompt();
    expect(await shell.names("git checkout ")).toContain("notes.txt");
    expect(await grey(shell, "git checkout ")).toBeUndefined();
    expect(await shell.top("git checkout ")).toBe("topic");
    expect(await shell.tab("git checkout main ")).toBe("(stay)");
    expect(await shell.tab("git checkout no")).toBe("git checkout notes.txt ");
    expect(await shell.tab("git add ")).toBe("git add notes.txt ");
  });

  test("is no host where only a path goes", async () => {
    expect(await everything(after(["scp x me@web1:/tmp/"]), "ls m")).not.toContain("web1");
  });

  test("shares one row with the spec's or the file's own entry", async () => {
    const shell = after(times(3, "git revert", "cat zebra.txt", "echo && ls zoo"), [
      "a.txt",
      "zebra.txt",
      "zoo/x",
    ]);
    for (const [line, name, kind] of [
      ["git ", "revert", "subcommand"],
      ["cat ", "zebra.txt", "file"],
      ["echo && ls ", "zoo", "folder"],
    ]) {
      const { items } = await shell.ask(line);
      expect(items.filter(({ label }) => label.includes(name))).toEqual([items[0]]);
      expect(items[0].kind).toBe(kind);
    }
  });

  test("is Tab's only where no shared start leads to it", async () => {
    const shell = after(times(3, "deploy report-b.txt", "deploy notebook"), [
      "report-a.txt",
      "report-b.txt",
      "notes.txt",
    ]);
    expect(await shell.tab("deploy rep")).toBe("deploy report-");
    expect(await shell.tab("deploy report-")).toBe("deploy report-b.txt ");
    expect(await shell.tab("deploy no")).toBe("deploy notebook ");
    expect(await grey(shell, "deploy no")).toBe("deploy notebook");
  });

  test("keeps its quotes and variables", async () => {
    const shell = after(times(2, "cat ~/'my docs'/a.txt", "deploy $TARGET/x"), ["my docs/a.txt"]);
    expect(await shell.accept("cat ")).toBe("cat ~/'my docs'/a.txt ");
    expect(await shell.accept("deploy ")).toBe("deploy $TARGET/x ");
  });
});

describe("what cannot be right", () => {
  test.each([
    ["cat old.txt", "old.txt", ["", "ca", "cat ", "cat o"]],
    ["cd old", "old/x", ["", "cd", "cd "]],
    ["deploy ./old/a.yml --now", "old/a.yml", ["", "dep", "deploy "]],
    ["./old.sh now", "old.sh", ["", "./"]],
  ])("%s goes with its path", async (line, file, starts) => {
    const shell = after(times(4, line), [file]);
    for (const start of starts) expect(await grey(shell, start)).toBe(line);
    rmSync(`${shell.home.home}/${file.split("/")[0]}`, { recursive: true });
    shell.prompt();
    for (const start of starts) expect(await everything(shell, start)).not.toMatch(/(?<!f)old/);
  });

  test.each([
    "mkdir new",
    "cp a.txt new.txt",
    "echo a >> new.txt",
    "deploy -o out/new.txt",
    "make && ./new",
    "ssh web1 cat /etc/new.conf",
  ])("%s needs no such path", async (line) => {
    expect(await grey(after(times(2, line), ["a.txt"]), line.slice(0, 2))).toBe(line);
  });

  test("a branch goes when it is deleted", async () => {
    const shell = after(times(4, "git checkout topic"));
    shell.home.gitRepository(["other", "topic"]);
    shell.prompt();
    expect([await grey(shell, ""), await shell.top("git checkout ")]).toEqual([
      "git checkout topic",
      "topic",
    ]);
    shell.home.run("git", ["branch", "-D", "topic"]);
    shell.prompt();
    for (const start of ["", "git ch", "git checkout ", "git checkout t"])
      expect(await everything(shell, start)).not.toContain("topic");
  });

  test.each([
    ["git fetch && git checkout ", "topic"],
    ["git stash; git switch ", "topic"],
    ["git pull && npm run ", "storybook"],
    ["cat a.txt | diff - ", "old.txt"],
  ])("%j is checked as a first command is, so not %s", async (start, gone) => {
    const shell = after(times(4, start + gone), ["a.txt"]);
    shell.home.write("package.json", '{ "scripts": { "build": "" } }');
    shell.home.gitRepository(["other"]);
    shell.prompt();
    for (const typed of ["", start.slice(0, 6), start, start + gone[0]])
      expect(await everything(shell, typed)).not.toContain(gone);
  });

  test("a path that an earlier command may make is grey text once the line is begun, and never Tab's", async () => {
    const shell = after(times(4, "make && vim old.txt"), ["a.txt"]);
    expect(await grey(shell, "")).toBeUndefined();
    expect(await grey(shell, "make && vim o")).toBe("make && vim old.txt");
    expect(await shell.tab("make && vim ")).not.toContain("old");
  });

  test.each([
    ["git branch topic && git switch ", "topic"],
    ["git clone https://example.test/app.git && cd ", "app"],
    ["cd .. && vim ", "old.txt"],
  ])("%j may be followed by %s, which is not here yet", async (start, name) => {
    const shell = after(times(4, start + name));
    shell.home.gitRepository(["other"]);
    shell.prompt();
    expect([await grey(shell, start), await shell.top(start)]).toEqual([start + name, name]);
  });

  test("a script of another project is not offered", async () => {
    const shell = after(["npm run lint", ...times(3, "npm run storybook")]);
    shell.home.write("package.json", '{ "scripts": { "build": "", "lint": "" } }');
    shell.prompt();
    expect(await everything(shell, "npm r")).not.toContain("storybook");
    expect(await grey(shell, "npm run ")).toBe("npm run lint");
  });

  test.each([
    ["gti status", "g"],
    ["git stauts", "git st"],
    ["git push --froce", "git push --f"],
  ])("%s is a typo, even in another day's history", async (typo, start) => {
    expect(await everything(after(["git status", typo]), start)).not.toMatch(/gti|stauts|froce/);
  });

  test("a line that failed goes if it was a typo, and stays if it only failed", async () => {
    const shell = after([]);
    run(shell, "zork now", { status: 127 });
    run(shell, "deploy biuld", { status: 2 });
    run(shell, "deploy build");
    run(shell, "deploy check", { status: 1 });
    expect(await everything(shell, "zo")).not.toContain("zork");
    expect(await everything(shell, "deploy b")).not.toContain("biuld");
    expect(await grey(shell, "deploy c")).toBe("deploy check");
  });
});

describe("whole lines", () => {
  test("a likely one is near the top", async () => {
    const shell = after(times(3, "git log --oneline --graph"));
    shell.promptWithoutGreyText();
    expect((await shell.names("git ")).slice(0, 2)).toEqual(["log", "git log --oneline --graph"]);
  });

  test("one from long ago is still the grey text", async () => {
    const shell = after(["deploy --rare thing", ...times(3000, "echo filler")]);
    expect(await grey(shell, "deploy --r")).toBe("deploy --rare thing");
  });
});

describe("the grey text", () => {
  test("gives a command the file of the command before it", async () => {
    const files = ["a.c", "b.c", "c.c", "d.c"];
    const shell = after(
      [...files.slice(0, 3).flatMap((file) => [`vim ${file}`, `deploy ${file} --check`]), "vim d.c"],
      files,
    );
    expect(await grey(shell, "d")).toBe("deploy d.c --check");
  });

  test("adds no command to a line that never had it", async () => {
    const shell = after([...times(5, "echo a && deploy everything now"), "echo b && ping web1", "vim"]);
    for (const line of ["echo b", "echo b && ", "echo c && ", "echo c | "])
      expect((await grey(shell, line)) ?? "").not.toContain("deploy");
    expect(await grey(shell, "echo c && d")).toBe("echo c && deploy");
  });

  test("leaves an empty prompt empty when nothing is likely", async () => {
    const shell = after(Array.from({ length: 40 }, (_, at) => `echo ${at * 2}`));
    expect(await grey(shell, "")).toBeUndefined();
    expect(await grey(shell, "ec")).toBe("echo");
  });

  test.each(["rm -rf build", "git reset --hard", "echo a && git clean -fd"])(
    "volunteers no %s",
    async (line) => {
      const shell = after(times(5, line), ["build/x"]);
      expect((await grey(shell, "")) ?? "").not.toMatch(/-rf|--hard|clean/);
      expect(await shell.names(line.slice(0, 2))).toContain(line);
    },
  );

  test("is only at the end of the line, and not for a command that is turned off", async () => {
    const shell = after(times(3, "deploy web now"));
    expect(await grey(shell, "deploy ‸ now")).toBeUndefined();
    shell.prompt({}, { disabled_commands: ["deploy"] });
    expect(await grey(shell, "deploy w")).toBeUndefined();
  });

  test("alone comes with no rows", async () => {
    const shell = after(times(3, "git status"));
    expect(await shell.ask("git s", { predictOnly: true })).toMatchObject({ items: [], prediction: "tatus" });
  });
});

describe("privacy", () => {
  test.each([
    "export API_TOKEN=hunter2",
    "mysql -u root -phunter2",
    "curl -H 'Authorization: Bearer hunter2' example.test",
    "ssh -o ProxyCommand=https://me:hunter2@example.test web1",
  ])("nothing of %s is shown", async (line) => {
    const shell = after(times(3, line));
    run(shell, line);
    const starts = Array.from({ length: line.indexOf("hunter2") + 2 }, (_, length) => line.slice(0, length));
    for (const start of [...starts, "echo ", "ping "])
      for (const refresh of [false, true])
        expect(await everything(shell, start, { refresh })).not.toContain("unter2");
  });

  test("a line that is deleted from the file is forgotten, though this tab ran it", async () => {
    const shell = after(["echo one"]);
    run(shell, "deploy private");
    await shell.ask("");
    appendFileSync(`${shell.home.home}/.bash_history`, "deploy private\n");
    shell.prompt();
    expect(await grey(shell, "dep")).toBe("deploy private");
    shell.home.write(".bash_history", "echo one\necho something a good deal longer\n");
    shell.prompt();
    for (const start of ["", "dep", "deploy ", "ping "])
      expect(await everything(shell, start)).not.toContain("private");
  });
});

test("another host has its own history", async () => {
  const local = after(times(3, "deploy here"));
  const machine = new MemoryMachine({ "/home/me/.bash_history": "deploy there\n" }, local.home.env);
  const remote = tab({ cwd: "/home/me", env: { HOME: "/home/me" } }, local.home, { machine });
  expect(await everything(remote, "deploy ")).not.toMatch(/\bhere/);
  expect(await grey(remote, "deploy ")).toBe("deploy there");
});

test("a new engine takes over from the journal", async () => {
  const first = after(["echo old"]);
  run(first, "deploy unwritten");
  run(first, "zork now", { status: 127 });
  await first.ask("");
  const second = tab({ status: 127 }, first.home, { journal: first.client.journal() });
  expect(await grey(second, "dep")).toBe("deploy unwritten");
  expect(await grey(second, "zo")).toBeUndefined();
  expect(second.client.journal()).toBe(first.client.journal());
});

describe("the first day", () => {
  test.each([
    ["grep -", ["-r", "-i", "-v"]],
    ["docker run -", ["-it", "-d", "--rm"]],
    ["git commit --", ["--message", "--amend", "--all"]],
    ["git stash ", ["pop", "list", "push"]],
    ["rsync --", ["--archive", "--verbose", "--compress"]],
  ])("%j starts with %j", async (line, names) => {
    const { items } = await tab().ask(line);
    expect(items.slice(0, 3).map(({ edit }) => edit.text.split(/[ =]/)[0])).toEqual(names);
  });

  test("a row shows and inserts the form that the person uses", async () => {
    for (const form of ["-i", "--interactive"]) {
      const { items } = await after([`git rebase ${form}`]).ask("git rebase -");
      expect([items[0].label.split(",")[0], items[0].edit.text]).toEqual([form, `${form} `]);
    }
  });
});
