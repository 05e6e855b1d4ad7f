// What Tab does for a line. The real-shell tests press the key; this is the whole table.
import { describe, expect, test } from "vitest";
import { parseLine } from "../../src/shells/language.ts";
import { SHELL_NAMES } from "../../src/shells/name.ts";
import { tabAction } from "../../src/suggest/types.ts";
import { tab } from "./support.ts";

const FILES = [
  ...["report-2026-01.txt", "report-2026-02.txt", "README.md", "notes.txt", "tmp-1.log", "tmp-2.log", ".env"],
  ...[
    "app/main.py",
    "logs/day-1",
    "logs/day-2",
    "logs/.keep",
    "mixed/a",
    "mixed/b",
    "two words 1",
    "two words 2",
  ],
];

function withFiles(files = FILES, state = {}) {
  const shell = tab(state);
  for (const file of files) shell.home.write(file);
  return shell;
}

test.each([
  ["cat no", "cat notes.txt "],
  ["cat rep", "cat report-2026-0"],
  ["cat report-2026-0", "(stay)"],
  ["cat logs/", "cat logs/day-"],
  ["cat rep‸ | wc", "cat report-2026-0‸ | wc"],
  ["cat tw", "cat two\\ words\\ "],
  ['cat "tw', 'cat "two words '],
  ["cat 'tw‸'", "cat 'two words ‸'"],
  ["cat <rep", "cat <report-2026-0"],
  ["unknown-tool rep", "unknown-tool report-2026-0"],
  ["curl -d @rep", "curl -d @report-2026-0"],
  // The typed case wins, and another case counts only without it.
  ["cat re", "cat report-2026-0"],
  ["cat REP", "cat report-2026-0"],
  ["cat read", "cat README.md "],
  ["git ch", "git checkout "],
  ["git push --forc", "git push --force"],
  ["npm r", "npm run "],
  ["git chekcout", "git checkout "],
  ["cat zzz", "(shell)"],
])("%s gives %s", async (line, after) => {
  expect(await withFiles().tab(line)).toBe(after);
});

test.each([
  [["résumé-é1", "résumé-è2"], "cat r", "cat résumé-"],
  [["re\u0301a", "re\u0300b"], "cat ", "cat r"],
  [["x😀", "x😁"], "cat ", "cat x"],
  [["-a1", "-a2"], "cat -- ", "cat -- ./-a"],
  [["a$b&1", "a$b&2"], "cat a", "cat a\\$b\\&"],
])("the start that %j share is whole characters, quoted", async (files, line, after) => {
  const shell = withFiles(files.map((file) => `only/${file}`));
  shell.prompt({ cwd: `${shell.home.home}/only` });
  expect(await shell.tab(line)).toBe(after);
});

test.each(SHELL_NAMES)(
  "%s reads a shared start back as it is, and the name can then be finished",
  async (name) => {
    const shell = tab({ shell: name });
    const starts = ["a b", "a'b", 'a"b', "a$b", "a\\", "a*(", "a!", "a\n", "ax "];
    for (const [at, start] of starts.entries()) {
      for (const end of ["1", "2"]) shell.home.write(`d${at}/${start}${end}`);
      for (const quote of ["", "'", '"']) {
        const line = await shell.tab(`cat ${quote}d${at}/a`);
        expect(parseLine(line, name).cursor.word.text, line).toBe(`d${at}/${start}`);
        const finished = await shell.tab(`${line}2`);
        expect(parseLine(finished, name).cursor.words[1].text, finished).toBe(`d${at}/${start}2`);
      }
    }
  },
);

test("the shared start holds for the names beyond the last row too", async () => {
  const shell = withFiles([...Array.from({ length: 30 }, (_, at) => `page-a${at}`), "page-z"]);
  for (const max_results of [1, 10]) {
    shell.prompt({}, { max_results });
    expect(await shell.tab("cat pa")).toBe("cat page-");
  }
});

test("values from a spec share a start, as files do", async () => {
  const shell = tab();
  shell.spec("tool", { args: { suggestions: ["feature/cart-a", "feature/cart-b", "main"] } });
  expect(await shell.tab("tool feature/c")).toBe("tool feature/cart-");
  expect(tabAction(await shell.ask("tool f"))).toMatchObject({ kind: "start", text: "feature/cart-" });
});

test("a line from history is never Tab's, and does not count as a second name", async () => {
  const shell = withFiles();
  shell.home.write(".bash_history", "cat notes.txt | mail x\necho hello world\n");
  shell.promptWithoutGreyText();
  await expect.poll(() => shell.names("echo hello")).toEqual(["echo hello world"]);
  expect(await shell.tab("echo hello")).toBe("(shell)");
  expect(await shell.tab("cat no", { double: true })).toBe("cat notes.txt ");
});

test("a word that only history knows is Tab's only if it is likely, and never to be destroyed", async () => {
  const shell = withFiles();
  shell.spec("tool", { args: { suggestions: ["web-1", "web-2", "db"] } });
  const habits = "tool west\ntool stage\ndropdb staging\n".repeat(5);
  shell.home.write(".bash_history", `tool dusk\n${"tool db\n".repeat(5)}${habits}`);
  shell.prompt();
  expect(await shell.tab("tool we")).toBe("tool west ");
  expect(await shell.tab("tool we", { double: true })).toBe("tool web-");
  expect(await shell.tab("tool d")).toBe("tool db ");
  expect(await shell.names("dropdb sta")).toEqual(["staging"]);
  expect(await shell.tab("dropdb sta")).toBe("(shell)");
});

test.each([
  ["cat notes.txt ", "(stay)"],
  ["git checkout ", "(stay)"],
  ["unknown-tool app/main.py ", "(stay)"],
  ["cat app/", "cat app/main.py "],
  ["cat logs/", "cat logs/day-"],
  ["cat mixed/", "(stay)"],
  ["cd app/", "(stay)"],
])("a double tap at %s gives %s", async (line, after) => {
  expect(await withFiles().tab(line, { double: true })).toBe(after);
});

describe("on a line that destroys", () => {
  test.each([
    ["rm -rf ", "(stay)"],
    ["rm -rf tmp-1.log ", "(stay)"],
    ["sudo rm ", "(stay)"],
    ["rm -r mixed/", "(stay)"],
    ["ls ‸ | xargs rm", "(stay)"],
    ["rm $(ls ", "(stay)"],
    ["sort notes.txt > ", "(stay)"],
    ["dd of=", "(stay)"],
    ["dd if=notes.txt of=mixed/", "(stay)"],
    ["dd of=no", "dd of=notes.txt "],
    ["rm -rf tmp", "rm -rf tmp-"],
    ["rm no", "rm notes.txt "],
    ["rm app/", "rm app/main.py "],
  ])("%s gives %s", async (line, after) => {
    expect(await withFiles().tab(line)).toBe(after);
  });

  test("not even the only file is picked for an empty word", async () => {
    const shell = withFiles(["one/only.txt"]);
    shell.prompt({ cwd: `${shell.home.home}/one` });
    expect([await shell.tab("rm "), await shell.tab("cat ")]).toEqual(["(stay)", "cat only.txt "]);
  });

  test.each(["tool --force a:", "tool --force a@", "tool --force a,", "git push origin +"])(
    "%s names nothing yet",
    async (line) => {
      const shell = withFiles();
      const start = line.split(" ").at(-1);
      const args = { isVariadic: true, suggestions: [`${start}one`, `${start}two`] };
      shell.spec(line.split(" ")[0], { args, options: [{ name: "--force" }] });
      expect(await shell.names(line)).toHaveLength(2);
      expect(await shell.tab(line)).toBe("(stay)");
    },
  );
});

test.each([
  ["git reset --", "(stay)"],
  ["git reset -", "(stay)"],
  ["git push -u ", "(shell)"],
  ["git reset --h", "git reset --hard "],
])("a word that would make the line destroy has to be begun: %s gives %s", async (line, after) => {
  expect(await withFiles().tab(line)).toBe(after);
});

describe("where a file would be overwritten", () => {
  const inFlatFolder = () => withFiles(["a.tar", "b.zip", "day-1", "day-2", "main.py"]);

  test.each([
    "curl -o ",
    "curl -sSLo ",
    "wget -O ",
    "pandoc --output=",
    "unknown-tool -o ",
    "openssl genrsa -out ",
    "echo | sudo tee ",
    "tar -czf ",
    "tar cf ",
    "tar -c -f ",
    "cp main.py ",
    "/bin/mv -v main.py ./",
    "ln -sf main.py ",
    "sed -i s/a/b/ ",
  ])("%s lists the files, and Tab picks none", async (line) => {
    const shell = inFlatFolder();
    expect(await shell.names(line)).toContain("b.zip");
    expect(await shell.tab(line)).toBe("(stay)");
  });

  test.each([
    ["curl -o ma", "curl -o main.py "],
    ["curl -o da", "curl -o day-"],
    ["cat mp", "(shell)"],
    ["curl -o mp", "(shell)"],
    ["echo > mp", "(shell)"],
    ["tee -a ", "(stay)"],
    ["tar -xf a", "tar -xf a.tar "],
    ["unzip -o ", "unzip -o b.zip "],
    ["cp ", "(stay)"],
    ["sed s/a/b/ ", "(stay)"],
    ["kubectl get pods -o w", "kubectl get pods -o wide "],
  ])("%s gives %s", async (line, after) => {
    expect(await inFlatFolder().tab(line)).toBe(after);
  });

  test("no folder is picked either, but its only file is taken as the shell would", async () => {
    const shell = withFiles();
    expect(await shell.tab("cp notes.txt ")).toBe("(stay)");
    expect(await shell.tab("cp notes.txt app/", { double: true })).toBe("(stay)");
    expect(await shell.tab("cp notes.txt app/")).toBe("cp notes.txt app/main.py ");
    expect(await shell.tab("cp notes.txt mixed/")).toBe("(stay)");
  });
});

test.each([
  "HEAD^",
  "HEAD~",
  "HEAD^^",
  "HEAD@",
  "postgres:",
  "postgres/",
  "postgres.",
  "main..",
  "--since=",
  "@main",
])("no row drops the punctuation of %s", async (word) => {
  const shell = tab();
  const suggestions = ["HEAD", "postgres", "main", { name: "postgres:15", insertValue: "postgres" }];
  shell.spec("tool", { args: { suggestions }, options: [{ name: "--since" }] });
  expect(await shell.names(`tool ${word}`)).toEqual([]);
});

test("the setting gives back the top row, or zsh's way", async () => {
  const shell = withFiles();
  shell.prompt({}, { tab: "top" });
  expect(await shell.tab("cat rep")).toBe("cat report-2026-01.txt ");
  expect(await shell.tab("cat mixed/", { double: true })).toBe("cat mixed/a ");

  shell.prompt({}, { tab: "cycle" });
  expect(await shell.tab("cat rep")).toBe("cat report-2026-0");
  expect(await shell.tab("git ch")).toBe("git che");
  expect(await shell.tab("cat no")).toBe("cat notes.txt ");
  expect(tabAction(await shell.ask("cat mixed/"))).toEqual({ kind: "cycle", rows: [0, 1] });
  expect(await shell.tab("rm ")).toBe("(stay)");
});
