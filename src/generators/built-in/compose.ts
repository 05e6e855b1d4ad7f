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
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
} from "./source.ts";

/** In the order that Compose tries them. */
const DEFAULT_NAMES = ["compose.yaml", "compose.yml", "docker-compose.yaml", "docker-compose.yml"];
/** More than a large project has. It bounds includes that name each other. */
const MAX_FILES = 32;

async function composeFiles({ position, state, machine }: Call): Promise<string[]> {
  // After the subcommand, `-f` means something else, as in `logs -f`.
  const own = position.words[Math.max(0, position.path.indexOf("compose"))] ?? [];
  const named = optionValues(own, ["-f", "--file"]);
  if (named.length > 0) return named.map((file) => resolve(state.cwd, file));
  const folder = resolve(state.cwd, ...optionValues(own, ["--project-directory"]));
  const [dotenv, nearest] = await Promise.all([
    readText(machine, join(folder, ".env")),
    findUpwards(machine, folder, DEFAULT_NAMES),
  ]);
  const listed =
    state.env.COMPOSE_FILE || /^(?:export +)?COMPOSE_FILE *= *["']?([^"'\s#]+)/m.exec(dotenv)?.[1];
  if (listed)
    return listed.split(state.env.COMPOSE_PATH_SEPARATOR || ":").map((file) => resolve(folder, file));
  if (!nearest) return [];
  const overrides = DEFAULT_NAMES.map((name) => join(nearest.directory, name.replace(".", ".override.")));
  return [nearest.file, ...overrides];
}

async function definitions(call: Call): Promise<[name: string, definition: unknown][]> {
  return followIncludes(await composeFiles(call), MAX_FILES, async (file) => {
    const data = await readData(call.machine, file);
    const includes = [valueAt(data, "include")]
      .flat()
      .flatMap((entry) => (typeof entry === "string" ? entry : stringsAt(entry, "path")));
    return {
      found: entriesOf(valueAt(data, "services")),
      includes: includes.map((path) => resolve(dirname(file), path)),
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
