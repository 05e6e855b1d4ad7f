// Fig's subcommands, options and suggestions as offers.

import { asArray, compareText, memoize } from "../../../base/collections.ts";
import type { Item } from "../../../generators/built-in/source.ts";
import { hasUnprintable } from "../../../shells/quoting.ts";
import { namesOf } from "../../../specs/walk/merge.ts";
import { argsOf, requiredSeparator } from "../../../specs/walk/position.ts";
import { type Candidate, CandidateList, DEFAULT_PRIORITY } from "../../candidate.ts";
import type { SuggestionKind } from "../../types.ts";

const KINDS: Record<string, SuggestionKind | undefined> = {
  file: "file",
  folder: "folder",
  option: "option",
  subcommand: "subcommand",
  branch: "branch",
  host: "host",
  variable: "variable",
};
/** A name that ends like this is the start of a longer word. */
const UNFINISHED = /[=:,/@]$/;

/** Ten times the branches of a very large repository. */
const MAX_ITEMS = 100_000;

const text = (value: unknown): string | undefined => (typeof value === "string" && value ? value : undefined);

function hintFor(args: Fig.Arg[]): string {
  return args
    .filter((arg) => text(arg.name))
    .map(({ name, isOptional, isVariadic }) => {
      const label = `${name}${isVariadic ? "..." : ""}`;
      return isOptional ? `[${label}]` : `<${label}>`;
    })
    .join(" ");
}

function baseCandidate(item: Fig.Suggestion, kind: SuggestionKind): Candidate {
  const names = namesOf(item);
  const priority = Number(item.priority) || DEFAULT_PRIORITY;
  return {
    names,
    kind,
    description: text(item.description),
    displayName: text(item.displayName),
    priority: Math.max(0, Math.min(100, item.deprecated ? priority - 10 : priority)),
    hidden: item.hidden,
    dangerous: item.isDangerous,
    suffix: kind !== "file" && UNFINISHED.test(text(item.insertValue) ?? names[0] ?? "") ? "" : undefined,
  };
}

/** A spec's author wrote this, so its insertValue is shell text. A newline there would run the line. */
function authored(item: Fig.Suggestion, kind: SuggestionKind): Candidate {
  const candidate = baseCandidate(item, kind);
  const snippet =
    text(item.insertValue)?.replace(/\n+$/, "") ?? candidate.names[0]?.match(/^~[\w./-]*$/)?.[0];
  if (snippet && !hasUnprintable(snippet)) candidate.snippet = snippet;
  return candidate;
}

/** A generator made this from some program's output, so its insertValue is data unless plainly harmless. */
function generated(
  item: Fig.Suggestion & Pick<Item, "staysOpen" | "keywords">,
  kind: SuggestionKind,
): Candidate {
  const candidate = baseCandidate(item, kind);
  if (item.staysOpen) Object.assign(candidate, { suffix: "", staysInQuote: true });
  candidate.keywords = text(item.keywords);
  const value = text(item.insertValue);
  const isPath = kind === "file" || kind === "folder";
  // Generators that cut a table into columns leave its padding on.
  candidate.names = candidate.names
    .map((name) => (isPath ? name.replaceAll("\0", "\n") : name.trim()))
    .filter(Boolean);
  if (!isPath && value && !candidate.names.includes(value)) {
    const bare = value.replace(/(["']?)\{cursor\}\1/, "");
    if (/^[\w@%+=:,./ -]*$/.test(bare) && !candidate.names.some((name) => /\s/.test(name)))
      candidate.snippet = value;
    else candidate.value = bare.trim().replace(/^(["'])(.*)\1$/s, "$2");
  }
  return candidate;
}

function listOf(items: unknown, convert: typeof authored, kind: SuggestionKind = "argument"): CandidateList {
  const candidates = [...new Set(Array.isArray(items) ? items : [])]
    .slice(0, MAX_ITEMS)
    .map((item): Fig.Suggestion => (typeof item === "string" ? { name: item } : item))
    // Some have only a label and the text to insert.
    .map((item) =>
      item?.displayName && namesOf(item).length === 0 ? { ...item, name: item.displayName } : item,
    )
    .filter((item) => namesOf(item).length > 0)
    .map((item) => convert(item, KINDS[item.type ?? ""] ?? kind));
  return CandidateList.of(candidates);
}

export const generatedList = (items: unknown, kind?: SuggestionKind): CandidateList =>
  listOf(items, generated, kind);

export const suggestionList = memoize((items: (string | Fig.Suggestion)[]) => listOf(items, authored));

function withArguments(item: Fig.Subcommand | Fig.Option, kind: SuggestionKind): Candidate {
  const args = argsOf(item);
  const candidate = authored(item, kind);
  candidate.hint = hintFor(args);
  candidate.needsArgument = args[0] ? !args[0].isOptional : false;
  return candidate;
}

function alphabetical(candidates: Candidate[]): CandidateList {
  // `--`, `-?` and `-4` go last.
  const key = (candidate: Candidate): string =>
    (candidate.names[0] as string)
      .toLowerCase()
      .replace(/^-*/, "")
      .replace(/^(?![a-z])/, "~");
  const named = candidates
    .filter((candidate) => candidate.names.length > 0)
    .map((candidate) => ({ candidate, key: key(candidate) }));
  return CandidateList.of(named.sort((a, b) => compareText(a.key, b.key)).map(({ candidate }) => candidate));
}

export const subcommandList = memoize((subcommands: Fig.Subcommand[]) =>
  alphabetical(
    asArray(subcommands)
      .filter(Boolean)
      .map((subcommand) => {
        const candidate = withArguments(subcommand, "subcommand");
        candidate.needsArgument ||= subcommand.requiresSubcommand;
        return candidate;
      }),
  ),
);

export function optionCandidate(option: Fig.Option, separator: string): Candidate {
  const candidate = withArguments(option, "option");
  candidate.option = option;
  // tar lists `f` before `-f`, which alone works anywhere on the line.
  if (!candidate.names[0]?.startsWith("-"))
    candidate.names.sort((a, b) => Number(b[0] === "-") - Number(a[0] === "-"));
  if (candidate.needsArgument && candidate.suffix === undefined)
    candidate.suffix = requiredSeparator(option, separator);
  return candidate;
}

const optionLists = memoize((_options: Fig.Option[]) => new Map<string, CandidateList>());

export function optionList(options: Fig.Option[], separator: string): CandidateList {
  const lists = optionLists(options);
  if (!lists.has(separator)) {
    lists.set(
      separator,
      alphabetical(options.filter(Boolean).map((option) => optionCandidate(option, separator))),
    );
  }
  return lists.get(separator) as CandidateList;
}
