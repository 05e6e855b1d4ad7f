import type { History } from "../../history/history.ts";
import type { Machine } from "../../machine/machine.ts";
import type { ShellState } from "../../shells/state.ts";
import { baseName } from "../../shells/words.ts";
import { unwrap } from "../../shells/wrappers.ts";
import { builtInSpec } from "../../specs/corpus/builtin.ts";
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import type { Candidate } from "../candidate.ts";
import { storeDirectory, type Use, UseStore } from "./store.ts";

/** How much the person uses each name at one place in a command. One use just now, elsewhere, weighs about 2. */
export interface Uses {
  has(name: string): boolean;
  /** Of this very name, at this place. */
  here(name: string): number;
  /** Of all its names. A value's use at other places of the command counts a little. */
  weigh(candidate: Candidate): number;
}

const HALF_LIFE_SECONDS = 14 * 24 * 3600;
const RECENT_SECONDS = 3600;
const RECENT_FACTOR = 2;
const SAME_DIRECTORY_FACTOR = 4;
/** History has no directory and often no time, so a line there counts for less, and less for each newer one. */
const HISTORY_WEIGHT = 0.5;
const HISTORY_DECAY = 0.99;
/** A branch given to `git merge` is a fair guess for `git checkout`. */
const ELSEWHERE_FACTOR = 0.25;

const SUBCOMMAND_SHAPE = /^[a-z][a-z\d:_-]{0,39}$/;
const OPTION_NAME = /^(--[a-z][a-z-]{0,39}(?==|$)|-[A-Za-z]{1,3}$)/;

/** A file is known by its own name, whatever path led to it. */
const nameOf = (word: string): string => (word.includes("/") && baseName(word.replace(/\/$/, ""))) || word;

/** The command and its first operand, which is its subcommand if it has any. Empty for the first word. */
function scopeOf(words: readonly string[]): string {
  const operand = words.slice(1).find((word) => !word.startsWith("-"));
  const command = baseName(words[0] ?? "");
  return operand !== undefined && SUBCOMMAND_SHAPE.test(operand) ? `${command} ${operand}` : command;
}

function isSubcommand(scope: string, word: string): boolean {
  const [command = "", ...path] = scope.split(" ");
  let node = builtInSpec(command);
  for (const name of [...path, word])
    node = node?.subcommands?.find((child) => namesOf(child).includes(name));
  return node !== undefined;
}

function isPublicScope(scope: string, recognised: ReadonlySet<string>): boolean {
  const [command = "", operand, ...more] = scope.split(" ");
  if (more.length > 0 || !(command === "" || recognised.has(command) || isBuiltIn(command))) return false;
  return operand === undefined || recognised.has(operand) || isSubcommand(command, operand);
}

/** Calls back with each word after the command's, and its scope. */
function eachArgument(words: readonly string[], visit: (scope: string, word: string) => void): void {
  const operandAt = words.findIndex((word, at) => at > 0 && !word.startsWith("-"));
  const [outer, inner] = [scopeOf(words.slice(0, 1)), scopeOf(words)];
  for (let at = 1; at < words.length; at++) {
    visit(operandAt > 0 && at > operandAt ? inner : outer, words[at] as string);
  }
}

/** Frequency, recency and directory, from the store and from the shell's history. */
export class Usage {
  private readonly store = new UseStore();
  private state: ShellState | undefined;
  /** By scope, for this prompt. */
  private readonly weighed = new Map<string, Uses>();
  private weighedWith: History["model"];

  constructor(
    private readonly history: History,
    private readonly machine: Machine,
  ) {}

  get journal(): string {
    return this.store.unsaved;
  }

  set journal(unsaved: string) {
    this.store.unsaved = unsaved;
  }

  follow(state: ShellState): void {
    this.store.directory = storeDirectory(this.machine.ownEnvironment(state.env), this.machine.host);
    this.state = state;
    this.weighed.clear();
  }

  after(words: string[]): Uses {
    const scope = scopeOf(words);
    if (this.weighedWith !== this.history.model) this.weighed.clear();
    this.weighedWith = this.history.model;
    if (!this.weighed.has(scope)) {
      if (this.weighed.size === 0) this.store.refresh();
      this.weighed.set(scope, this.weigh(scope, baseName(words[0] ?? "")));
    }
    return this.weighed.get(scope) as Uses;
  }

  /** Any text may be a password, so only names that were on offer, or that a spec has, are kept. */
  ran(commands: { typed: string; words: string[] }[], recognised: ReadonlySet<string>): void {
    const scopes = new Map<string, string[]>();
    const note = (scope: string, name: string): void => {
      if (isPublicScope(scope, recognised)) scopes.set(scope, [...(scopes.get(scope) ?? []), name]);
    };
    for (const { typed, words } of commands) {
      const inner = unwrap(words);
      for (const name of new Set([typed, inner[0] ?? typed]))
        if (isPublicScope(name, recognised)) note("", name);
      eachArgument(inner, (scope, word) => {
        const isName = recognised.has(word) || isSubcommand(scope, word);
        const name = isName ? word : OPTION_NAME.exec(word)?.[0];
        if (name) note(scope, name);
      });
    }
    this.record(scopes);
  }

  private record(scopes: Map<string, string[]>): void {
    if (!this.state || scopes.size === 0) return;
    const when = { seconds: Math.floor(Date.now() / 1000), directory: this.state.cwd };
    const uses = [...scopes].map(([scope, names]): Use => ({ scope, names, ...when }));
    // A shell that keeps no history leaves no trace here either.
    this.store.add(uses, { save: this.state.historyFile !== "" });
    this.weighed.clear();
  }

  private weigh(scope: string, command: string): Uses {
    const here = new Map<string, number>();
    const elsewhere = new Map<string, number>();
    const count = (weights: Map<string, number>, word: string, weight: number): void => {
      const name = word.startsWith("-") ? (word.split("=")[0] as string) : nameOf(word);
      weights.set(name, (weights.get(name) ?? 0) + weight);
    };
    for (const { seconds, directory, names } of this.store.uses(scope)) {
      const age = Math.max(0, Date.now() / 1000 - seconds);
      const recency = 2 ** (-age / HALF_LIFE_SECONDS) * (age < RECENT_SECONDS ? RECENT_FACTOR : 1);
      const slot = directory === this.state?.cwd ? SAME_DIRECTORY_FACTOR : 1;
      for (const name of names) count(here, name, recency * slot);
    }
    let weight = HISTORY_WEIGHT;
    if (command === "") {
      for (const name of this.history.model?.programs() ?? []) count(here, name, weight);
    }
    for (const words of command === "" ? [] : this.history.commands(command)) {
      eachArgument(words, (at, word) => count(at === scope ? here : elsewhere, word, weight));
      weight *= HISTORY_DECAY;
    }
    const isEmpty = here.size + elsewhere.size === 0;
    return {
      has: (name) => !isEmpty && (here.has(nameOf(name)) || elsewhere.has(nameOf(name))),
      here: (name) => here.get(name) ?? 0,
      weigh({ names, kind }) {
        if (isEmpty) return 0;
        const share = kind === "subcommand" || kind === "option" ? 0 : ELSEWHERE_FACTOR;
        let total = 0;
        for (const name of names.map(nameOf))
          total += (here.get(name) ?? 0) + share * (elsewhere.get(name) ?? 0);
        return total;
      },
    };
  }
}
