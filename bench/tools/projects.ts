// How well ghostline knows a project's names, against each tool's own list. docs/coverage.md has the method.
// Usage: npm run bench:projects -- [--misses] KIND FOLDER…, or npm run bench:projects -- [--cpu] speed
// The tools run the project's code, so give only folders that you trust, with their dependencies installed.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { percent, printTable } from "../keys/report.ts";
import { ImaginedShell } from "../keys/shell.ts";
import { runner } from "./oracles.ts";
import { measureSpeed } from "./project-speed.ts";

type Rows = (line: string) => Promise<string[]>;
/** The tool's list and ours. `sh` runs a command in the project. */
type Check = (sh: (command: string) => string, rows: Rows, folder: string) => Promise<[string[], string[]]>;

const all = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), (match) => match[1] ?? "");
const plain =
  (line: string, command: string, pattern = /^(.+)$/gm): Check =>
  async (sh, rows) => [all(sh(command), pattern), await rows(line)];

interface Package {
  name: string;
  features: object;
  targets: { name: string; kind: string[] }[];
}

const cargoNames: Check = async (sh, rows) => {
  const packages: Package[] = JSON.parse(sh("cargo metadata --no-deps --format-version 1")).packages;
  const [theirs, ours] = [packages.map(({ name }) => name), await rows("cargo build -p ")];
  for (const { name, features, targets } of packages) {
    for (const kind of ["features", "bin", "example", "test", "bench"]) {
      const ofKind = targets.filter((target) => target.kind.includes(kind)).map((target) => target.name);
      const label = (item: string): string => `${name} --${kind} ${item}`;
      theirs.push(...(kind === "features" ? Object.keys(features) : ofKind).map(label));
      ours.push(...(await rows(`cargo test -p ${name} --${kind} `)).map(label));
    }
  }
  return [theirs, ours];
};

/** Every id of the files that pytest collected, without its parameters. */
const pytestIds: Check = async (sh, rows) => {
  const ids = all(sh("pytest --collect-only -q"), /^([^\s[]+\.py::[\w:]+)/gm);
  const below = async (id: string): Promise<string[]> => {
    const found: string[] = [];
    for (const name of await rows(`pytest ${id}::`)) found.push(...(await below(`${id}::${name}`)));
    return found.length > 0 || id.endsWith(".py") ? found : [id];
  };
  const ours: string[] = [];
  for (const file of new Set(ids.map((id) => id.replace(/::.*/, "")))) ours.push(...(await below(file)));
  return [ids, ours];
};

/** A row is right if it selects a test. A test is found if a row is its own title, or over half of it. */
const vitestTitles: Check = async (sh, rows) => {
  const names = all(sh("npx vitest list"), /\.\w+ > (.+)/g);
  const titles = await rows("vitest -t ");
  const own = [...new Set(names.map((name) => name.split(" > ").at(-1) as string))];
  const found = own.filter((name) =>
    titles.some((title) => name.includes(title) && 2 * title.length > name.length),
  );
  return [own, [...found, ...titles.filter((title) => !names.some((name) => name.includes(title)))]];
};

interface Justfile {
  recipes: Record<string, { private: boolean }>;
  aliases: object;
  modules: Record<string, Justfile>;
}

const justRecipes: Check = async (sh, rows) => {
  const [theirs, ours]: [string[], string[]] = [[], []];
  const visit = async ({ recipes, aliases, modules }: Justfile, path: string): Promise<void> => {
    const shown = Object.keys(recipes).filter((name) => !recipes[name]?.private);
    theirs.push(...[...shown, ...Object.keys(aliases), ...Object.keys(modules)].map((name) => path + name));
    ours.push(...(await rows(`just ${path}`)).map((name) => path + name));
    for (const [name, module] of Object.entries(modules)) await visit(module, `${path}${name} `);
  };
  await visit(JSON.parse(sh("just --unstable --dump --dump-format json")), "");
  return [theirs, ours];
};

/** Those of the cache's entries that CMake itself did not add. */
const cmakeOptions: Check = async (sh, rows) => {
  const ours = (await rows("cmake -D ")).map((name) => name.slice(0, -1));
  const isOwn = (name: string): boolean => !/^CMAKE_|^BUILD_(SHARED_LIBS|TESTING)$/.test(name);
  return [all(sh("cmake -N -L out"), /^(\w+):\w+=/gm).filter(isOwn), ours.filter(isOwn)];
};

const npmPackages: Check = async (sh, rows, folder) => {
  const isPnpm = existsSync(`${folder}/pnpm-workspace.yaml`);
  const listed = isPnpm
    ? sh("pnpm ls -r --depth -1 --json --filter '!{.}'")
    : sh("npm pkg get name --workspaces");
  return [all(listed, isPnpm ? /"name": "(.*)"/g : /^ {2}"(.*?)":/gm), await rows("pnpm --filter ")];
};

/** CMake's checks want the project configured in `out`. */
const CHECKS: Record<string, Check> = {
  make: plain(
    "make ",
    "make -pRrq .DEFAULT",
    /(?<!Not a target:\n|^define .*\n)^([^\s#.%=$][^\s%=$:]*)::?(?: [^=\n]*)?\n#/gm,
  ),
  just: justRecipes,
  task: plain("go-task ", "task --list-all --json", /"name": "(.*)"/g),
  compose: plain("docker compose up ", "docker-compose --profile '*' config --services"),
  workspaces: npmPackages,
  cargo: cargoNames,
  "cargo-test": plain("cargo test ", "cargo test --lib --tests -- --list", /^(\S+): test$/gm),
  go: plain("go test ./... -run ", "go test -vet=off -list . ./...", /^((?:Test|Example|Fuzz)\S*)$/gm),
  pytest: pytestIds,
  vitest: vitestTitles,
  "cmake-options": cmakeOptions,
  "cmake-presets": plain("cmake --preset ", "cmake --list-presets", /^ +"(.*?)"/gm),
  "cmake-targets": plain(
    "cmake --build out -t ",
    "cmake --build out -t help",
    /^\.\.\. (\S+)(?<!\.[ios])(?: |$)/gm,
  ),
  ctest: plain("ctest --test-dir out -R ", "ctest --test-dir out -N", /Test +#\d+: (.+)/g),
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { misses: { type: "boolean" }, cpu: { type: "boolean" } },
    allowPositionals: true,
  });
  const [kind = "", ...folders] = positionals;
  if (kind === "speed") return measureSpeed(values.cpu);
  const check = CHECKS[kind];
  if (!check) throw new Error(`The kinds are ${Object.keys(CHECKS).join(", ")}`);
  const table: (string | number)[][] = [[kind, "Names", "Found", "Wrong", "Share found"]];
  for (const folder of folders.map((name) => resolve(name))) {
    const shell = new ImaginedShell([]);
    shell.settings.suggest.max_results = 100_000;
    shell.prompt(folder, { PATH: process.env.PATH ?? "" });
    // A socket that does not exist, so that docker reaches no daemon.
    const run = runner(folder, { ...process.env, DOCKER_HOST: `unix://${shell.root}/none` });
    const rows: Rows = async (line) =>
      (await shell.ask(line)).items.flatMap(({ kind, names }) =>
        kind === "argument" ? names.slice(0, 1) : [],
      );
    const lists = await check((command) => run(["sh", "-c", command]), rows, folder);
    const [theirs, ours] = [new Set(lists[0]), new Set(lists[1])];
    const missed = [...theirs].filter((name) => !ours.has(name));
    const wrong = [...ours].filter((name) => !theirs.has(name));
    if (values.misses) console.log(folder, { missed, wrong });
    const found = theirs.size - missed.length;
    table.push([folder, theirs.size, found, wrong.length, percent(found, theirs.size)]);
    shell.close();
  }
  printTable(table);
}

// The engine's own timers do not keep a process alive.
const keepAlive = setInterval(() => {}, 1000);
main().finally(() => clearInterval(keepAlive));
