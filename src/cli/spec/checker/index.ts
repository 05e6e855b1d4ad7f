import { basename, dirname, extname } from "node:path";
import { isRecord } from "../../../base/collections.ts";
import { specFilesIn } from "../../../specs/custom/directories.ts";
import { notASpec, readSpec } from "../../../specs/custom/load/index.ts";
import { Locations } from "../../../specs/custom/load/locations.ts";
import { Modules } from "../../../specs/custom/load/modules.ts";
import {
  formatField,
  type Location,
  locationOf,
  messageOf,
  SpecError,
  type SpecProblem,
} from "../../../specs/custom/problem.ts";
import { SourceFiles } from "../../../specs/custom/source-files.ts";
import { RULES } from "./rules.ts";
import { checkShape, type Field, fieldOf, pathOf } from "./shape.ts";
import { tryCallback } from "./trial.ts";

export interface CheckListener {
  problem(problem: SpecProblem): void;
  /** The spec's own code is about to run. If it never returns, this is where. */
  entering(place: Omit<SpecProblem, "message">): void;
}

// A generated spec repeats a mistake on every line, so only the first ones are listed.
const MAX_PROBLEMS = 100;

function commandOf(file: string): string {
  const name = basename(file, extname(file));
  return name === "index" ? basename(dirname(file)) : name;
}

/** Loads a spec, compares it with the schema, and calls each of its functions once. They may never return. */
export async function checkSpecFile(file: string, listener: CheckListener): Promise<void> {
  const locations = new Locations();
  const modules = new Modules(new SourceFiles(), locations);
  const nearestLocation = ({ value, key, parent }: Field): Location | undefined =>
    parent
      ? (locations.of(parent.value as object, key) ?? nearestLocation(parent))
      : locations.of(value as object);
  const locate = (field: Field): Omit<SpecProblem, "message"> => ({
    file,
    ...nearestLocation(field),
    field: formatField(pathOf(field)),
  });
  const counts = { errors: 0, warnings: 0 };
  const report = (field: Field, message: string, warning = false): void => {
    if (++counts[warning ? "warnings" : "errors"] > MAX_PROBLEMS) return;
    listener.problem({ ...locate(field), message, ...(warning && { warning }) });
  };

  try {
    listener.entering({ file });
    const spec = await readSpec(file, modules);
    if (!isRecord(spec) || Object.keys(spec).length === 0) throw notASpec(file);
    const folder = dirname(file);
    const isPart = specFilesIn(dirname(folder), basename(folder)).some((other) => other !== file);
    const callbacks = new Map<unknown, Field>();
    checkShape(spec, {
      problem: report,
      object: (field, title) =>
        RULES.get(title)?.(field, field.value as Record<string, unknown>, report, isPart),
      callback: (field) => callbacks.has(field.value) || callbacks.set(field.value, field),
    });

    const command = commandOf(file);
    if (typeof spec.name === "string" && spec.name !== command && !/^[\d.]+$/.test(command)) {
      const message = `is "${spec.name}", but the file's name decides, so it completes ${command}. Rename one`;
      report(fieldOf({ value: spec }, "name"), message, true);
    }
    for (const field of callbacks.values()) {
      listener.entering(locate(field));
      const failure = await tryCallback(field, command);
      if (!failure) continue;
      const { error, message, warning } = failure;
      listener.problem({
        ...locate(field),
        ...locationOf(error, modules.files),
        message,
        ...(warning && { warning }),
      });
    }
  } catch (error) {
    listener.problem(error instanceof SpecError ? error.problem : { file, message: messageOf(error) });
  }
}
