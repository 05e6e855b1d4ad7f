import { createRequire } from "node:module";
import { packageFile } from "../config/paths.ts";

export function loadBundle<Exports>(name: string): Exports {
  const file = packageFile("dist", `${name}.cjs`);
  return createRequire(file)(file);
}
