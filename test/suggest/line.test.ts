import { afterAll, describe, expect, test } from "vitest";
import { Tab, tab } from "./support.ts";

const shared = new Tab();
afterAll(() => shared.close());
for (const file of ["notes.txt", "src/main.c", "two words/inner", "a&b.txt", "c d.txt", "it's", "-rf"]) {
  shared.home.write(file);
}
shared.home.env.PROJECT = `${shared.home.home}/src`;

async function expectLine(shell, typed, accepted) {
  shared.prompt({ shell, executable: shell });
  expect(await shared.accept(typed)).toBe(accepted);
}

describe("finds the command at the cursor", () => {
  const starts = [
    "a | ",
    "a |& ",
    "a && ",
    "a || ",
    "a; ",
    "a & ",
    "a\n",
    "(",
    "{ ",
    "if a; then ",
    "! ",
    "A=1 B='x y' ",
  ];
  const nested = [
    "echo $(",
    'echo "$(',
    "echo `",
    "diff <(",
    "x=$(a | ",
    "f() { ",
    "cat <<E\nx\nE\n",
    "2>&1 ",
    "> out ",
  ];
  const wrappers = [
    "sudo -E ",
    "sudo -u x env A=1 ",
    "time -p ",
    "xargs -0 -n 1 ",
    "nohup ",
    "timeout -k 1 5 ",
  ];
  const more = [
    "watch -n 1 ",
    "nice -n 5 ",
    "nice -5 ",
    "doas -u x ",
    "env ",
    "command ",
    "/usr/bin/",
    "\\",
    "a # x\n",
  ];
  test.each([...starts, ...nested, ...wrappers, ...more])("%j", (start) =>
    expectLine("bash", `${start}git stas`, `${start}git stash `),
  );

  test.each(["echo (", "a; and ", "not ", "a 2>| ", "echo $(", "begin; "])("fish: %j", (start) =>
    expectLine("fish", `${start}git stas`, `${start}git stash `),
  );
});

test.each([
  "git # stas",
  "cat <<E\nno",
  "echo $((no",
  "cat no‸tes",
  'cat "no‸ and more"',
  "cat $(pwd)/no",
  "cat $UNKNOWN/no",
  "cat n*",
  "cat '~'/no",
  "cat '$PROJECT'/ma",
  "a 2>&",
  "a | ",
  "a | ",
  `echo ${"$(".repeat(100)}git stas`,
  `cat ${"x ".repeat(20_000)}no`,
])("offers nothing in case %#", (typed) => expectLine("bash", typed, undefined));

describe.each(["zsh", "bash", "fish"])("%s", (shell) => {
  test.each([
    ["git status > no", "git status > notes.txt "],
    ["git status 2>>no", "git status 2>>notes.txt "],
    ["cat ~/sr", "cat ~/src/"],
    ["cd ~", "cd ~/"],
    ["cat $PROJECT/ma", "cat $PROJECT/main.c "],
    ['cat "$PROJECT/ma', 'cat "$PROJECT/main.c" '],
    ["A=no", "A=notes.txt "],
    ["unknown --in=no", "unknown --in=notes.txt "],
    ["./sr", "./src/"],
    ["cd tw", "cd two\\ words/"],
    ["cat two\\ words/i", "cat two\\ words/inner "],
    ['cat "two words/"i', 'cat "two words/"inner '],
    ["cat two\\", "cat two\\ words/"],
    ["cat a", "cat a\\&b.txt "],
    ['cat "c', 'cat "c d.txt" '],
    ["cat 'c", "cat 'c d.txt' "],
    ['cat "c‸"', 'cat "c d.txt" '],
    ["cat it", "cat it\\'s "],
    ["cat rf", "cat ./-rf "],
    ["cat no‸ | wc", "cat notes.txt ‸| wc"],
    ["git commit -am", "git commit -am '‸'"],
    ["git commit --cleanup=sc", "git commit --cleanup=scissors "],
    ["curl -XPO", "curl -XPOST "],
    ['echo "$PROJ', 'echo "$PROJECT'],
  ])("%s", (typed, accepted) => expectLine(shell, typed, accepted));
});

test("closes a braced variable", () => expectLine("zsh", "echo ${PROJ", "echo ${PROJECT}"));

test("expands aliases, chained and circular ones too", async () => {
  const aliases = Object.entries({
    g: "git",
    gs: "g stash",
    git: "git --no-pager",
    s: "sudo ",
    a: "b",
    b: "a",
    up: "cd .. && git",
  });
  const shell = tab({ aliases });
  for (const start of ["gs ", "s gs ", "up stash "]) expect(await shell.top(`${start}po`)).toBe("pop");
  expect(await shell.names("\\gs po")).toEqual([]);
  expect(await shell.names("a po")).toEqual([]);
});

test("evaluates nothing that is typed", async () => {
  const shell = tab();
  shell.home.gitRepository();
  shell.prompt({}, { providers: { shell: true, man: true } });
  for (const command of ["cat", "git", "git -C", "git checkout", "make -f", "ssh", "python", "unknown"]) {
    for (const word of ["$(touch ran)", "`touch ran`", "'$(touch ran)'", "';touch ran;'"]) {
      await shell.ask(`${command} ${word}`);
      await shell.ask(`${command} ${word} `);
    }
  }
  expect(await shell.names("cat ra")).toEqual([]);
});
