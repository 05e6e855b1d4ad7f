import { basename, extname } from "node:path";
import { loadBundle } from "../../../base/bundle.ts";
import { asArray, isRecord } from "../../../base/collections.ts";
import { projectOf } from "../directories.ts";
import type { Origin } from "../origin.ts";
import { messageOf, SpecError } from "../problem.ts";
import type { SourceFiles } from "../source-files.ts";
import { type OnCode, toFigSpec } from "./dialect.ts";
import type { Locations } from "./locations.ts";
import { Modules } from "./modules.ts";
import { withTimeLimit } from "./time-limit.ts";

export interface CustomSpec {
  spec: Fig.Subcommand;
  /** It adds to the next spec of its name, and does not replace it. */
  extend: boolean;
  file: string;
  origin: Origin;
}

type Exports = Record<string, unknown>;

/** The spec among a module's exports: the default, or all of `module.exports`. */
export function exportedSpec(exports: unknown): unknown {
  return isRecord(exports) && exports.__esModule ? exports.default : exports;
}

/** Follows the function that a versioned spec exports to the file for that version, and applies its changes. */
async function specForVersion(
  choose: unknown,
  version: string | undefined,
  file: string,
  modules: Modules,
): Promise<unknown> {
  const chosen: unknown = await withTimeLimit(() => (choose as (version?: string) => unknown)(version));
  if (!isRecord(chosen) || typeof chosen.versionedSpecPath !== "string") return chosen;
  const path = chosen.versionedSpecPath;
  const versionFile = modules.resolve(`./${basename(path)}`, file) ?? modules.resolve(`./${path}`, file);
  if (!versionFile)
    throw new SpecError({ file, message: `"${path}" was not found. Copy that file here too` });

  const exports = modules.load(versionFile) as Exports;
  if (!isRecord(exports.versions) || Object.keys(exports.versions).length === 0) return exportedSpec(exports);
  const helpers = loadBundle<typeof import("@fig/autocomplete-helpers")>(
    "custom/library-autocomplete-helpers",
  );
  const base = exportedSpec(exports) as Fig.Subcommand;
  return helpers.getVersionFromVersionedSpec(base, exports.versions as Fig.VersionDiffMap, version).spec;
}

/** The spec in a file as its author wrote it. Of a versioned spec, the newest version. */
export async function readSpec(file: string, modules: Modules): Promise<unknown> {
  const spec = exportedSpec(modules.load(file));
  return typeof spec === "function" ? specForVersion(spec, undefined, file, modules) : spec;
}

export function notASpec(file: string): SpecError {
  const fix = extname(file).startsWith(".json")
    ? 'Write one object: { "name": "…" }'
    : "End it with: export default spec";
  return new SpecError({ file, line: 1, message: `holds no spec. ${fix}` });
}

async function load(file: string, modules: Modules, lines?: Locations): Promise<CustomSpec> {
  const written = await readSpec(file, modules);
  if (!isRecord(written) || Object.keys(written).length === 0) throw notASpec(file);
  const origin: Origin = {
    files: modules.files,
    root: projectOf(file),
    network: written.network === true || asArray(written.network).filter((host) => typeof host === "string"),
    log: modules.log,
    locations: new WeakMap(),
  };
  const noteLocation: OnCode = (code, owner, field) => {
    const location = lines?.of(owner, field);
    if (location && code === Object(code)) origin.locations.set(code as object, location);
  };
  let spec = {
    name: basename(file, extname(file)),
    ...(toFigSpec(written, noteLocation) as object),
  } as Fig.Subcommand;

  const exports = modules.load(file) as Exports;
  const { getVersionCommand } = exports;
  if (typeof getVersionCommand === "function" && typeof exportedSpec(exports) === "function") {
    const newest = spec;
    let installed: Promise<Fig.Subcommand> | undefined;
    const findInstalled = async (execute: Fig.ExecuteCommandFunction): Promise<Fig.Subcommand> =>
      toFigSpec(
        await specForVersion(exportedSpec(exports), await getVersionCommand(execute), file, modules),
      ) as Fig.Subcommand;
    spec = {
      name: newest.name,
      description: newest.description,
      parserDirectives: newest.parserDirectives,
      generateSpec: (_tokens, execute) => {
        installed ??= findInstalled(execute).catch(() => {
          installed = undefined;
          return newest;
        });
        return installed;
      },
    };
  }
  return { spec, extend: written.extend === true, file, origin };
}

/** Reads a custom spec of any format as a plain Fig spec, noting in `sources` every file that it depends on. */
export async function loadSpecFile(
  file: string,
  sources: SourceFiles,
  withLines = false,
): Promise<CustomSpec> {
  try {
    const lines = withLines
      ? new (loadBundle<typeof import("./locations.ts")>("custom/locations").Locations)()
      : undefined;
    return await load(file, new Modules(sources, lines), lines);
  } catch (error) {
    if (error instanceof SpecError && error.problem.file === file) throw error;
    throw new SpecError({ file, message: messageOf(error) });
  }
}
