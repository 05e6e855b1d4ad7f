import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { packageFile } from "./paths.ts";

const bundleFile = (name: string): string => packageFile("dist", `${name}.cjs`);
const loaded = new Map<string, unknown>();

/** V8's bytecode, which the build saves. It loads several times faster, but only in the Node that made it. */
export const codeCacheFile = (name: string): string =>
  packageFile("dist/code", `${name}-${process.version}-${process.platform}-${process.arch}`);

export function compileBundle(name: string, cachedData?: Buffer): Script {
  const filename = bundleFile(name);
  const source = `(function(module,exports,require,__dirname){${readFileSync(filename, "utf8")}\n})`;
  return new Script(source, { filename, cachedData });
}

function readCodeCache(name: string): Buffer | undefined {
  try {
    return readFileSync(codeCacheFile(name));
  } catch {
    return undefined;
  }
}

/** Loads a part of ghostline that a tab needs late, or never. */
export function loadBundle<Exports>(name: string): Exports {
  if (!loaded.has(name)) {
    const file = bundleFile(name);
    const module = { exports: {} };
    const run = compileBundle(name, readCodeCache(name)).runInThisContext();
    run(module, module.exports, createRequire(file), dirname(file));
    loaded.set(name, module.exports);
  }
  return loaded.get(name) as Exports;
}
