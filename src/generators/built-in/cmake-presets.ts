import { basename, dirname, join, resolve } from "node:path";
import { readData } from "./manifests.ts";
import {
  type Call,
  followIncludes,
  type ListItems,
  lastValueOf,
  lineHas,
  listAt,
  SYSTEM_NAMES,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

/** More than a large project includes, or a preset inherits through. It bounds those that name each other. */
const MAX_DEPTH = 64;

export const sourceFolder = (call: Call): string =>
  resolve(call.state.cwd, (call.position.command === "cmake" && lastValueOf(call, "-S")) || ".");

interface Preset {
  name: string;
  own: unknown;
  /** A field, which may be inherited. */
  field(key: string): unknown;
  /** A text with CMake's macros replaced. */
  expand(text: unknown): string;
}

async function presetsOf(call: Call, kind: string): Promise<Preset[]> {
  const { machine, state } = call;
  const source = sourceFolder(call);
  const expand = (text: unknown, more: Record<string, unknown>): string => {
    const folders = { sourceDir: source, sourceParentDir: dirname(source), sourceDirName: basename(source) };
    const macros = { ...folders, hostSystemName: SYSTEM_NAMES[machine.platform], ...more };
    return String(text).replace(/\$(p?env)?\{(\w+)\}/g, (_, env, name) =>
      String(valueAt(env ? state.env : macros, name) ?? ""),
    );
  };
  const first = ["CMakeUserPresets.json", "CMakePresets.json"].map((name) => join(source, name));
  const all = await followIncludes(first, MAX_DEPTH, async (file) => {
    const data = await readData(machine, file);
    const includes = stringsAt(data, "include").map((path) =>
      resolve(dirname(file), expand(path, { fileDir: dirname(file) })),
    );
    return { found: listAt(data, `${kind}Presets`), includes };
  });
  const byName = new Map(
    all.flatMap((preset) => stringsAt(preset, "name").map((name) => [name, preset] as const)),
  );
  return Array.from(byName, ([name, own]) => {
    const lineage = new Set<unknown>();
    const visit = (preset: unknown): void => {
      if (lineage.size > MAX_DEPTH || lineage.has(preset)) return;
      lineage.add(preset);
      for (const parent of stringsAt(preset, "inherits")) visit(byName.get(parent));
    };
    visit(own);
    const field = (key: string): unknown =>
      [...lineage].map((preset) => valueAt(preset, key)).find((value) => value !== undefined);
    return {
      name,
      own,
      field,
      expand: (text) => expand(text, { presetName: name, generator: field("generator") }),
    };
  });
}

/** Whether a preset's condition holds. One with a regular expression is taken to, since that could run for ever. */
function holds(condition: unknown, preset: Preset): boolean {
  const text = (key: string): string => preset.expand(valueAt(condition, key));
  const each = listAt(condition, "conditions").map((inner) => holds(inner, preset));
  const type = valueAt(condition, "type");
  if (type === "equals" || type === "notEquals") return (text("lhs") === text("rhs")) === (type === "equals");
  if (type === "inList" || type === "notInList")
    return listAt(condition, "list").map(preset.expand).includes(text("string")) === (type === "inList");
  if (type === "not") return !holds(valueAt(condition, "condition"), preset);
  if (type === "anyOf" || type === "allOf")
    return type === "anyOf" ? each.includes(true) : !each.includes(false);
  return (type === "const" ? valueAt(condition, "value") : condition) !== false;
}

function kindOf(call: Call): string {
  const byProgram: Record<string, string> = { ctest: "test", cpack: "package" };
  const byOption = lineHas(call, "--build")
    ? "build"
    : lineHas(call, "--workflow")
      ? "workflow"
      : "configure";
  return byProgram[call.position.command] ?? byOption;
}

export const presets: ListItems = async (call) =>
  (await presetsOf(call, kindOf(call)))
    .filter((preset) => !valueAt(preset.own, "hidden") && holds(preset.field("condition"), preset))
    .filter((preset) => !/^Visual Studio/.test(String(preset.field("generator"))))
    .map(({ name, own }) => ({
      name,
      description: stringsAt(own, "displayName")[0] ?? stringsAt(own, "description")[0],
      priority: VALUE_PRIORITY,
    }));

/** The build folder of the preset that the line names. */
export async function presetFolder(call: Call): Promise<string | undefined> {
  const named = async (kind: string, name: unknown): Promise<Preset | undefined> =>
    name ? (await presetsOf(call, kind)).find((preset) => preset.name === name) : undefined;
  const preset = await named(kindOf(call), lastValueOf(call, "--preset"));
  const configure = (await named("configure", preset?.field("configurePreset"))) ?? preset;
  const folder = configure?.field("binaryDir");
  return folder ? resolve(sourceFolder(call), configure?.expand(folder) ?? "") : undefined;
}
