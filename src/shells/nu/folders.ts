import { isAbsolute, join } from "node:path";
import { configHome, type Environment, homeDirectory } from "../../base/paths.ts";

export function configFolder(env: Environment): string {
  const usesLibrary = process.platform === "darwin" && !isAbsolute(env.XDG_CONFIG_HOME ?? "");
  return join(
    usesLibrary ? join(homeDirectory(env), "Library/Application Support") : configHome(env),
    "nushell",
  );
}
