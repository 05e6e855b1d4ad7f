// A project's tasks and packages. Its files are read as text, so none of its code runs.
import { join, resolve } from "node:path";
import { expandPattern, findUpwards, readText } from "../../../machine/disk.ts";
import { baseName } from "../../../shells/words.ts";
import { type Item, type NativeSource, optionValues } from "./source.ts";

/** Bounds includes that name each other. */
const MAX_MAKEFILES = 32;
const RULE = /^([^\s:#=][^:#=]*?)\s*&?::?(?![:=])([^#]*)(?:#+\s*(.*))?$/;

function rulesIn(text: string): { targets: Item[]; includes: string[] } {
  const targets: Item[] = [];
  const includes: string[] = [];
  let comment: string | undefined;
  let inDefine = false;
  for (const line of text.replaceAll("\\\n", " ").split("\n")) {
    if (/^\s*((override|export)\s+)?define\s|^\s*endef\b/.test(line)) inDefine = !line.includes("endef");
    if (inDefine || line.startsWith(".PHONY")) continue;
    const [, names = "", , remark] = (!/^(if\w*|else|export|vpath)[\s(]/.test(line) && RULE.exec(line)) || [];
    // Special targets, pattern rules and computed names are nothing to type.
    for (const name of names.includes("$(") && /\$\([^)]*(\s|$)/.test(names) ? [] : names.split(/\s+/)) {
      if (/^[^.%$(){}][^%$(){}]*$/.test(name))
        targets.push({ name, description: remark ?? comment, priority: 60 });
    }
    includes.push(...(/^[-s]?include\s+([^#]*)/.exec(line)?.[1]?.trim().split(/\s+/) ?? []));
    comment = /^#+\s*(.*\w.*)/.exec(line)?.[1];
  }
  return { targets, includes };
}

export const makeTargets: NativeSource = async ({ tokens, state }) => {
  const directory = resolve(state.cwd, ...optionValues(tokens, "-C", "--directory"));
  const named = optionValues(tokens, "-f", "--file", "--makefile");
  const files = new Set(named.map((file) => resolve(directory, file)));
  for (const name of ["GNUmakefile", "makefile", "Makefile"]) {
    if (files.size === 0 && (await readText(join(directory, name)))) files.add(join(directory, name));
  }
  let found: Item[] = [];
  for (const file of files) {
    const { targets, includes } = rulesIn(await readText(file));
    found = found.concat(targets);
    for (const pattern of includes.slice(0, MAX_MAKEFILES)) {
      for (const included of await expandPattern(resolve(directory, pattern)))
        if (files.size < MAX_MAKEFILES) files.add(included);
    }
  }
  return found;
};

export const npmScripts: NativeSource = async ({ tokens, state }) => {
  const manifest = await findUpwards(resolve(state.cwd, ...optionValues(tokens, "--prefix")), [
    "package.json",
  ]);
  const { scripts } = manifest ? JSON.parse(await readText(manifest.file)) : { scripts: {} };
  return Object.entries(scripts ?? {}).map(([name, script]) => ({
    name,
    description: String(script),
    priority: 60,
  }));
};

const tomlTable = (text: string, name: string): string | undefined =>
  text.split(/^(?=\s*\[[\w.[-])/m).find((table) => table.trimStart().startsWith(`[${name}]`));

export const cargoMembers: NativeSource = async ({ state }) => {
  const nearest = await findUpwards(state.cwd, ["Cargo.toml"]);
  let directories = nearest ? [nearest.directory] : [];
  for (
    let found = nearest;
    found;
    found =
      found.directory === "/" ? undefined : await findUpwards(resolve(found.directory, ".."), ["Cargo.toml"])
  ) {
    const root = found.directory;
    const workspace = tomlTable((await readText(found.file)).replace(/#.*/g, ""), "workspace");
    if (workspace === undefined) continue;
    const listed = async (key: string): Promise<string[]> => {
      const list = new RegExp(`^\\s*${key}\\s*=\\s*\\[([^\\]]*)`, "m").exec(workspace)?.[1] ?? "";
      const paths = Array.from(list.matchAll(/["']([^"']+)["']/g), ([, path = ""]) => resolve(root, path));
      return (await Promise.all(paths.map(expandPattern))).flat();
    };
    const excluded = await listed("exclude");
    directories = [root, ...(await listed("members")).filter((member) => !excluded.includes(member))];
    break;
  }
  const manifests = await Promise.all(
    directories.map((directory) => readText(join(directory, "Cargo.toml"))),
  );
  return manifests.map((text) => ({
    name: /^\s*name\s*=\s*["']([^"']+)/m.exec(tomlTable(text, "package") ?? "")?.[1],
  }));
};

export const pipPackages: NativeSource = async ({ tokens: [command = ""], run }) => {
  const pip = /^pip[\d.]*$/.test(baseName(command)) ? command : "pip";
  const packages: { name: string; version: string }[] = JSON.parse(await run([pip, "list", "--format=json"]));
  return packages.map(({ name, version }) => ({ name, description: version }));
};
