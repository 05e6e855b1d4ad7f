// `ghostline ssh`, `docker` and `kubectl`. It is a bundle of its own, since a login should not wait for the others.
import { writeSync } from "node:fs";
import { logIn, type TerminalState } from "../../remote/login.ts";
import { resolveTarget } from "../../remote/resolve.ts";
import { runAttached } from "../../remote/spawn.ts";
import { knownSettings } from "../../remote/ssh/settings.ts";
import { takeVariable } from "../start/inheritance.ts";

/** bin/ghostline hides the words from Node behind colons. */
const commandIn = (words: string[]): string[] => words.map((word) => word.slice(1));

/**
 * bin/ghostline asks this first. On a no, or on any failure, it becomes the plain command itself.
 * Otherwise it hands what this prints to `runRemote`.
 */
export function takesPart(words: string[]): boolean {
  if (!resolveTarget(commandIn(words))) return false;
  writeSync(1, JSON.stringify(knownSettings));
  return true;
}

export function runRemote(words: string[], { modes, openFiles }: TerminalState): Promise<number> {
  const command = commandIn(words);
  // Terminals and tmux name a tab after this.
  process.title = command.join(" ");
  Object.assign(knownSettings, JSON.parse(takeVariable("_GHOSTLINE_SSH_SETTINGS") ?? "{}"));
  const target = resolveTarget(command);
  return target ? logIn(target, command, { modes, openFiles }) : runAttached(command);
}
