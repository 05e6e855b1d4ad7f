import { baseName } from "../../../shells/words.ts";
import { manifestsAbove } from "./manifests.ts";
import { entriesOf, type ListItems, stringsAt, valueAt } from "./source.ts";

export const installedPackages: ListItems = async ({ position, run }) => {
  const command = baseName(position.command);
  const pip = command === "uv" ? ["uv", "pip"] : [/^pip[\d.]*$/.test(command) ? command : "pip"];
  const packages: { name: string; version: string }[] = JSON.parse(
    await run(...pip, "list", "--format=json"),
  );
  return packages.map(({ name, version }) => ({ name, description: version }));
};

/** What the nearest pyproject.toml requires, in any of its groups. */
export const dependencies: ListItems = async ({ state, machine }) => {
  const data = (await manifestsAbove(machine, state.cwd, "pyproject.toml"))[0]?.data;
  const groups = [valueAt(data, "project", "optional-dependencies"), valueAt(data, "dependency-groups")];
  const requirements = [
    ...stringsAt(data, "project", "dependencies"),
    ...stringsAt(data, "tool", "uv", "dev-dependencies"),
    ...groups.flatMap((table) => entriesOf(table).flatMap(([group]) => stringsAt(table, group))),
  ];
  return requirements.map((text) => ({ name: /^\s*([\w.-]+)/.exec(text)?.[1], description: text }));
};
