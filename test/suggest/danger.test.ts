import { expect, test } from "vitest";
import { destroys } from "../../src/suggest/rules/danger.ts";
import { tab } from "./support.ts";

const ALIASES: [string, string][] = [
  ["del", "rm -i"],
  ["g", "git"],
  ["tidy", "rm -rf build; ls"],
  ["please", "sudo "],
  ["ls", "ls -F"],
  ["ping", "pong"],
  ["pong", "ping"],
];
const judge = (line, shell = "bash") => destroys(line, { state: { shell }, aliases: new Map(ALIASES) });

test.each([
  ...["rm x", "/bin/rm x", "\\rm x", "'rm' x", "A=1 B='c d' rm x", "mkfs.ext4 /dev/x", "2>/dev/null rm x"],
  ...["sudo -E rm -rf x", "sudo -u root rm x", "sudo -Eu root -- rm x", "env -u A B=1 nice -n 5 rm x"],
  ...["timeout -s KILL 5 rm x", "command rm x", "time rm x", "uv run --with a rm x", "npx rimraf dist"],
  ...["ls | xargs rm -f", "ls | xargs -n 1 -I{} rm {}", "xargs -0 -P4 sudo rm", "ls | parallel rm"],
  ...[
    "find . -exec rm {} +",
    "find . -exec echo {} \\; -execdir rm {} \\;",
    "find . -name x -delete",
    "fd -x rm",
  ],
  ...[
    "sh -c 'cd x && rm y'",
    'bash -lc "sudo rm y"',
    "xargs sh -c 'rm \"$1\"' _",
    "eval rm x",
    "watch -n 1 'rm x'",
  ],
  ...["ssh -p 22 host rm x", "docker exec -it -u root box rm x", "kubectl exec pod -- rm x"],
  ...["make && rm x", "for f in *; do rm $f; done", "if true; then rm x; fi", "while read f; do rm $f; done"],
  ...["case $a in b) rm x;; esac", "(cd x; rm y)", "{ rm x; }", "echo $(rm x)", "echo `rm x`", "ls\nrm x"],
  ...["rm $(ls ", 'rm "$(ls "a', "rm `ls ", "rm 'open", "rm x # why"],
  ...[
    "git -C app clean -fd",
    "git --no-pager -c a=b stash drop",
    "git reset --hard",
    "git push -f",
    "git push o +main",
  ],
  ...[
    "git branch -M old main",
    "git branch -D x",
    "git checkout -- x",
    "kubectl -n prod delete pod x",
    "docker system prune",
    "rsync --delete a b",
  ],
  ...["del x", "g clean -f", "tidy", "please del x"],
])("%j destroys", (line) => {
  expect(judge(line)).toBe(true);
});

test.each([
  ...[
    "ls rm",
    "echo rm -rf x",
    "echo 'a; rm x'",
    'git commit -m "rm x | xargs rm"',
    "ls # rm x",
    "grep -e --force x",
  ],
  ...[
    "sudo ls rm",
    "sudo -u rm ls",
    "command -v rm",
    "xargs grep rm",
    "find . -name rm",
    "find . -exec ls rm {} +",
  ],
  ...[
    "sh -c 'echo rm'",
    "ssh rm ls",
    "cat <<EOF\nrm x\nEOF",
    "for rm in a b; do echo; done",
    "A=rm ls",
    "ls > rm",
  ],
  ...[
    "git clean -n",
    "git log clean",
    "git stash pop",
    "git push origin a:b",
    "docker run --rm image",
    "rmate x",
  ],
  ...["ping x", "g status", ""],
])("%j does not", (line) => {
  expect(judge(line)).toBe(false);
});

test("each shell's own syntax is read", () => {
  for (const line of ["true; and rm x", "echo (rm x)", "for f in *; rm $f; end"])
    expect(judge(line, "fish")).toBe(true);
  for (const line of ["=rm x", "noglob rm x", "repeat 3 rm x"]) expect(judge(line, "zsh")).toBe(true);
  for (const line of ["ls | each {|f| rm $f.name }", "^rm x", "rm (ls | where { "])
    expect(judge(line, "nu")).toBe(true);
  for (const line of ["each {|f| rm $f } [a]", "e:rm x", "rm (ls "]) expect(judge(line, "elvish")).toBe(true);
});

test("a line too tangled to follow counts as destroying", () => {
  expect(judge(`${"sudo ".repeat(1000)}ls`)).toBe(true);
});

test.each([
  ["git -C app cle", "clean", true],
  ["git branch -", "-D", true],
  ["git branch -", "--list", false],
  ["find . -de", "-delete", true],
  ["ls | xargs r", "rm", true],
  ["tid", "tidy", true],
  ["del no", "notes.txt", true],
  ["cat no‸ | xargs rm", "notes.txt", true],
  ["cat no‸ | wc", "notes.txt", false],
  ["sudo -E", "sudo -E rm -rf x", true],
  ["sudo -E", "sudo -E ls", false],
])("after %s, Enter on %s only inserts: %s", async (line, name, insertOnly) => {
  const shell = tab();
  shell.home.write("notes.txt");
  shell.home.write("x");
  shell.home.write(".bash_history", "sudo -E rm -rf x\nsudo -E ls\n");
  shell.prompt({ aliases: ALIASES });
  const row = async () => (await shell.ask(line)).items.find(({ names }) => names.includes(name));
  await expect.poll(row).toMatchObject({ insertOnly });
});
