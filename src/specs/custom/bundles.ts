import { createRequire } from "node:module";
import { packageFile } from "../../base/paths.ts";

/** Parts that scripts/build/custom-specs.mjs bundles apart, so that only a tab which needs one pays for it. */
interface Bundles {
  load: typeof import("./load/index.ts");
  transpile: typeof import("./load/transpile.ts");
}

export function requireBundle<Name extends keyof Bundles>(name: Name): Bundles[Name];
export function requireBundle(name: `library-${string}`): unknown;
export function requireBundle(name: string): unknown {
  const file = packageFile(`dist/custom/${name}.cjs`);
  return createRequire(file)(file);
}
