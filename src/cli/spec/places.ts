import type { Environment } from "../../base/paths.ts";
import { loadConfig } from "../../config/load.ts";
import { isTrusted } from "../../machine/trust.ts";
import { builtInSpecs } from "../../specs/corpus/catalog.ts";
import {
  ownSpecDirectory,
  projectSpecDirectory,
  projectsWithSpecs,
  type SpecPlaces,
} from "../../specs/custom/directories.ts";

/** What the engine would go by in this directory. */
export function specPlaces(env: Environment, cwd: string): SpecPlaces {
  return { env, cwd, settings: loadConfig(env).config, isTrusted: (directory) => isTrusted(directory, env) };
}

/** Where a new spec goes. */
export const destination = (project: boolean | undefined): string =>
  project ? projectSpecDirectory(process.cwd()) : ownSpecDirectory(process.env);

/** The directories from `cwd` up whose specs are passed over. */
export function untrustedProjects(env: Environment, cwd: string): string[] {
  return projectsWithSpecs(cwd).filter((project) => !isTrusted(project, env));
}

/** The commands that have a built-in spec, each with where it comes from. */
export function builtInNames(): ReadonlyMap<string, string> {
  return new Map(builtInSpecs().map(({ name, origin }) => [name, origin]));
}
