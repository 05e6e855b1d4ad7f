import type { PromptMark } from "../parser/marks.ts";
import { SHELL_NAMES, type ShellName } from "./name.ts";

/**
 * The version of what the hooks and the proxy say to each other. An upgrade replaces the hooks under open tabs,
 * so each side names its own. A field, a section or a kind of mark can be added without raising it, since
 * both sides skip what they do not know.
 */
export const PROTOCOL = 2;

/** The shell at this prompt, unless its hooks come from a later ghostline and cannot be understood. */
export function shellOf({ shell, version }: PromptMark): ShellName | undefined {
  return version <= PROTOCOL ? SHELL_NAMES.find((name) => name === shell) : undefined;
}
