// go-task's tasks. A Taskfile is read as data, since even `task --list` runs the commands of its variables.
import { dirname, join, resolve } from "node:path";
import { homeDirectory } from "../../base/paths.ts";
import { findUpwards, firstFile } from "../../machine/files.ts";
import { readData } from "./manifests.ts";
import {
  type Call,
  entriesOf,
  type ListItems,
  lastValueOf,
  lineHas,
  MAX_INCLUDES,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

/** In the order that go-task tries them. */
const DEFAULT_NAMES = ["yml", "yaml", "dist.yml", "dist.yaml"].flatMap((end) => [
  `Taskfile.${end}`,
  `taskfile.${end}`,
]);

interface Task {
  /** Its name, and then its aliases. */
  names: string[];
  description: string | undefined;
}

interface Reading {
  call: Call;
  rootFolder: string;
  filesLeft: number;
}

/** A path names a Taskfile, or a folder that holds one. */
const taskfileAt = ({ machine }: Call, path: string): Promise<string | undefined> =>
  firstFile(machine, [path, ...DEFAULT_NAMES.map((name) => join(path, name))]);

async function rootTaskfile(call: Call): Promise<string | undefined> {
  const { state, machine } = call;
  const isGlobal = lineHas(call, "-g", "--global");
  const folder = isGlobal
    ? homeDirectory(state.env)
    : resolve(state.cwd, lastValueOf(call, "-d", "--dir") ?? "");
  const named = lastValueOf(call, "-t", "--taskfile");
  if (named) return taskfileAt(call, resolve(state.cwd, named));
  return (await findUpwards(machine, folder, DEFAULT_NAMES))?.file;
}

/** An include's path, with `~`, `$NAME`, `{{OS}}` and `{{.NAME}}` filled in where that takes no command. */
function includedPath(text: string, file: string, data: unknown, { call, rootFolder }: Reading): string {
  const { env } = call.state;
  const special = { ROOT_DIR: rootFolder, TASKFILE_DIR: dirname(file), USER_WORKING_DIR: call.state.cwd };
  const lookUp = (name: string): string | undefined =>
    [valueAt(data, "vars"), special, env].flatMap((table) => stringsAt(table, name))[0];
  const path = text
    .replace(/\{\{\s*OS\s*\}\}/g, call.machine.platform)
    .replace(/\{\{\s*\.(\w+)\s*\}\}/g, (whole, name) => lookUp(name) ?? whole)
    .replace(/\$\{?(\w+)\}?/g, (_, name) => env[name] ?? "")
    .replace(/^~(?=\/|$)/, () => homeDirectory(env));
  return resolve(dirname(file), path);
}

/** The included file's tasks, under the names that they have in the including one. */
function underNamespace(tasks: Task[], namespace: string, include: unknown): Task[] {
  const kept = tasks.filter(({ names: [name = ""] }) => !stringsAt(include, "excludes").includes(name));
  if (valueAt(include, "flatten") === true) return kept;
  const spaces = [namespace, ...stringsAt(include, "aliases")];
  return kept.map(({ names, description }) => ({
    names: [
      ...spaces.flatMap((space) => names.map((name) => `${space}:${name}`)),
      ...(names[0] === "default" ? spaces : []),
    ],
    description,
  }));
}

/** `chain` is the file, after those that include it. */
async function tasksIn(chain: string[], reading: Reading): Promise<Task[]> {
  const file = chain.at(-1) as string;
  const data = await readData(reading.call.machine, file);
  const isPublic = ([, entry]: [string, unknown]): boolean => valueAt(entry, "internal") !== true;
  const own = entriesOf(valueAt(data, "tasks"))
    .filter(isPublic)
    .map(([name, task]) => ({
      names: [name, ...stringsAt(task, "aliases")],
      description: [...stringsAt(task, "desc"), ...stringsAt(task, "summary")][0]?.trim().split("\n")[0],
    }));
  const included = entriesOf(valueAt(data, "includes"))
    .filter(isPublic)
    .map(async ([namespace, include]) => {
      const [text] = [...stringsAt(include), ...stringsAt(include, "taskfile")];
      if (text === undefined || reading.filesLeft-- <= 0) return [];
      const other = await taskfileAt(reading.call, includedPath(text, file, data, reading));
      if (!other || chain.includes(other)) return [];
      // A broken include is skipped, so the other tasks are still offered.
      return underNamespace(await tasksIn([...chain, other], reading).catch(() => []), namespace, include);
    });
  return [...own, ...(await Promise.all(included)).flat()];
}

export const taskfileTasks: ListItems = async (call) => {
  const file = call.position.sawDoubleDash ? undefined : await rootTaskfile(call);
  if (!file) return [];
  const tasks = await tasksIn([file], { call, rootFolder: dirname(file), filesLeft: MAX_INCLUDES });
  // A name with `*` is a pattern, and nothing to type.
  return tasks
    .filter(({ names: [name = ""] }) => !name.includes("*"))
    .map(({ names, description }) => ({ name: names, description, priority: VALUE_PRIORITY }));
};
