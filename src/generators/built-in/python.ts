import { resolve } from "node:path";
import { expandPattern, findUpwards } from "../../machine/files.ts";
import { baseName } from "../../shells/words.ts";
import { fileLimit, manifestsAbove, namesIn } from "./manifests.ts";
import {
  type Call,
  entriesOf,
  followIncludes,
  type Item,
  type ListItems,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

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
  const { command } = call.position;
  if (command === "uv") return inEnvironment(call);
  const pip = /^pip[\d.]*$/.test(command) ? command : "pip";
  const packages: { name: string; version: string }[] = JSON.parse(
    await call.run(pip, "list", "--format=json"),
  );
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

/** What `python -m` can run from here: the modules and packages of the folder, or of its `src`, or below `pkg.`. */
export const modules: ListItems = async ({ term, state, machine }) => {
  const packages = term.split(".").slice(0, -1);
  const roots = [".", "src", ...(state.env.PYTHONPATH?.split(":") ?? [])];
  const folders = roots.map((root) => resolve(state.cwd, root, ...packages));
  return followIncludes(folders, folders.length, async (folder) => {
    const names = (await namesIn(machine, folder)).filter((name) => /^(?!__|\d)\w+(\.py|\/)$/.test(name));
    const items = names.slice(0, fileLimit(machine)).map(async (entry): Promise<Item[]> => {
      const name = entry.replace(/\.py$|\/$/, "");
      const module = { name, description: "Module", priority: VALUE_PRIORITY };
      if (!entry.endsWith("/")) return [module];
      const inside = await namesIn(machine, resolve(folder, entry));
      // A package with no `__main__.py` cannot be run, and only leads to its modules.
      return [
        ...(inside.includes("__main__.py") ? [{ ...module, description: "Package" }] : []),
        ...(inside.some((file) => file.endsWith(".py") && file !== "__main__.py")
          ? [{ name: `${name}.`, description: "Its modules", priority: VALUE_PRIORITY - 1, staysOpen: true }]
          : []),
      ];
    });
    return { found: (await Promise.all(items)).flat() };
  });
};
