import type { SourceContext } from "../../suggest/source.ts";
import { requireBundle } from "./bundles.ts";
import { specDirectories, specFilesIn } from "./directories.ts";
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
export async function findCustomSpec(name: string, context: SourceContext): Promise<CustomSpec | undefined> {
  const { state, settings, isTrusted } = context;
  const directories = specDirectories({ env: state.env, cwd: state.cwd, settings, isTrusted });
  const [file] = directories.flatMap((directory) => specFilesIn(directory, name));
  if (file === undefined) return undefined;

  let entry = loaded.get(file);
  if (!entry?.sources.areCurrent()) {
    const sources = new SourceFiles();
    entry = { sources, result: requireBundle("load").loadSpecFile(file, sources) };
    if (loaded.size >= MAX_LOADED) loaded.delete(loaded.keys().next().value as string);
    loaded.set(file, entry);
  }
  return entry.result;
}
