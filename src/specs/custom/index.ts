import { loadBundle } from "../../base/bundle.ts";
import { evictOldest } from "../../base/collections.ts";
import { type SpecPlaces, specDirectories, specFilesIn } from "./directories.ts";
import type { CustomSpec } from "./load/index.ts";
import { markOrigin } from "./origin.ts";
import { SourceFiles } from "./source-files.ts";

export type { CustomSpec };

// More custom specs than one tab is likely to use. One that is dropped is read again when needed.
const MAX_LOADED = 50;
const loaded = new Map<string, { sources: SourceFiles; result: Promise<CustomSpec> }>();

function load(file: string, withLines = false): Promise<CustomSpec> {
  const key = `${withLines} ${file}`;
  let entry = loaded.get(key);
  if (!entry?.sources.areCurrent()) {
    const sources = new SourceFiles();
    const { loadSpecFile } = loadBundle<typeof import("./load/index.ts")>("custom/load");
    const result = loadSpecFile(file, sources, withLines).then((custom) => {
      markOrigin(custom.spec, custom.origin);
      return custom;
    });
    entry = { sources, result };
    loaded.set(key, entry);
    evictOldest(loaded, MAX_LOADED);
  }
  return entry.result;
}

/**
 * The person's own spec for a command, or for a name that `loadSpec` gives, and then those that it extends. Each is
 * the same object until its file, or one that it imports, changes. Rejects with an error that names a broken file.
 */
export async function findCustomSpecs(name: string, places: SpecPlaces): Promise<CustomSpec[]> {
  const layers: CustomSpec[] = [];
  for (const file of specDirectories(places).flatMap((directory) => specFilesIn(directory, name))) {
    layers.push(await load(file, places.withLines));
    if (!layers.at(-1)?.extend) break;
  }
  return layers;
}
