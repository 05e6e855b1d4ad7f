// How long a project's names take to come, and each key after that, in a made-up project of 100,000 files.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printTable } from "../keys/report.ts";
import { ImaginedShell } from "../keys/shell.ts";

const FOLDERS = 2000;
const FILES_IN_EACH = 50;
const LINES = [
  ["pytest -k ", "test_case_12_3"],
  ["go test -run ", "TestCase12_3"],
  ["jest -t ", "case12_3"],
  ["npm run --workspaces ", "script12"],
  ["make ", "target12_3"],
] as const;

/** Each folder is a package, with ten tests in each of three languages. */
function writeProject(root: string): void {
  const write = (path: string, text: string): void => writeFileSync(join(root, path), text);
  const ten = (at: number, line: (id: string) => string): string =>
    Array.from({ length: 10 }, (_, nth) => `${line(`${at}_${nth}`)}\n`).join("");
  let makefile = "";
  for (let at = 0; at < FOLDERS; at++) {
    const folder = `group${at % 40}/part${at}`;
    mkdirSync(join(root, folder), { recursive: true });
    write(
      `${folder}/test_a.py`,
      ten(at, (id) => `def test_case_${id}(): pass`),
    );
    write(
      `${folder}/a_test.go`,
      ten(at, (id) => `func TestCase${id}(t *testing.T) {}`),
    );
    write(
      `${folder}/a.test.js`,
      ten(at, (id) => `it("case${id}", () => {});`),
    );
    write(`${folder}/package.json`, `{ "name": "part${at}", "scripts": { "script${at}": "" } }`);
    for (let nth = 4; nth < FILES_IN_EACH; nth++) write(`${folder}/file${nth}.c`, "");
    makefile += ten(at, (id) => `target${id}:`);
  }
  write("Makefile", makefile);
  write("go.mod", "module shop");
  write("package.json", '{ "workspaces": ["*/*"] }');
}

export async function measureSpeed(inCpuTime = false): Promise<void> {
  const cpuTime = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1000;
  const now = (): number => (inCpuTime ? cpuTime(process.cpuUsage()) : performance.now());
  const shell = new ImaginedShell([]);
  const root = join(shell.home, "shop");
  writeProject(root);
  const timed = async (line: string): Promise<number> => {
    const start = now();
    const { items } = await shell.ask(line);
    return items.length > 0 ? Math.round(now() - start) : Number.NaN;
  };
  const table: (string | number)[][] = [
    ["Line", "First rows, ms", "At the next prompt", "Slowest later key"],
  ];
  for (const [line, word] of LINES) {
    const firsts: number[] = [];
    for (let prompt = 0; prompt < 2; prompt++) {
      shell.prompt(root);
      firsts.push(await timed(line));
    }
    const keys: number[] = [];
    for (let length = 1; length <= word.length; length++)
      keys.push(await timed(line + word.slice(0, length)));
    table.push([line, ...firsts, Math.max(...keys)]);
  }
  shell.close();
  printTable(table);
}
