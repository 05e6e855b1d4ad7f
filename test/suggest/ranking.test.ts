import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lineOf, tab } from "./support.ts";

function storeFile({ home }) {
  const folder = `${home.home}/.local/state/ghostline/ranking`;
  return `${folder}/${readdirSync(folder).sort().at(-1)}`;
}

test.each([
  ["gi", "git"],
  ["gti", "git"],
  ["git sta", "status"],
  ["git ch", "checkout"],
  ["git STAS", "stash"],
  ["git cp", "cherry-pick"],
  ["git push --fwl", "--force-with-lease"],
  ["git chekcout", "checkout"],
  ["git stauts", "status"],
  ["git psuh", "push"],
  ["npm isntall", "install"],
  ["git zzzz", undefined],
])("%s leads with %s", async (line, name) => {
  expect(await tab().top(line)).toBe(name);
});

test("exact, then prefix, then abbreviation, then typo, whatever the priority", async () => {
  const shell = tab();
  const names = ["deploy", "deploy-all", "Deploy-big", "do-a-deploy", "redeplyo-it", "depolyed"];
  shell.spec("tool", { subcommands: names.map((name, at) => ({ name, priority: 10 + at * 10 })) });
  expect(await shell.names("tool deploy")).toEqual(names.slice(0, 4));
  expect(await shell.names("tool deplyo")).toEqual(["deploy", "Deploy-big", "deploy-all"]);
  expect((await shell.ask("git push --fwl")).items[0]).toMatchObject({ matches: [0, 1, 2, 8, 13] });
});

test.each([
  ["cart", "feature/cart", true],
  ["fcart", "feature/cart", true],
  ["f/c", "feature/cart", true],
  ["pkglock", "package-lock.json", false],
  ["palo", "package-lock.json", true],
  ["json", "package-lock.json", true],
  ["us", "UserService.java", true],
  ["server", "HTTPServer.go", true],
  ["2026", "report2026.txt", true],
  ["port", "report.txt", false],
  ["weba", "which.debianutils", false],
  ["names", "assume-no", false],
  ["stsh", "stash", true],
  ["statis", "status", true],
  ["tests", "test-all", false],
  ["v1.12", "v1.21", false],
])("%s stands for %s: %s", async (typed, name, matches) => {
  const shell = tab();
  shell.spec("tool", { args: { suggestions: [name] } });
  expect(await shell.names(`tool ${typed}`)).toEqual(matches ? [name] : []);
});

test("in a path, a match in the file's own name is the one that counts", async () => {
  const shell = tab();
  shell.spec("tool", { args: { suggestions: ["src/payments/Cart.java", "src/payments/Payment.java"] } });
  expect((await shell.ask("tool Pay")).items).toMatchObject([
    { label: "src/payments/Payment.java", matches: [13, 14, 15] },
    { label: "src/payments/Cart.java", matches: [4, 5, 6] },
  ]);
});

test("the explanation gives each row's source, match and points", async () => {
  const shell = tab();
  for (const file of ["README.md", "requirements.txt"]) shell.home.write(file);
  const { items, explanation } = await shell.ask("pip install -r re", { explain: true });
  expect(items.map(({ label }) => label)).toEqual(["requirements.txt", "README.md"]);
  expect(explanation.rows).toEqual([
    { source: "spec", match: "prefix", points: { priority: 50, "expected kind of file": 12 } },
    { source: "spec", match: "prefix in another case", points: { priority: 50 } },
  ]);
});

test("a new file's name is not swapped for another", async () => {
  const shell = tab();
  for (const file of ["notes.txt", "report-2024.txt"]) shell.home.write(file);
  expect([
    ...(await shell.names("touch notes2.txt")),
    ...(await shell.names("touch report-2025.txt")),
  ]).toEqual([]);
});

test("history seeds the ranking, at the right level of a command", async () => {
  const shell = tab();
  shell.home.stub("gizmo", "");
  shell.home.write(
    ".bash_history",
    "git stash pop\ngit push\ngit push\ngizmo\ngizmo\ngizmo\ngizmo\n".repeat(10),
  );
  shell.prompt();
  expect([await shell.top("git sta"), await shell.top("git stash p")]).toEqual(["stash", "pop"]);
  shell.home.write(".bash_history", "gizmo\n".repeat(10));
  shell.prompt();
  expect(await shell.top("gi")).toBe("gizmo");
});

test("use counts in other tabs, and most in its own directory", async () => {
  const first = tab();
  const [a, b] = ["a", "b"].map((name) => first.home.write(`${name}/x`).slice(0, -2));
  first.prompt({ cwd: a });
  first.client.ran("git revert x");
  first.prompt({ cwd: b });
  first.client.ran("git reflog");
  await first.ask("");
  const second = tab({ cwd: a }, first.home);
  expect(await second.top("git re")).toBe("revert");
  second.prompt({ cwd: b });
  expect(await second.top("git re")).toBe("reflog");
});

test("recent use beats old use", async () => {
  const shell = tab();
  const now = Math.floor(Date.now() / 1000);
  const use = (days, name) => `\n${JSON.stringify(["git", now - days * 86_400, "/", name])}`;
  shell.home.write(
    ".local/state/ghostline/ranking/v1-2020-01.jsonl",
    use(90, "revert").repeat(9) + use(1, "reflog"),
  );
  shell.prompt();
  expect(await shell.top("git re")).toBe("reflog");
});

test("an accepted name rises once its line has run, even from the far end of a long list", async () => {
  const shell = tab();
  for (let file = 100; file < 500; file++) shell.home.write(`f${file}`);
  shell.client.accepted(
    lineOf("cat f49"),
    (await shell.ask("cat f49")).items.find(({ label }) => label === "f499"),
  );
  expect(await shell.top("cat f")).toBe("f100");
  shell.client.ran("cat f499");
  expect(await shell.top("cat f")).toBe("f499");
});

test("the store is private, and holds no free text and no hidden line", async () => {
  const shell = tab();
  for (const line of [
    "mysql -pHunter2 --password=hunter2",
    "curl -H 'Token: hunter2' x",
    " git hunter",
    "hunter2",
    "echo hunter2 -n",
    "git hunter2",
  ]) {
    shell.client.ran(line);
  }
  shell.prompt({ historyFile: "" });
  shell.client.ran("git hunter");
  await shell.ask("");
  expect(statSync(storeFile(shell)).mode & 0o777).toBe(0o600);
  expect(readFileSync(storeFile(shell), "utf8")).toContain("--password");
  expect(readFileSync(storeFile(shell), "utf8")).not.toMatch(/hunter/i);
});

test("many tabs write at once and lose nothing", async () => {
  const first = tab();
  const tabs = [first, tab({}, first.home), tab({}, first.home), tab({}, first.home)];
  for (let round = 0; round < 100; round++) for (const each of tabs) each.client.ran("git reflog");
  await Promise.all(tabs.map((each) => each.ask("")));
  const records = readFileSync(storeFile(first), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(records.filter(([scope]) => scope === "git")).toHaveLength(400);
});

test.each([
  ["cut short", (file) => appendFileSync(file, '\n["git",17')],
  ["garbage", (file) => writeFileSync(file, Buffer.alloc(5000, 0xfe))],
  ["of the wrong shape", (file) => writeFileSync(file, '\n["git",null,{},[]]\n["git",1,"/",7]')],
])("a store that is %s goes on learning", async (_, damage) => {
  const first = tab();
  first.client.ran("ls");
  await first.ask("");
  damage(storeFile(first));
  first.client.ran("git reflog");
  await first.ask("");
  expect(await tab({}, first.home).top("git re")).toBe("reflog");
});
