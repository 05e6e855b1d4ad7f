// What a person would expect Tab to give on everyday lines.
import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { tab } from "./support.ts";

const FILES = `.env a.tar.gz a.txt Dockerfile k.yaml notes.txt nothing.md requirements.txt run.sh src/main.c
  src/lib/util.c node_modules/x`.split(/\s+/);

function project(state = {}) {
  const shell = tab(state);
  const cwd = shell.home.gitRepository(["develop"], "shop");
  for (const file of FILES) shell.home.write(`shop/${file}`);
  chmodSync(`${cwd}/run.sh`, 0o755);
  const script = `git() { command git -c user.name=t -c user.email=t@t.invalid "$@"; }
    git add . && git commit -qm Files && echo x >a.txt && git stash -q`;
  shell.home.run("sh", ["-c", script], { cwd });
  shell.prompt({ cwd });
  return shell;
}

test.each([
  ["sed -i s/a/b/ note", process.platform === "darwin" ? undefined : "sed -i s/a/b/ notes.txt "],
  ["sed -e s/a/b/ note", "sed -e s/a/b/ notes.txt "],
  ["grep -e x note", "grep -e x notes.txt "],
  ["./", "./run.sh "],
  ["sudo ./r", "sudo ./run.sh "],
  ["./s", "./src/"],
  ["./req", undefined],
  ["git show HEAD:note", "git show HEAD:notes.txt "],
  ["git show develop:note", undefined],
  ["git show main:src/l", "git show main:src/lib/"],
  ["git show HEAD:dev", undefined],
  ["git push origin HEAD:dev", "git push origin HEAD:develop "],
  ["sudo systemctl res", "sudo systemctl restart "],
  ["docker compose u", "docker compose up "],
  ["git push --f", "git push --force "],
  ["git add .", "git add . "],
  ["git add .e", "git add .env "],
  ["cat .", "cat .env "],
  ["cd .g", "cd .git/"],
  ["git stash pop ", "git stash pop stash@{0} "],
  ["pip install -r ", "pip install -r requirements.txt "],
  ["docker build -f ", "docker build -f Dockerfile "],
  ["kubectl apply -f ", "kubectl apply -f k.yaml "],
  ["bash r", "bash run.sh "],
  ["chmod +x r", "chmod +x run.sh "],
  ["touch note", "touch notes.txt "],
  ["git mv a.txt note", "git mv a.txt notes.txt "],
  ["git show H", "git show HEAD "],
  ["git push -", "git push -u "],
  ["docker c", "docker compose "],
  ["cat no", "cat notes.txt "],
  ["python3 -m v", "python3 -m venv "],
  ["git config user.", "git config user.name "],
  ["git config --global user.e", "git config --global user.email "],
  ["gcc src/m", "gcc src/main.c "],
  ["gpg -d note", "gpg -d notes.txt "],
  ["git check-ignore note", "git check-ignore notes.txt "],
  ["npm run build -- note", "npm run build -- notes.txt "],
  ["curl -d @note", "curl -d @notes.txt "],
  ["docker run -v $PWD/s", "docker run -v $PWD/src/"],
  ["for f in note", "for f in notes.txt "],
  ["git commit -m note", undefined],
  ["git switch Dockerf", undefined],
  ["time ./req", undefined],
  ["git checkout .", "git checkout . "],
  ["git push origin --delete ", "git push origin --delete develop "],
  ["git rebase --c", "git rebase --continue "],
  ["docker l", "docker logs "],
  ["mv a.txt ", "mv a.txt src/"],
  ["grep nofile", undefined],
  ["grep --color x note", "grep --color x notes.txt "],
  ["wget -O note", "wget -O notes.txt "],
  ["docker build -t x ", "docker build -t x . "],
  ["docker build -t x s", "docker build -t x src/"],
  ["echo !$", undefined],
  ["echo \"it's !$", undefined],
  ["echo \\!$HOM", "echo \\!$HOME"],
  ["cat notes.txt no", "cat notes.txt nothing.md "],
  ["cp notes.txt no", "cp notes.txt notes.txt "],
])("%s gives %s", async (line, accepted) => {
  expect(await project().accept(line)).toBe(accepted);
});

test.each([
  ["cd ", ".git/"],
  ["python ", ".git/"],
  ["git branch -d ", "main"],
  ["git merge ", "main"],
  ["git rebase ", "main"],
  ["git branch -D develop ", "develop"],
  ["cat notes.txt ", "notes.txt"],
  ["cat src/main.c src/", "main.c"],
])("%s does not offer %s", async (line, name) => {
  const names = await project().names(line);
  expect(names).not.toEqual([]);
  expect(names).not.toContain(name);
});

test("yarn runs a project's scripts and its programs, and nothing from PATH", async () => {
  const shell = tab();
  shell.home.write("package.json", '{"scripts":{"dev":"vite"}}');
  shell.home.stub("docker", "");
  shell.home.write("node_modules/.bin/depcheck", "", 0o755);
  expect(await shell.top("yarn d")).toBe("dev");
  expect(await shell.names("yarn run d")).toEqual(["dev", "depcheck"]);
});

test("everyday subcommands lead", async () => {
  const names = await project().names("git stash ");
  expect(names.slice(0, 5)).toEqual(expect.arrayContaining(["pop", "list", "push", "apply"]));
});

test("an expected file leads from the far end of a folder", async () => {
  const shell = tab();
  for (let file = 100; file < 400; file++) shell.home.write(`a${file}`);
  shell.home.write("requirements.txt");
  expect(await shell.top("pip install -r ")).toBe("requirements.txt");
});

test.each([
  ["ls -l", "-l@"],
  ["rm -r", "-rP"],
  ["cat -", "-l"],
])("%s offers %s only on macOS", async (line, name) => {
  expect((await tab().names(line)).includes(name)).toBe(process.platform === "darwin");
});

test.each([
  ["rm -rfv", true],
  ["git push --force", true],
  ["git reset --hard", true],
  ["git push --tags", false],
])("%s is dangerous: %s", async (line, dangerous) => {
  expect((await tab().ask(line)).items[0]).toMatchObject({ dangerous, insertOnly: dangerous });
});

test.each([
  ["rm -rf note", true],
  ["sudo rm note", true],
  ["git push -f origin ma", true],
  ["git reset --hard dev", true],
  ["git push origin ma", false],
  ["cat note", false],
])("Enter on the top row of %s only inserts: %s", async (line, insertOnly) => {
  expect((await project().ask(line)).items[0]).toMatchObject({ insertOnly });
});

test("a builtin is not described as the program of its name", async () => {
  const { items } = await tab({ shell: "zsh", builtins: ["r"] }).ask("r");
  expect(items.find(({ label }) => label === "r")).toMatchObject({ kind: "builtin", description: "" });
});

test("cd looks through CDPATH, after the current folder", async () => {
  const shell = tab();
  for (const file of ["linux-old/x", "w/lib/deep/x"]) shell.home.write(file);
  shell.prompt({ cdPath: `:${shell.home.home}/w` });
  expect(await shell.names("cd li")).toEqual(["linux-old/", "lib/"]);
  expect(await shell.accept("cd lib/d")).toBe("cd lib/deep/");
  expect(await shell.names("cd ./li")).toEqual(["linux-old/"]);
});

test("a folder can be the first word, after the commands", async () => {
  const shell = tab({ shell: "zsh" });
  shell.home.write("zzdoc/x");
  shell.home.stub("zzdocker", "");
  expect(await shell.names("zzdoc")).toEqual(["zzdocker", "zzdoc/"]);
  expect(await shell.names("sudo zzdoc")).toEqual(["zzdocker"]);
});

test("an empty line offers likely lines and then the most used commands", async () => {
  const shell = tab();
  expect(await shell.names("")).toEqual(expect.arrayContaining(["ls", "git"]));
  shell.home.write("a");
  shell.home.write(".bash_history", "git log\ngit diff\ncat a\ngit status\ngit status\n");
  shell.prompt();
  const names = await shell.names("");
  expect([names[0], names[3]]).toEqual(["git status", "git"]);
  expect(await shell.accept("")).toBe("git status");
  expect(await shell.names("ls | ")).toEqual([]);
});
