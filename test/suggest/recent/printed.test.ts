import { expect, test } from "vitest";
import { inProject, ran } from "./support.ts";

const GREP = "src/main.rs:2:18:    let needle = 1;\n";
const PYTEST =
  "tests/test_cart.py:9: AssertionError\nFAILED tests/test_cart.py::test_total - assert 1 == 2\n";

function withHabits() {
  const shell = inProject();
  shell.home.write(".bash_history", "vim README.md\npytest -x\ncd docs\n".repeat(10));
  return shell;
}

test.each([
  [GREP, "vim ", "vim src/main.rs +2 "],
  [GREP, "vim src/", "vim src/main.rs +2 "],
  [GREP, "code ", "code -g src/main.rs:2:18 "],
  [GREP, "cat ", "cat src/main.rs "],
  ['  File "src/lib.rs", line 7, in f\n', "vim ", "vim src/lib.rs +7 "],
  [PYTEST, "pytest ", "pytest tests/test_cart.py::test_total "],
  ["[main 9fceb02] Round\n", "git show 9f", "git show 9fceb02 "],
  ["Submitted batch job 48213\n", "scontrol show job 4", "scontrol show job 48213 "],
  ["Local: http://localhost:5173/app\n", "curl ht", "curl http://localhost:5173/app "],
])("after %j, Tab at %j gives %s", async (output, line, result) => {
  expect(await ran(withHabits(), "tool", 1, output).tab(line)).toBe(result);
});

test.each([
  ["gone.rs:2: x\n", "vim ", "gone"],
  ["[main 9fceb02] Round\n", "echo ", "9fceb02"],
  [GREP, "rm ", "main.rs"],
  [GREP, "git ", "main.rs"],
  ["API_TOKEN=Zq9xK2mW7pL4\n", "echo Z", "Zq9x"],
  ["see https://me:hunter2@example.test/a\n", "curl h", "hunter2"],
  ["--upload-pack=evil1 $(touch x1)\n", "git fetch -", "evil1"],
])("after %j, %j does not offer %s", async (output, line, word) => {
  expect(JSON.stringify(await ran(inProject(), "tool", 0, output).ask(line))).not.toContain(word);
});

test("a listing, a private line and the setting leave the habit on top", async () => {
  expect(await ran(withHabits(), "ls src", 0, GREP).top("vim ")).toBe("README.md");
  expect(await ran(withHabits(), " tool", 0, GREP).top("vim ")).toBe("README.md");
  const shell = ran(withHabits(), "tool", 0, GREP);
  shell.prompt({}, { providers: { output: false } });
  expect(await shell.top("vim ")).toBe("README.md");
});

test.each([
  ["mkdir zoo", "zoo", "cd zoo/"],
  ["mkdir -p a/'b c' && ls", "a/b c", "cd a/'b c'/"],
  ["git clone --depth 1 git@example.test:me/zoo.git", "zoo", "cd zoo/"],
  ["git clone https://example.test/me/zoo.git here", "here", "cd here/"],
  ["mkdir failed", "other", "cd docs/"],
])("after %s, cd leads with the new folder", async (line, folder, result) => {
  const shell = withHabits();
  shell.home.write(`${folder}/x`);
  expect(await ran(shell, line, 0).accept("cd ")).toBe(result);
  shell.prompt({}, { providers: { next_steps: false, history: false } });
  expect(await shell.top("cd ")).not.toMatch(/zoo|b c|here/);
});

test("in a stopped merge, git leads with the conflicted file and then with --continue", async () => {
  const shell = withHabits();
  const git = (script) =>
    shell.home.run("sh", [
      "-c",
      `git() { command git -c user.name=t -c user.email=t@t.invalid "$@"; }; ${script}`,
    ]);
  git(
    "echo a >src/lib.rs; git add src; git commit -qm a; git switch -q topic; mkdir -p src; echo b >src/lib.rs; git add src; git commit -qm b; git merge main; :",
  );
  ran(shell, "git merge main", 1);
  const grey = async (line) => line + (await shell.ask(line)).prediction;
  expect([await grey("git "), await shell.tab("git add "), await shell.top("vim ")]).toEqual([
    "git add src/lib.rs",
    "git add src/lib.rs ",
    "src/lib.rs",
  ]);
  git("git add src");
  ran(shell, "git add src", 0);
  expect([await grey("git "), await shell.tab("git merge ")]).toEqual([
    "git merge --continue",
    "git merge --continue ",
  ]);
});
