import { join } from "node:path";
import { configFile } from "../../base/paths.ts";
import { loadConfig } from "../../config/load.ts";
import { colourName, solidColour } from "../../tint/palette.ts";
import { colourOf, nextColour, readTints, tintFile } from "../../tint/store.ts";
import { findWorktree, isWorktree } from "../../tint/worktree.ts";
import { shortPath } from "../install/files.ts";
import { printable, say } from "../output.ts";
import { colourTitleBar } from "./editor.ts";

const { env } = process;
/** The longest name, `light violet`. */
const NAME_WIDTH = 12;

const shown = (path: string): string => printable(shortPath(path, env));
const isEnabled = (): boolean => loadConfig(env).config.tint.enabled;

function thisWorktree(): string {
  const worktree = findWorktree(".");
  if (!worktree) throw new Error("this folder is not in a git worktree");
  return worktree;
}

function row(path: string, colour: number, isCurrent: boolean): string {
  const hex = solidColour(colour);
  const hasColour = process.stdout.isTTY && !env.NO_COLOR;
  const swatch = hasColour ? `\x1b[48;2;${Buffer.from(hex.slice(1), "hex").join(";")}m  \x1b[m ` : "";
  return `${isCurrent ? "*" : " "} ${swatch}${hex}  ${colourName(colour).padEnd(NAME_WIDTH)}  ${shown(path)}`;
}

function sayIfOff(): void {
  if (!isEnabled())
    say(`Tints are off. To see them, set enabled = true under [tint] in ${shown(configFile(env))}`);
}

export async function list(): Promise<void> {
  const file = tintFile(env);
  const current = findWorktree(".");
  if (current && isEnabled()) await colourOf(file, current);
  const worktrees = readTints(file).filter(({ path }) => isWorktree(path));
  for (const { path, colour } of worktrees) say(row(path, colour, path === current));
  if (worktrees.length === 0) say("No worktree has a colour yet. Each gets one when a tab first enters it.");
  sayIfOff();
}

export async function next(): Promise<void> {
  const worktree = thisWorktree();
  say(row(worktree, await nextColour(tintFile(env), worktree), true));
  sayIfOff();
}

export async function editor(): Promise<void> {
  const worktree = thisWorktree();
  const colour = await colourOf(tintFile(env), worktree);
  const file = join(worktree, ".vscode/settings.json");
  colourTitleBar(file, solidColour(colour));
  say(`The title bar is ${colourName(colour)} in ${shown(file)}`);
}
