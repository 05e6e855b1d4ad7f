// package.json, as npm, pnpm, yarn and bun read it.
import { resolve } from "node:path";
import { optionValues } from "../../specs/walk/option-values.ts";
import { type Manifest, manifestsAbove, manifestsIn, memberFolders } from "./manifests.ts";
import {
  type Call,
  entriesOf,
  type ListItems,
  lineHas,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

const DEPENDENCIES = {
  dependencies: "Dependency",
  devDependencies: "Development dependency",
  optionalDependencies: "Optional dependency",
  peerDependencies: "Peer dependency",
};

const nameOf = ({ data }: Manifest): string | undefined => stringsAt(data, "name")[0];

/** The packages of the nearest workspace. */
async function members({ state, machine }: Call): Promise<Manifest[]> {
  const [packages, pnpm] = await Promise.all([
    manifestsAbove(machine, state.cwd, "package.json"),
    manifestsAbove(machine, state.cwd, "pnpm-workspace.yaml"),
  ]);
  const patternsOf = ({ data }: Manifest): string[] =>
    [["packages"], ["workspaces"], ["workspaces", "packages"]].flatMap((keys) => stringsAt(data, ...keys));
  const root = [...pnpm, ...packages].find((manifest) => patternsOf(manifest).length > 0);
  if (!root) return [];
  const patterns = patternsOf(root);
  const folders = await memberFolders(
    machine,
    root.folder,
    patterns.filter((pattern) => !pattern.startsWith("!")),
    patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)),
  );
  return manifestsIn(machine, folders, "package.json");
}

/** The packages that the line is about: those that it names, or else the nearest. */
async function chosen(call: Call): Promise<Manifest[]> {
  const { position, state, machine } = call;
  // pnpm's `-w` takes no value.
  const options = position.command === "npm" ? ["-w", "--workspace"] : ["-F", "--filter"];
  const names = lineHas(call, "workspace") ? position.operands : optionValues(position.words.flat(), options);
  if (names.length === 0) return (await manifestsAbove(machine, state.cwd, "package.json")).slice(0, 1);
  const all = await members(call);
  const isNamed = (member: Manifest): boolean =>
    names.some((name) => name === nameOf(member) || resolve(state.cwd, name) === member.folder);
  // A pattern such as `web...` may mean any of them.
  return all.some(isNamed) ? all.filter(isNamed) : all;
}

export const scripts: ListItems = async (call) =>
  (await chosen(call)).flatMap(({ data }) => {
    const entries = entriesOf(valueAt(data, "scripts")).filter(([name]) => !name.startsWith("//"));
    // `prebuild` runs by itself before `build`.
    const isHook = (name: string): boolean =>
      entries.some(([other]) => name === `pre${other}` || name === `post${other}`);
    return entries.map(([name, script]) => ({
      name,
      description: typeof script === "string" ? script : undefined,
      priority: VALUE_PRIORITY - (isHook(name) ? 5 : 0),
    }));
  });

export const dependencies: ListItems = async (call) => {
  if (lineHas(call, "-g", "--global")) {
    const root = await call.run(call.position.command === "pnpm" ? "pnpm" : "npm", "root", "-g");
    const namesIn = async (scope: string): Promise<string[]> => {
      const { names } = await call.machine.list(resolve(root, scope));
      const packages = names
        .filter((name) => !name.startsWith("."))
        .map((name) => scope + name.replace(/\/$/, ""));
      const expanded = packages.map((name) => (/^@[^/]+$/.test(name) ? namesIn(`${name}/`) : name));
      return (await Promise.all(expanded)).flat();
    };
    return (root ? await namesIn("") : []).map((name) => ({ name, description: "Global package" }));
  }
  return (await chosen(call)).flatMap(({ data }) =>
    Object.entries(DEPENDENCIES).flatMap(([field, description]) =>
      entriesOf(valueAt(data, field)).map(([name]) => ({ name, description })),
    ),
  );
};

export const workspaces: ListItems = async (call) =>
  (await members(call)).map((member) => ({
    name: nameOf(member),
    description: stringsAt(member.data, "description")[0],
  }));
