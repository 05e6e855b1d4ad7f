import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { packageFile } from "./paths.ts";
import { readShipped } from "./shipped.ts";

const bundlePath = (name: string): string => `dist/${name}.cjs`;
const loaded = new Map<string, unknown>();

/** V8's bytecode, which the build saves. It loads several times faster, but only in the Node that made it. */
export const codeCachePath = (name: string): string =>
  `dist/code/${name}-${process.version}-${process.platform}-${process.arch}`;

export function compileBundle(name: string, cachedData?: Buffer): Script {
  const source = `(function(module,exports,require,__dirname){${readShipped(bundlePath(name))}\n})`;
  return new Script(source, { filename: packageFile(bundlePath(name)), cachedData });
}

function readCodeCache(name: string): Buffer | undefined {
  try {
    return readShipped(codeCachePath(name));
  } catch {
    return undefined;
  }
}

/** Loads a part of ghostline that a tab needs late, or never. `import()` does not work inside one. */
export function loadBundle<Exports>(name: string): Exports {
  if (!loaded.has(name)) {
    const file = packageFile(bundlePath(name));
    const module = { exports: {} };
    const run = compileBundle(name, readCodeCache(name)).runInThisContext();
    run(module, module.exports, createRequire(file), dirname(file));
    loaded.set(name, module.exports);
  }
  return loaded.get(name) as Exports;
}
