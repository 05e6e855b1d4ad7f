// Compose files are read here, so that no program is needed, and none that the project names is run.
import { dirname, join, resolve } from "node:path";
import { findUpwards, readText } from "../../machine/files.ts";
import { optionValues } from "../../specs/walk/option-values.ts";
import { readData } from "./manifests.ts";
import {
  type Call,
  entriesOf,
  followIncludes,
  type ListItems,
  listAt,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

/** In the order that Compose tries them. */
const DEFAULT_NAMES = ["compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml"];
/** More than a large project has. It bounds includes that name each other. */
const MAX_FILES = 256;

/** The variables that Compose reads: the shell's, over those of `.env` or of the files that the line names. */
async function variables(
  { state, machine }: Call,
  folder: string,
  named: string[],
): Promise<Record<string, string>> {
  const files = named.length > 0 ? named.map((file) => resolve(state.cwd, file)) : [join(folder, ".env")];
  const text = (await Promise.all(files.map((file) => readText(machine, file)))).join("\n");
  const assigned = text.matchAll(/^ *(?:export +)?(\w+) *[=:] *(?:"(.*?)"|'(.*?)'|(\S*))/gm);
  return {
    ...Object.fromEntries(Array.from(assigned, ([, name, ...value]) => [name, value.join("")])),
    ...state.env,
  };
}

async function definitions(call: Call): Promise<[name: string, definition: unknown][]> {
  const { position, state, machine } = call;
  // After the subcommand, `-f` means something else, as in `logs -f`.
  const own = position.words[Math.max(0, position.path.indexOf("compose"))] ?? [];
  const folder = resolve(state.cwd, ...optionValues(own, ["--project-directory"]));
  const [env, nearest] = await Promise.all([
    variables(call, folder, optionValues(own, ["--env-file"])),
    findUpwards(machine, folder, DEFAULT_NAMES),
  ]);
  const listed = env.COMPOSE_FILE ? env.COMPOSE_FILE.split(env.COMPOSE_PATH_SEPARATOR || ":") : [];
  const overrides = DEFAULT_NAMES.map((name) => name.replace(".", ".override."));
  const files = [
    optionValues(own, ["-f", "--file"]).map((file) => resolve(state.cwd, file)),
    listed.map((file) => resolve(folder, file)),
    nearest ? [nearest.file, ...overrides.map((name) => join(nearest.directory, name))] : [],
  ].find((choice) => choice.length > 0);
  const interpolated = (path: string): string =>
    path.replace(
      /\$\{(\w+)(?::?-([^}]*))?\}|\$(\w+)/g,
      (_, name, fallback = "", bare) => env[name ?? bare] || fallback,
    );
  return followIncludes(files ?? [], MAX_FILES, async (file) => {
    const data = await readData(machine, file);
    const includes = listAt(data, "include").flatMap((entry) =>
      typeof entry === "string" ? entry : stringsAt(entry, "path"),
    );
    return {
      found: entriesOf(valueAt(data, "services")),
      includes: includes.map((path) => resolve(dirname(file), interpolated(path))),
    };
  });
}

export const services: ListItems = async (call) =>
  (await definitions(call)).map(([name, definition]) => ({
    name,
    description: stringsAt(definition, "image")[0] ?? "Service",
    priority: VALUE_PRIORITY,
  }));

export const profiles: ListItems = async (call) =>
  (await definitions(call)).flatMap(([, definition]) =>
    stringsAt(definition, "profiles").map((name) => ({ name })),
  );
