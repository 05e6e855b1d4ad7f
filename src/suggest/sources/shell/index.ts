/**
 * The shell's own completions. They join the other sources' rows, and they tell Tab how far the bare shell would
 * get, so that ours never stops short of it or goes to another word.
 */

import { BRIDGES } from "../../../second-shell/bridges.ts";
import { isPlainCommand } from "../../../second-shell/words.ts";
import { baseName } from "../../../shells/words.ts";
import { requiredSeparator } from "../../../specs/walk/position.ts";
import type { Group } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import { GRACE_MS } from "../../loads/loads.ts";
import { type ArgumentSlot, kindOf } from "../../locate/slot.ts";
import { anyStartsWith } from "../../match/narrow.ts";
import { fileGroups } from "../folders.ts";
import type { ShellTab, Source } from "../source.ts";
import { type Consultation, consult } from "./consult.ts";
import { reachOf } from "./reach.ts";
import { isPath, judgeEntries, shellGroups } from "./rows.ts";
import { variableEnding } from "./variable-ending.ts";

// Completion scripts walk the whole line in shell code. This is far above a line that a person types.
const MAX_LINE_LENGTH = 4000;
// zsh takes about a second over a folder of this many files, which ghostline has already listed.
const HUGE_FOLDER = 5000;

const LIVE: ShellTab = { kind: "live" };
const MAY_KNOW: ShellTab = { kind: "may know" };

export const shellCompletion: Source = {
  name: "shell",
  stage: "shell",
  offer(slot, earlier, context) {
    const { state, settings, machine } = context.prompt;
    if (!settings.suggest.providers.shell) return undefined;
    if (slot.role === "variable") return { shellTab: variableEnding(slot, earlier, context) };
    // zsh knows the values of some variables, such as LANG and TZ.
    if (slot.role === "assignment" && hasDefinitions(context)) return { shellTab: MAY_KNOW };
    if (slot.role !== "argument") return undefined;
    if (knowsOnlyFiles(slot, context)) return { shellTab: fallsBackOnFiles(slot, context, earlier) };
    // A spec that asks for files is taken at its word. With no spec, files are only a guess.
    if (!BRIDGES[state.shell] || !machine.start)
      return { shellTab: slot.walk.hasSpec ? MAY_KNOW : unlessNamed(slot, earlier) };
    if (isPointless(slot)) return undefined;
    const { heldBack } = context.notes;
    const consultation = consultFor(slot, earlier, context);
    // The real folder could only add to the words that were meant, so Tab need not wait to ask again.
    const isFound =
      consultation?.outcome === "words" && slot.word.text !== "" && !mayHaveFallenBack(consultation, slot);
    if (isFound && !consultation.answers.some(({ isPartial }) => isPartial))
      context.notes.heldBack = heldBack;
    const found = consultation ? shellGroups(consultation.answers, slot, earlier) : [];
    const groups = found.filter(({ holds }) => holds !== "files" || settings.suggest.providers.filesystem);
    const shellTab = shellTabFor(consultation, slot, context, [...earlier, ...groups]);
    return { groups, judge: judgeEntries(groups), shellTab };
  },
};

/** Such as nushell's `^ls`, which is the program. */
const isPastBuiltin = ({ cursor, words }: ArgumentSlot, { prompt }: Context): boolean =>
  cursor.words[0]?.external === true && prompt.state.builtins.includes(words[0] ?? "");

/** The shell has listed the commands that it can complete, and this is none of them. */
function knowsOnlyFiles(slot: ArgumentSlot, context: Context): boolean {
  const command = isPastBuiltin(slot, context) ? undefined : slot.words[0];
  return context.prompt.state.completedCommands?.every((name) => name !== "" && name !== command) ?? false;
}

function isPointless(slot: ArgumentSlot): boolean {
  const { position, words } = slot.walk;
  // After `--color `, a shell would offer the values that only `--color=` takes.
  const previous = position.option(words.at(-1) as string);
  if (previous && requiredSeparator(previous) !== undefined && slot.word.text === "") return true;
  // A script that does not know the option lists its usual values. Tab still goes to the live shell.
  return kindOf(slot, "text") !== undefined;
}

/** Undefined when the second shell may not be asked about this line. */
function consultFor(
  slot: ArgumentSlot,
  earlier: readonly Group[],
  context: Context,
): Consultation | undefined {
  const { state, aliases, settings } = context.prompt;
  const { walk, word, cursor } = slot;
  const options = {
    graceMs: walk.hasSpec ? 0 : GRACE_MS,
    skipsStem: earlier.some(({ holds, list }) => holds === "files" && list.keys.length > HUGE_FOLDER),
    isEnough: () => !hasDefinitions(context) || anyStartsWith(earlier, word.text),
  };
  const mayAsk = (words: string[]): boolean =>
    isPlainCommand(words[0] ?? "") &&
    words.join(" ").length + word.text.length <= MAX_LINE_LENGTH &&
    (settings.suggest.providers.git || baseName(words[0] ?? "") !== "git");

  const expanded = walk.words.slice(walk.position.commandAt);
  // The second shell would take it for the builtin.
  if (isPastBuiltin(slot, context) || !mayAsk(expanded)) return undefined;
  const typed = cursor.words.map(({ text }) => text);
  const name = typed[0] ?? "";
  if (
    BRIDGES[state.shell]?.completesAliasByName &&
    aliases.has(name) &&
    name !== walk.words[0] &&
    mayAsk(typed)
  ) {
    const own = consult(typed, word.text, context, { ...options, isEnough: () => true });
    if (own.outcome !== "default") return own;
  }
  return consult(expanded, word.text, context, options);
}

/** A script that was kept from the project's files finds none of its tasks, and the shell then offers files instead. */
const mayHaveFallenBack = ({ answers, starting }: Consultation, slot: ArgumentSlot): boolean =>
  answers.some(({ isHeldBack }) => isHeldBack) &&
  starting.every(isPath) &&
  !slot.word.text.includes("/") &&
  !kindOf(slot, "path");

/** Without compinit or `complete`, the live shell's Tab knows only files, whatever the second shell finds. */
const hasDefinitions = ({ prompt }: Context): boolean => prompt.state.ownCompletions?.version !== 0;

function knowsName({ word }: ArgumentSlot, groups: readonly Group[]): boolean {
  const named = groups.filter(({ holds, guess }) => holds !== "files" && !guess);
  return anyStartsWith(named, word.text);
}

/** The shell's script may want something other than files, so Tab is ours only where we know a name. */
const unlessNamed = (slot: ArgumentSlot, groups: readonly Group[]): ShellTab =>
  knowsName(slot, groups) ? MAY_KNOW : LIVE;

function shellTabFor(
  consultation: Consultation | undefined,
  slot: ArgumentSlot,
  context: Context,
  groups: readonly Group[],
): ShellTab | undefined {
  if (!hasDefinitions(context)) return fallsBackOnFiles(slot, context, groups);
  if (!consultation) return unlessNamed(slot, groups);
  const { outcome, answers, starting } = consultation;
  if (outcome === "waiting" || outcome === "failed") return LIVE;
  if (answers.some(({ isPartial }) => isPartial)) return unlessNamed(slot, groups);
  if (outcome === "default") return undefined;
  // Jobs, aliases and options differ in the live shell, and its builtins are what take them.
  const isBuiltin = context.prompt.state.builtins.includes(slot.words[0] ?? "") && !slot.isOption;
  if (outcome === "words" && !answers[0]?.isDefault) {
    if (mayHaveFallenBack(consultation, slot) && knowsName(slot, groups)) return MAY_KNOW;
    const isOneName = starting.length === 1 && starting[0]?.kind === "word";
    return isBuiltin && isOneName ? LIVE : reachOf(starting, slot);
  }
  if (isBuiltin && !answers[0]?.isDefault && !kindOf(slot, "path")) return unlessNamed(slot, groups);
  return outcome === "none" ? fallsBackOnFiles(slot, context, groups) : MAY_KNOW;
}

/** A shell with nothing else completes a file, and that comes before a mended typo. */
function fallsBackOnFiles(
  slot: ArgumentSlot,
  context: Context,
  groups: readonly Group[],
): ShellTab | undefined {
  const { text } = slot.word;
  return !anyStartsWith(groups, text) && anyStartsWith(fileGroups(slot, context, 0), text)
    ? MAY_KNOW
    : undefined;
}
