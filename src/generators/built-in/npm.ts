// package.json, as npm, pnpm, yarn and bun read it.
import { resolve } from "node:path";
import { isInside } from "../../machine/trust.ts";
import { globMatcher, type Manifest, manifestsAbove, membersOf } from "./manifests.ts";
import {
  type Call,
  entriesOf,
  type ListItems,
  lineHas,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
  valuesOf,
} from "./source.ts";

const DEPENDENCIES = {
  dependencies: "Dependency",
  devDependencies: "Development dependency",
  optionalDependencies: "Optional dependency",
  peerDependencies: "Peer dependency",
};

/** For each program, the words that name some members, all of them, the root alone, and the root as well. */
const SCOPES: Record<string, Partial<Record<"some" | "all" | "root" | "andRoot", string[]>>> = {
  npm: { some: ["-w", "--workspace"], all: ["-ws", "--workspaces"], andRoot: ["--include-workspace-root"] },
  pnpm: {
    some: ["-F", "--filter", "--filter-prod"],
    all: ["-r", "--recursive", "recursive", "m", "multi", "--parallel"],
    root: ["-w", "--workspace-root"],
    andRoot: ["--include-workspace-root"],
  },
  yarn: { some: ["--include", "--from"], all: ["workspaces"], root: ["-T", "--top-level"] },
  bun: { some: ["-F", "--filter"], all: ["--workspaces"] },
};

const nameOf = ({ data }: Manifest): string | undefined => stringsAt(data, "name")[0];

/** The nearest workspace's own package, and the others. */
async function workspace(call: Call): Promise<{ root: Manifest[]; members: Manifest[] }> {
  const { state, machine } = call;
  const [packages, pnpm] = await Promise.all([
    manifestsAbove(machine, state.cwd, "package.json"),
    manifestsAbove(machine, state.cwd, "pnpm-workspace.yaml"),
  ]);
  const globsOf = ({ data }: Manifest): string[] =>
    [["packages"], ["workspaces"], ["workspaces", "packages"]].flatMap((keys) => stringsAt(data, ...keys));
  const top = pnpm[0] ?? packages.find((manifest) => globsOf(manifest).length > 0);
  if (!top) return { root: packages.slice(0, 1), members: [] };
  const included = globsOf(top).filter((glob) => glob[0] !== "!");
  const excluded = globsOf(top).flatMap((glob) => (glob[0] === "!" ? glob.slice(1) : []));
  return {
    root: packages.filter(({ folder }) => folder === top.folder),
    members: await membersOf(call, top.folder, "package.json", included, excluded),
  };
}

/** The packages that filters select: by name, with or without its scope, by folder, or by a glob of either. */
async function selected(packages: Manifest[], filters: string[], cwd: string): Promise<Manifest[]> {
  const pick = async (filter: string): Promise<Manifest[]> => {
    // `web...` and `[main]` depend on the graph and on git, so they may mean any package.
    if (/\.\.\.|\[/.test(filter)) return packages;
    const path = resolve(cwd, filter.replace(/^\{(.*)\}$/, "$1"));
    const fits = await globMatcher([filter, `@*/${filter}`, path]);
    const named = packages.filter((member) => fits(nameOf(member) ?? "") || fits(member.folder));
    return named.length > 0 ? named : packages.filter(({ folder }) => isInside(folder, path));
  };
  const pickAll = async (list: string[]): Promise<Manifest[]> => (await Promise.all(list.map(pick))).flat();
  const wanted = filters.filter((filter) => filter[0] !== "!");
  const left = await pickAll(filters.flatMap((filter) => (filter[0] === "!" ? filter.slice(1) : [])));
  return (wanted.length > 0 ? await pickAll(wanted) : packages).filter((member) => !left.includes(member));
}

/** The packages that the line is about: those that its options choose, or else the nearest. */
async function chosen(call: Call): Promise<Manifest[]> {
  const { position, state, machine, laterWords = [] } = call;
  const scope = SCOPES[position.command] ?? {};
  const words = [...position.path, ...position.words.flat(), ...laterWords];
  const has = (names: string[] = []): boolean => names.some((name) => words.includes(name));
  const filters = lineHas(call, "workspace")
    ? position.operands.slice(0, 1)
    : valuesOf(call, ...(scope.some ?? []));
  if (filters.length === 0 && !has(scope.all) && !has(scope.root))
    return (await manifestsAbove(machine, state.cwd, "package.json")).slice(0, 1);
  const { root, members } = await workspace(call);
  const picked =
    filters.length > 0
      ? await selected([...root, ...members], filters, state.cwd)
      : has(scope.all)
        ? members
        : [];
  return has(scope.root) || has(scope.andRoot) || members.length === 0 ? [...root, ...picked] : picked;
}

export const scripts: ListItems = async (call) =>
  (await chosen(call)).flatMap(({ data }) => {
    const table = valueAt(data, "scripts");
    // `prebuild` runs by itself before `build`.
    const isHook = (name: string): boolean =>
      /^(pre|post)/.test(name) && valueAt(table, name.replace(/^(pre|post)/, "")) !== undefined;
    return entriesOf(table)
      .filter(([name]) => !name.startsWith("//"))
      .map(([name, script]) => ({
        name,
        description: typeof script === "string" ? script : undefined,
        priority: VALUE_PRIORITY - (isHook(name) ? 5 : 0),
      }));
  });

export const dependencies: ListItems = async (call) => {
  if (lineHas(call, "-g", "--global")) {
    const root = await call.run(call.position.command === "pnpm" ? "pnpm" : "npm", "root", "-g");
    const packagesIn = async (scope: string): Promise<string[]> => {
      const { names } = await call.machine.list(resolve(root, scope));
      const packages = names
        .filter((name) => !name.startsWith("."))
        .map((name) => scope + name.replace(/\/$/, ""));
      const expanded = packages.map((name) => (/^@[^/]+$/.test(name) ? packagesIn(`${name}/`) : name));
      return (await Promise.all(expanded)).flat();
    };
    return (root ? await packagesIn("") : []).map((name) => ({ name, description: "Global package" }));
  }
  return (await chosen(call)).flatMap(({ data }) =>
    Object.entries(DEPENDENCIES).flatMap(([field, description]) =>
      entriesOf(valueAt(data, field)).map(([name]) => ({ name, description })),
    ),
  );
};

export const workspaces: ListItems = async (call) =>
  (await workspace(call)).members.map((member) => ({
    name: nameOf(member),
    description: stringsAt(member.data, "description")[0],
  }));
