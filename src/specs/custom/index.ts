import { loadBundle } from "../../base/bundle.ts";
import { evictOldest } from "../../base/collections.ts";
import { type SpecPlaces, specDirectories, specFilesIn } from "./directories.ts";
import { SourceFiles } from "./source-files.ts";

export interface CustomSpec {
  spec: Fig.Subcommand;
  /** It adds to the built-in spec of its name, and does not replace it. */
  extend: boolean;
  file: string;
}

// More commands than one sitting uses. A dropped spec is only read again.
const MAX_LOADED = 50;
const loaded = new Map<string, { sources: SourceFiles; result: Promise<CustomSpec> }>();

/**
 * The person's own spec for a command, or for a name that `loadSpec` gives. It is the same object until its
 * file, or one that it imports, changes. Rejects with an error that names the file when the spec is broken.
 */
export async function findCustomSpec(name: string, places: SpecPlaces): Promise<CustomSpec | undefined> {
  const [file] = specDirectories(places).flatMap((directory) => specFilesIn(directory, name));
  if (file === undefined) return undefined;

  let entry = loaded.get(file);
  if (!entry?.sources.areCurrent()) {
    const sources = new SourceFiles();
    const { loadSpecFile } = loadBundle<typeof import("./load/index.ts")>("custom/load");
    entry = { sources, result: loadSpecFile(file, sources) };
    loaded.set(file, entry);
    evictOldest(loaded, MAX_LOADED);
  }
  return entry.result;
}
