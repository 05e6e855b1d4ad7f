/**
 * The corrected form of the line that has just failed. Nothing is run again to find it.
 *
 * Most fixes come from what the popup knows anyway: a word that the output complains of, and that is a slip away
 * from a name that could stand there. The few that depend on a tool's message are in fixes.json. Output only ever
 * picks among fixes made of the person's own words and of names that check out, so it cannot choose a command.
 */
import type { Entry, Token } from "../../history/entry.ts";
import { CommandTable } from "../../shells/wrappers.ts";
import { isBuiltIn } from "../../specs/corpus/catalog.ts";
import { type Eventually, PENDING } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import { checkToken } from "../predict/check-line.ts";
import { holds } from "../rules/commands.ts";
import RULES from "./fixes.json" with { type: "json" };
import { type LastRun, useLastRun } from "./last-run.ts";
import { isListedIn, knownAt, mendWord } from "./slips.ts";

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
/** With these, a shell says that a signal ended the program, as after Ctrl+C. git's own failures are 128 and 129. */
const SIGNALLED = { from: 130, to: 192 };
/** Each word that is looked into may list a folder or run a generator. */
const MAX_SUSPECTS = 4;
/** A refusal is among a program's last words. Further up, it is more likely some text that it has shown. */
const LAST_LINES = 8;

const NEEDS_ROOT =
  /permission denied(?! \(|, please)|operation not permitted|EACCES|access denied|authentication (is )?required|(are you|must be|need to be|unless you are|run as|only|requires?) (the )?(root|super-?user)|(root|superuser|insufficient) (privileges?|access|permissions?)/i;

const rules = new CommandTable(RULES.map((rule) => ({ ...rule, names: rule.for.split(", ") })));

interface Failure extends LastRun {
  /** Its words, if it is one simple command. */
  words: string[] | undefined;
  /** The output's lines, without those that a server has sent. */
  lines: string[];
  context: Context;
}

const foundAtPrompt = (): { fix?: Entry; isFinal?: boolean } => ({});

/** It has to come first in a pass, as it takes any load that is under way for one of its own. */
export function useFix(outer: Context): Entry | undefined {
  const { prompt } = outer;
  const found = prompt.once(foundAtPrompt);
  const run = found.isFinal || !prompt.settings.suggest.providers.fixes ? undefined : useLastRun(outer);
  if (!run) return found.fix;
  // The person has asked for nothing, so what may not run yet gets no notice.
  const notes = { notices: [], explanation: { specs: [], path: [], sources: [] } };
  const context: Context = { ...outer, notes, question: { ...outer.question, asked: false } };
  const line = fixFor(run, context);
  const entry =
    typeof line === "string" ? prompt.services.history.entry(line, prompt.state.shell) : undefined;
  const checks = entry?.tokens.map((token) => checkToken(entry, token, context)) ?? [];
  const isSafe = checks.every(({ verdict, isHarmful }) => !isHarmful && verdict !== "unknown");
  found.fix = isSafe && entry !== run.entry && !entry?.isCut ? entry : undefined;
  found.isFinal = !context.loads.isWaiting;
  return found.fix;
}

function fixFor(run: LastRun, context: Context): Eventually<string> {
  const { entry, status, output } = run;
  if (status === 0 || (status >= SIGNALLED.from && status <= SIGNALLED.to) || entry.isCut) return undefined;
  const raws = entry.tokens.map(({ start, end }) => entry.text.slice(start, end));
  const isSimple = raws.join(" ") === entry.text.replace(/ +/g, " ") && entry.tokens[0]?.program === "";
  const lines = output.split("\n").filter((line) => line.trim() !== "" && !/^\s*remote:/.test(line));
  const failure: Failure = { ...run, words: isSimple ? raws : undefined, lines, context };
  const steps = [
    makeExecutable,
    printedCommand,
    byMessage(false),
    mendSlip,
    install,
    addSudo,
    byMessage(true),
  ];
  for (const step of steps) {
    const line = step(failure);
    if (line) return line;
  }
  return undefined;
}

function makeExecutable({ entry, status, lines, context }: Failure): Eventually<string> {
  const [first] = entry.tokens;
  const path = first && entry.text.slice(0, first.end);
  const isRefused =
    status === NOT_EXECUTABLE || lines.some((line) => /permission denied|not executable/i.test(line));
  if (!first || !path?.includes("/") || !isRefused) return undefined;
  const known = knownAt(path, context);
  const { verdict } = checkToken(entry, first, context);
  if (context.loads.isWaiting) return PENDING;
  // Only files that can be run are rows here.
  const runs = known?.[1].groups.some(
    (group) => group.judge?.({ names: [path.slice(group.from)], kind: "file" }, group) === "can be run",
  );
  const then = /^(nu|elvish)$/.test(context.prompt.state.shell) ? ";" : " &&";
  return verdict === "file" && !runs ? `chmod +x ${path}${then} ${entry.text}` : undefined;
}

/** As git prints `git push --set-upstream origin topic`. It may add only options and names that are known to exist. */
function printedCommand({ words, lines, context }: Failure): Eventually<string> {
  const { state, services } = context.prompt;
  if (!words || words.length < 2) return undefined;
  for (const line of lines.slice(-2 * LAST_LINES).filter((each) => /^\s+[\w ./=@:-]+$/.test(each))) {
    const printed = line.trim().split(/ +/);
    if (printed.length <= words.length || !words.every((word, at) => printed[at] === word)) continue;
    const entry = services.history.entry(printed.join(" "), state.shell);
    const verdicts = entry.tokens
      .slice(words.length)
      .map((token) => (token.key.includes("=") ? "wrong" : checkToken(entry, token, context).verdict));
    if (verdicts.includes("unknown")) return PENDING;
    if (verdicts.every((verdict) => verdict === "listed")) return entry.text;
  }
  return undefined;
}

const byMessage =
  (isLastResort: boolean) =>
  ({ words, lines, context }: Failure): Eventually<string> => {
    for (const { entry: rule, at } of rules.find(words ?? [])) {
      const says = new RegExp(rule.says);
      if (!words || Boolean(rule.isLastResort) !== isLastResort || !lines.some((line) => says.test(line)))
        continue;
      // A new branch has one name, and nothing after it.
      if (!rule.insert || (isLastResort && words.length !== at + 1)) return rule.instead;
      const fixed = words.toSpliced(at, 0, rule.insert);
      const known = rule.thenListed ? knownAt(fixed.slice(0, at + 2).join(" "), context) : undefined;
      if (!words.includes(rule.insert) && (!rule.thenListed || (known && isListedIn(known))))
        return fixed.join(" ");
      if (context.loads.isWaiting) return PENDING;
    }
    return undefined;
  };

/** A program that refuses a word nearly always names it, and that tells a slip from a search that found nothing. */
function mendSlip({ entry, status, output, context }: Failure): Eventually<string> {
  const isNamed = ({ key }: Token): boolean => {
    // getopt takes `-lines` for several flags, and names only the first that it lacks.
    if (/^-[a-z][a-z-]{3}/.test(key) && /(invalid|illegal|unknown) (option|switch)/i.test(output))
      return true;
    const name = key
      .replace(/^--|=.*/gs, "")
      .replace(/^~\//, "")
      .replace(/[^\w\s]/g, "\\$&");
    return new RegExp(`(?<!\\w)${name}(?!\\w)`).test(output);
  };
  const suspects = entry.tokens.filter(
    (token) => (token.program === "" && status === NOT_FOUND) || isNamed(token),
  );
  // Programs name themselves in every message.
  const isSound = (token: Token): boolean =>
    token.role === "name" && checkToken(entry, token, context).verdict === "listed";
  for (const token of suspects.filter((each) => !isSound(each)).slice(0, MAX_SUSPECTS)) {
    const line = mendWord(entry, token, context);
    if (line) return line;
  }
  return undefined;
}

/** A well-known program that is missing, and that apt has under the same name. */
function install(failure: Failure): Eventually<string> {
  const { entry, status, context } = failure;
  const [first] = entry.tokens;
  if (status !== NOT_FOUND || !first || !isBuiltIn(first.key)) return undefined;
  if (!/wrong|doubtful/.test(checkToken(entry, first, context).verdict)) return undefined;
  const line = `apt install ${first.key}`;
  const known = isProgram("apt", context) ? knownAt(line, context) : undefined;
  if (known && isListedIn(known)) return mayUseSudo(context) ? `sudo ${line}` : line;
  return context.loads.isWaiting ? PENDING : undefined;
}

function addSudo({ entry, words, lines, context }: Failure): string | undefined {
  const [name = ""] = words ?? [];
  const { aliases, state } = context.prompt;
  const isOwn = (aliases.get(name) ?? name).split(" ")[0] !== name || state.builtins.includes(name);
  if (
    !words ||
    isOwn ||
    holds("needsNoRoot", words) ||
    !lines.slice(-LAST_LINES).some((line) => NEEDS_ROOT.test(line))
  )
    return undefined;
  return mayUseSudo(context) && isProgram(name, context) ? `sudo ${entry.text}` : undefined;
}

const mayUseSudo = (context: Context): boolean =>
  context.prompt.state.env.USER !== "root" && isProgram("sudo", context);

function isProgram(name: string, context: Context): boolean {
  const entry = context.prompt.services.history.entry(name, context.prompt.state.shell);
  return entry.tokens.some((token) => /listed|file/.test(checkToken(entry, token, context).verdict));
}
