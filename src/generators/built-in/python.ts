import { resolve } from "node:path";
import { expandPattern, findUpwards } from "../../machine/files.ts";
import { baseName } from "../../shells/words.ts";
import { manifestsAbove } from "./manifests.ts";
import { type Call, entriesOf, type Item, type ListItems, stringsAt, valueAt } from "./source.ts";

/** `uv pip` works on the project's environment. That is read as files, since uv could run the project's Python. */
async function inEnvironment({ state, machine }: Call): Promise<Item[]> {
  const environment = state.env.VIRTUAL_ENV || (await findUpwards(machine, state.cwd, [".venv"]))?.file;
  if (!environment) return [];
  const folders = await expandPattern(
    machine,
    resolve(state.cwd, environment, "lib/*/site-packages/*.dist-info"),
  );
  return folders.map((folder) => {
    const [name = "", version] = baseName(folder).replace(".dist-info", "").split("-");
    return { name: name.replaceAll("_", "-"), description: version };
  });
}

export const installedPackages: ListItems = async (call) => {
  const {
    position: { command },
    run,
  } = call;
  if (command === "uv") return inEnvironment(call);
  const pip = /^pip[\d.]*$/.test(command) ? command : "pip";
  const packages: { name: string; version: string }[] = JSON.parse(await run(pip, "list", "--format=json"));
  return packages.map(({ name, version }) => ({ name, description: version }));
};

const pyproject = async ({ state, machine }: Call): Promise<unknown> =>
  (await manifestsAbove(machine, state.cwd, "pyproject.toml"))[0]?.data;

const keysAt =
  (...table: string[]): ListItems =>
  async (call) =>
    entriesOf(valueAt(await pyproject(call), ...table)).map(([name]) => ({ name }));

export const groups = keysAt("dependency-groups");
export const extras = keysAt("project", "optional-dependencies");

/** What the nearest pyproject.toml requires, in any of its groups. */
export const dependencies: ListItems = async (call) => {
  const data = await pyproject(call);
  const tables = [valueAt(data, "project", "optional-dependencies"), valueAt(data, "dependency-groups")];
  const requirements = [
    ...stringsAt(data, "project", "dependencies"),
    ...stringsAt(data, "tool", "uv", "dev-dependencies"),
    ...tables.flatMap((table) => entriesOf(table).flatMap(([group]) => stringsAt(table, group))),
  ];
  return requirements.map((text) => ({ name: /^\s*([\w.-]+)/.exec(text)?.[1], description: text }));
};
