import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { tab } from "./support.ts";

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

test("prefix, then another case, then abbreviation, then typo, whatever the priority", async () => {
  const shell = tab();
  const names = ["deploy", "deploy-all", "Deploy-big", "do-a-deploy", "redeplyo-it", "depolyed"];
  shell.spec("tool", { subcommands: names.map((name, at) => ({ name, priority: 10 + at * 10 })) });
  expect(await shell.names("tool deploy")).toEqual(["deploy-all", "deploy", "Deploy-big", "do-a-deploy"]);
  expect((await shell.names("tool deplyo")).sort()).toEqual(["Deploy-big", "deploy", "deploy-all"]);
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

test("the explanation gives each row's source, match, chance and features", async () => {
  const shell = tab();
  for (const file of ["README.md", "requirements.txt"]) shell.home.write(file);
  const { items, explanation } = await shell.ask("pip install -r re", { explain: true });
  expect(items.map(({ label }) => label)).toEqual(["requirements.txt", "README.md"]);
  expect(explanation.rows).toMatchObject([
    { source: "files", match: "prefix", points: { "expected kind of file": 4 } },
    { source: "files", match: "prefix in another case", points: { "other case": -2 } },
  ]);
  const [first, second] = explanation.rows.map(({ chance }) => chance);
  expect([first > 0.9, second < 0.1, first + second <= 1]).toEqual([true, true, true]);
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

test("a name rises once its line has run, even from the far end of a long list", async () => {
  const shell = tab();
  for (let file = 100; file < 500; file++) shell.home.write(`f${file}`);
  expect(await shell.top("cat f")).toBe("f100");
  shell.client.ran("cat f499");
  shell.prompt();
  expect(await shell.top("cat f")).toBe("f499");
});

test("nothing of a line is stored", async () => {
  const shell = tab();
  shell.home.write("layoffs.txt");
  await shell.ask("cat layoffs.txt");
  shell.client.ran("cat layoffs.txt");
  shell.prompt();
  await shell.ask("");
  expect(existsSync(`${shell.home.home}/.local/state/ghostline`)).toBe(false);
});

test.each([
  ["cut short", '\n["git",17'],
  ["garbage", "\n\ufffd\0\ufffd"],
  ["of the wrong shape", '\n["git",null,{},[]]\n["git",1,"/",7]\n7'],
])("a stored ranking still counts beside a line that is %s", async (_, damage) => {
  const shell = tab();
  const use = JSON.stringify(["git", Math.floor(Date.now() / 1000), "/", "reflog"]);
  shell.home.write(".local/state/ghostline/ranking/v1-2020-01.jsonl", `${damage}\n${use}`);
  expect(await shell.top("git re")).toBe("reflog");
});
