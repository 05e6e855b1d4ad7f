import { configHome } from "../../base/paths.ts";
import { readText } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";

/** Only the `core` section has a key of this name. */
const SETTING = /^[ \t]*(?:\[core\][ \t]*)?excludesfile[ \t]*=[ \t]*(?:"([^"\n]*)"|([^#;\n]*))/gim;

/** What git ignores for this person in every repository. The setting is read as text, so includes are not followed. */
export async function readExcludesFile(machine: Machine, env: Record<string, string>): Promise<string> {
  // Without it, `configHome` would name this machine's home on another.
  if (!env.HOME) return "";
  const folder = `${configHome(env)}/git`;
  const configs = env.GIT_CONFIG_GLOBAL
    ? [env.GIT_CONFIG_GLOBAL]
    : [`${folder}/config`, `${env.HOME}/.gitconfig`];
  const texts = await Promise.all(configs.map((file) => readText(machine, file)));
  const [, quoted, bare] = [...texts.join("\n").matchAll(SETTING)].at(-1) ?? [];
  const path = (quoted ?? bare?.trim() ?? `${folder}/ignore`).replace(/^~(?=\/)/, () => env.HOME ?? "");
  return path.startsWith("/") ? readText(machine, path) : "";
}
