import { expect, test } from "vitest";
import { applyEdit } from "../../src/suggest/types.ts";
import { lineOf, tab } from "./support.ts";

const HISTORY = [
  "kubectl logs web -f",
  "kubectl get pods",
  "git commit -m 'Fix the catalogs'",
  "ls | wc -l",
  "tail -F app.log",
  "tail -f app.log",
  "for x in a b; do\\\n\techo 資料 $x\\\ndone",
  "mysql -u root -phunter2 shop",
  "TOKEN=hunter2 deploy staging",
  " cat private",
  "echo \x1b[31mred",
  "register Zq9xKf3mWp",
  "kubectl get pods",
  "git status",
];

function tabWith(lines) {
  const shell = tab({ shell: "zsh" });
  shell.home.write(".zsh_history", `${lines.join("\n")}\n`);
  shell.prompt();
  return shell;
}

/** The lines that the results would make. */
async function found(shell, line, search) {
  const { items } = await shell.ask(line, { search });
  expect(shell.logs).toEqual([]);
  return items.map(({ edit }) => applyEdit(lineOf(line), edit).before);
}

test.each([
  ["kubctl lgos", ["kubectl logs web -f"]],
  ["web KUBE", ["kubectl logs web -f"]],
  ["kubectl", ["kubectl get pods", "kubectl logs web -f"]],
  ["kubbectll podz", ["kubectl get pods"]],
  ["gti stat", ["git status"]],
  ["logs", ["kubectl logs web -f", "git commit -m 'Fix the catalogs'", "tail -f app.log", "tail -F app.log"]],
  ["tail -F", ["tail -F app.log", "tail -f app.log"]],
  ["|", ["ls | wc -l"]],
  ["done 資料", ["for x in a b; do\n\techo 資料 $x\ndone"]],
  ["mysql", ["mysql -u root -p"]],
  ["register", ["register Zq9xKf3mWp"]],
  ["hunter2", []],
  ["mysql shop", []],
  ["private", []],
  ["red", []],
  ["kubectl nothing", []],
])("in the history, %j finds %j", async (query, lines) => {
  expect(await found(tabWith(HISTORY), "", query)).toEqual(lines);
});

test("with no words yet, the newest lines show once each, and none that may hold a secret", async () => {
  const lines = await found(tabWith(HISTORY), "", "");
  expect(lines.slice(0, 2)).toEqual(["git status", "kubectl get pods"]);
  expect(lines.join()).not.toMatch(/hunter2|Zq9x/);
  expect(lines.length).toBe(new Set(lines).size);
});

test("the oldest line of a long history is found, and so is one that has just run", async () => {
  const shell = tabWith(["rsync photos nas:", ...Array.from({ length: 30_000 }, (_, n) => `make part${n}`)]);
  expect(await found(shell, "", "phtoos")).toEqual(["rsync photos nas:"]);
  shell.client.ran("open photos");
  shell.prompt();
  expect(await found(shell, "", "photos")).toEqual(["open photos", "rsync photos nas:"]);
});

test("a result marks the letters that matched, and whether it destroys", async () => {
  const { items } = await tabWith(["rm -rf build"]).ask("", { search: "uil" });
  expect(items).toMatchObject([{ matches: [8, 9, 10], dangerous: true }]);
});

test("with the history turned off, nothing is found", async () => {
  const shell = tabWith(HISTORY);
  shell.prompt({}, { providers: { history: false } });
  expect(await found(shell, "", "git")).toEqual([]);
});

test.each([
  ["curl -", "follow redirects", "curl --location "],
  ["curl -", "redirets folow", "curl --location "],
  ["curl --ver", "follow redirects", "curl --location "],
  ["curl ", "follow redirects", "curl --location "],
  ["curl -", "-L", "curl -L "],
  ["git ", "binary search bug", "git bisect "],
  ["sudo git st", "stash", "sudo git stash "],
  ["cat ", "2026 reprot", "cat the\\ report-2026.txt "],
])("after %j, %j finds %j first", async (line, query, result) => {
  const shell = tab();
  shell.home.write("the report-2026.txt");
  shell.home.write("notes-2026.txt");
  expect((await found(shell, line, query))[0]).toBe(result);
});

test("what a generator gives later is searched too", async () => {
  const shell = tab();
  shell.home.gitRepository(["feature/blue-cart", "fix/red-cart"]);
  shell.prompt();
  expect(await found(shell, "git switch ", "cart bleu")).toEqual(["git switch feature/blue-cart "]);
});
