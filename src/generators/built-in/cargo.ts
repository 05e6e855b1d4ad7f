import { dirname, resolve } from "node:path";
import { optionValues } from "../../specs/walk/option-values.ts";
import { type Manifest, manifestsAbove, manifestsIn, memberFolders } from "./manifests.ts";
import { type Call, entriesOf, type ListItems, stringsAt, valueAt } from "./source.ts";

const nameOf = ({ data }: Manifest): string | undefined => stringsAt(data, "package", "name")[0];

function manifests({ position, state, machine }: Call): Promise<Manifest[]> {
  const named = optionValues(position.words.flat(), ["--manifest-path"]).at(-1);
  return manifestsAbove(machine, named ? dirname(resolve(state.cwd, named)) : state.cwd, "Cargo.toml");
}

/** The packages of the nearest workspace, or else the nearest package. */
async function workspace(call: Call): Promise<Manifest[]> {
  const above = await manifests(call);
  const root = above.find(({ data }) => valueAt(data, "workspace"));
  if (!root) return above.slice(0, 1);
  const listed = (key: string): string[] => stringsAt(root.data, "workspace", key);
  const folders = await memberFolders(call.machine, root.folder, listed("members"), listed("exclude"));
  return manifestsIn(call.machine, [root.folder, ...folders], "Cargo.toml");
}

export const members: ListItems = async (call) =>
  (await workspace(call)).map((member) => ({
    name: nameOf(member),
    description: stringsAt(member.data, "package", "description")[0],
  }));

export const dependencies: ListItems = async (call) => {
  const names = optionValues(call.position.words.flat(), ["-p", "--package"]);
  const packages =
    names.length > 0
      ? (await workspace(call)).filter((member) => names.includes(nameOf(member) ?? ""))
      : (await manifests(call)).slice(0, 1);
  const has = (flag: string): boolean => call.position.hasPassed(flag);
  const table = has("--dev") ? "dev-dependencies" : has("--build") ? "build-dependencies" : "dependencies";
  return packages.flatMap(({ data }) => entriesOf(valueAt(data, table)).map(([name]) => ({ name })));
};
