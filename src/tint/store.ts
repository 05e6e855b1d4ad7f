// Which worktree has which colour, shared by every tab. docs/tint.md has the format.
import { mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Environment, stateDirectory } from "../base/paths.ts";
import { isRunning } from "../base/running.ts";
import { writeWhole } from "../base/write-whole.ts";
import { COLOUR_COUNT } from "./palette.ts";
import { isWorktree } from "./worktree.ts";

const VERSION = 1;
/** A change takes a millisecond, so a lock this old was left by a process that died. */
const STALE_LOCK_MS = 5000;
const LOCK_RETRY_MS = 10;

export interface Tinted {
  path: string;
  /** An index into the palette. */
  colour: number;
  /** When a tab last entered it, in milliseconds since 1970. */
  entered: number;
  /** The process ids of the tabs whose last worktree it is. */
  tabs: number[];
}

export const tintFile = (env: Environment): string => join(stateDirectory(env), "tints.json");

const isTinted = ({ path, colour, entered, tabs }: Tinted): boolean =>
  typeof path === "string" &&
  Number.isInteger(colour) &&
  colour >= 0 &&
  colour < COLOUR_COUNT &&
  typeof entered === "number" &&
  tabs.every((pid) => Number.isInteger(pid) && pid > 0);

/** Throws when the file is there but cannot be used. It is then never written over. */
export function readTints(file: string): Tinted[] {
  try {
    const text = readFileSync(file, "utf8");
    // A crash can leave a new file empty.
    if (text.trim() === "") return [];
    const { version, worktrees } = JSON.parse(text);
    if (version !== VERSION) throw new Error(`its version is not ${VERSION}`);
    if (
      !Array.isArray(worktrees) ||
      !worktrees.every((entry) => Array.isArray(entry?.tabs) && isTinted(entry))
    )
      throw new Error("it does not list worktrees and their colours");
    return worktrees;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new Error(`cannot read ${file} (${(error as Error).message}); repair or delete it`);
  }
}

function tryLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const madeAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - madeAt) > STALE_LOCK_MS) rmSync(lock, { recursive: true, force: true });
    return false;
  }
}

/** Changes one worktree's entry, which is made if need be, while no other tab can. Returns its colour. */
async function change(
  file: string,
  path: string,
  edit: (own: Tinted, all: Tinted[]) => void,
): Promise<number> {
  const lock = `${file}.lock`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  while (!tryLock(lock)) await sleep(LOCK_RETRY_MS);
  try {
    const all = readTints(file);
    for (const entry of all) entry.tabs = entry.tabs.filter(isRunning);
    let own = all.find((entry) => entry.path === path);
    if (!own) {
      own = { path, colour: takeColour(all, [...Array(COLOUR_COUNT).keys()]), entered: Date.now(), tabs: [] };
      all.push(own);
    }
    edit(own, all);
    writeWhole(file, `${JSON.stringify({ version: VERSION, worktrees: all }, null, 2)}\n`);
    return own.colour;
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}

/**
 * The first of these colours that is free. Failing that, one is taken from a worktree that is gone, or else from
 * the one that was entered longest ago. A worktree that a tab is in keeps its colour, so only then do two share.
 */
function takeColour(all: Tinted[], choices: number[]): number {
  const holdersOf = (colour: number): Tinted[] => all.filter((entry) => entry.colour === colour);
  const free = choices.find((colour) => holdersOf(colour).length === 0);
  if (free !== undefined) return free;
  const claimOf = ({ path, entered, tabs }: Tinted): number =>
    !isWorktree(path) ? 0 : tabs.length > 0 ? Date.now() + entered : entered;
  const claims = choices.map((colour) => holdersOf(colour).reduce((sum, entry) => sum + claimOf(entry), 0));
  const colour = choices[claims.indexOf(Math.min(...claims))] as number;
  for (const holder of holdersOf(colour)) if (holder.tabs.length === 0) all.splice(all.indexOf(holder), 1);
  return colour;
}

export const colourOf = (file: string, path: string): Promise<number> => change(file, path, () => {});

/** Notes that this tab is now in a worktree. */
export function enterWorktree(file: string, path: string, tab = process.pid): Promise<number> {
  return change(file, path, (own, all) => {
    for (const entry of all) entry.tabs = entry.tabs.filter((pid) => pid !== tab);
    own.tabs.push(tab);
    own.entered = Date.now();
  });
}

/** Gives a worktree the next colour in the palette that it can have. */
export function nextColour(file: string, path: string): Promise<number> {
  return change(file, path, (own, all) => {
    const later = Array.from({ length: COLOUR_COUNT - 1 }, (_, at) => (own.colour + at + 1) % COLOUR_COUNT);
    const previous = own.colour;
    const isFree = (colour: number): boolean => all.every((entry) => entry.colour !== colour);
    const everyOtherIsOpen =
      !later.some(isFree) && all.every((entry) => entry === own || entry.tabs.length > 0);
    own.colour = everyOtherIsOpen ? (later[0] as number) : takeColour(all, later);
    // They swap, so that all still differ.
    const other = all.find((entry) => entry !== own && entry.colour === own.colour);
    if (other) other.colour = previous;
  });
}
