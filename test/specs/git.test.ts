// git's rows follow the repository's state.
import { expect, test } from "vitest";
import { stoppedOperation } from "../../src/generators/built-in/git-files.ts";
import { localMachine } from "../../src/machine/local.ts";
import { tab } from "../suggest/support.ts";

/** A shell in a repository, after a script. `commit FILE TEXT` commits that text, with it as the subject. */
function after(script) {
  const shell = tab();
  const cwd = shell.home.gitRepository([], "shop");
  const start = `git config user.name t; git config user.email t@t.invalid
    commit() { mkdir -p "$(dirname "$1")"; echo "$2" >"$1"; git add "$1"; git commit -qm "$2"; }`;
  shell.home.run("sh", ["-c", `${start}\n${script}\ntrue`], { cwd });
  shell.prompt({ cwd });
  return shell;
}

const row = async (shell, line, name) => (await shell.ask(line)).items.find(({ names }) => names[0] === name);

test.each([
  ["merge", "git merge topic"],
  ["rebase", "git rebase topic"],
  ["rebase", "git rebase --apply topic"],
  ["cherry-pick", "git cherry-pick topic"],
  ["revert", "git revert --no-edit HEAD~"],
  ["rebase", "git rebase topic", "git worktree add -q -b far ../far; cd ../far"],
])("in a stopped %s, the unmerged file leads: %s %s", async (operation, command, move = "") => {
  const shell = after(`commit a 1; commit z/file 1; git switch -qc topic; commit z/file 2; git switch -q main
    commit z/file 3; commit z/file 4; ${move}
    ${command}; echo 2 >a; touch new`);
  const cwd = shell.state.cwd.replace(/shop$/, move ? "far" : "shop");
  shell.prompt({ cwd });
  expect(await stoppedOperation(localMachine(), `${cwd}/z`)).toBe(operation);
  for (const line of ["add", "diff", "checkout", "restore --ours", "rm", "mergetool"])
    expect(await shell.top(`git ${line} `)).toBe("z/file");
  expect(await shell.names("git checkout --theirs ", "branch")).toEqual([]);
  expect(await shell.tab("git checkout --theirs z")).toBe("git checkout --theirs z/file ");
  shell.home.run("sh", ["-c", `git checkout -q a; git ${operation} --abort`], { cwd });
  expect(await stoppedOperation(localMachine(), cwd)).toBeUndefined();
});

test("before the first commit, what is staged counts as added", async () => {
  const shell = after("git switch -q --orphan new; touch a b; git add a");
  expect([await shell.top("git restore --staged "), await shell.top("git add ")]).toEqual(["a", "b"]);
});

test("submodules are listed from where the shell is, and no plain file is", async () => {
  const shell = after(`commit src/a 1; printf '[submodule "v1.x"]\\n path = vendor/my lib\\n' >.gitmodules`);
  shell.prompt({ cwd: `${shell.state.cwd}/src` });
  expect(await shell.tab("git submodule update ")).toBe("git submodule update ../vendor/my\\ lib ");
});

test("a sparse checkout offers the folders that are not on the disk, and not their files", async () => {
  const shell = after("commit api/a 1; commit web/ui/b 2; git sparse-checkout set api");
  expect(await shell.names("git sparse-checkout add ", "folder")).toEqual(["api/", "web/"]);
  expect(await shell.names("git sparse-checkout add web/", "folder")).toEqual(["ui/"]);
  expect(await shell.names("git rm ", "file")).toEqual(["api/a"]);
});

test("a branch that another worktree holds says so, and goes last", async () => {
  const shell = after(
    "git branch hotel; git worktree add -q -b hotfix ../fix; git -C ../fix commit -q --allow-empty -m x",
  );
  expect(await shell.names("git switch hot")).toEqual(["hotel", "hotfix"]);
  expect((await row(shell, "git switch hot", "hotfix")).description).toBe("Checked out in ../fix");
});

test("a remote's name may hold slashes and dots", async () => {
  const shell = after(`for r in team team/ann.b; do git remote add $r /none; done
    git update-ref refs/remotes/team/ann.b/fix/cart HEAD; git update-ref refs/remotes/team/topic HEAD
    git symbolic-ref refs/remotes/team/HEAD refs/remotes/team/topic`);
  expect(await shell.names("git fetch ", "argument")).toEqual(["team", "team/ann.b"]);
  expect((await shell.names("git switch ", "branch")).sort()).toEqual(["fix/cart", "topic"]);
  expect(await shell.names("git fetch team ", "branch")).toEqual(["topic"]);
});

test("an alias is known in both of its spellings", async () => {
  const shell = after("git branch topic; git config alias.swi.command switch; git config alias.swo switch");
  expect(await shell.names("git sw", "argument")).toEqual(["swi", "swo"]);
  for (const alias of ["swi", "swo"]) expect(await shell.names(`git ${alias} `, "branch")).toEqual(["topic"]);
});

test("a commit or a stash is found by its subject, whatever log is set to print", async () => {
  const shell =
    after(`commit a 'Mend the footer'; commit a 'Fix our old tests'; git config format.pretty fuller
    git config log.showSignature true; echo x >a; git stash push -qm 'Half a header'; echo y >a; git stash -q`);
  const hash = shell.home
    .run("git", ["rev-parse", "--short", "HEAD~"], { cwd: shell.state.cwd })
    .stdout.trim();
  expect(await shell.tab("git revert foot")).toBe(`git revert ${hash} `);
  expect(await shell.names("git revert 'foot men")).toEqual([hash]);
  expect(await shell.names("git revert ooter")).toEqual([]);
  expect(await shell.names("git stash pop head")).toEqual(["stash@{1}"]);
});
