import { memoize } from "../../base/collections.ts";
import type { CandidateList, Group, Judge } from "../candidate.ts";
import type { Context } from "../context.ts";
import { generatorsOf } from "../locate/kinds.ts";
import { type ArgumentSlot, kindOf, type Slot, takesNamed } from "../locate/slot.ts";
import { holds } from "../rules/commands.ts";
import { cdPath, fileGroups, foldersUnder, hereGroups, pathCandidate } from "./folders.ts";
import type { Offer, Source } from "./source.ts";
import { generatedList } from "./spec/candidates.ts";

/** A folder's entries: where a spec asks for them, after a redirection, and where nothing says what belongs. */
export const files: Source = {
  name: "files",
  stage: "known",
  offer(slot, _earlier, context) {
    const offer = entriesFor(slot, context);
    return offer && { ...offer, judge: offer.judge ?? withoutIgnored(slot, context) };
  },
};

function entriesFor(slot: Slot, context: Context): Offer | undefined {
  if (slot.role === "path") return { groups: fileGroups(slot, context, 0) };
  if (slot.role === "assignment") return { groups: assignedFiles(slot, context).map(asDefault) };
  if (slot.role !== "argument" || slot.runs) return undefined;
  if (kindOf(slot, "path")?.by === "template") return wantedBySpec(slot, context);
  return { groups: byDefault(slot, context).map(asDefault) };
}

/** Leaves out the files that the shell's own Tab is told to pass over, until their ending has been typed. */
function withoutIgnored({ word }: Slot, { prompt }: Context): Judge | undefined {
  const suffixes = prompt.state.ignoredSuffixes?.filter((suffix) => !word.text.endsWith(suffix));
  if (!suffixes?.length) return undefined;
  return ({ kind, names: [name = ""] }) =>
    kind === "file" && suffixes.some((suffix) => name.endsWith(suffix)) ? "left out" : undefined;
}

const asDefault = (group: Group): Group => ({ ...group, isDefault: true });

function wantedBySpec(slot: ArgumentSlot, context: Context): Offer {
  const { arg = {}, from = 0 } = slot.argument ?? {};
  const { command } = slot.walk.position;
  const only = slot.kinds.every((kind) => kind.kind !== "path" || kind.only) ? "folder" : undefined;
  const mayRunCode = context.question.muted !== command;
  const filter = generatorsOf(arg).find(({ filterTemplateSuggestions: own }) => mayRunCode && own);
  const groups = fileGroups(slot, context, from, only).map((group) =>
    filter
      ? { ...group, list: filtered(filter.filterTemplateSuggestions as TemplateFilter)(group.list) }
      : group,
  );
  const takesFolder = generatorsOf(arg).some(({ template }) => [template].flat().includes("folders"));
  if (holds("changesFolder", command)) groups.push(...foldersUnder(cdPath(context), slot, context));
  else if ((takesFolder || holds("takesThisFolder", command)) && !holds("refusesThisFolder", command))
    groups.push(...hereGroups(slot, from));
  // z's spec lists this folder's folders too, but without their slash.
  const withoutTwins: Judge = ({ names }) => (groups[0]?.list.has(`${names[0]}/`) ? "left out" : undefined);
  return {
    groups: groups.map((group) => ({ ...group, dangerous: arg.isDangerous })),
    judge: holds("standsInForCd", command) ? withoutTwins : undefined,
  };
}

type TemplateFilter = NonNullable<Fig.Generator["filterTemplateSuggestions"]>;

const filtered = memoize((filter: TemplateFilter) =>
  memoize((entries: CandidateList): CandidateList => {
    const context = { templateType: "filepaths" } as const;
    const items = entries.keys.map((name) => {
      const { kind, priority } = pathCandidate(name);
      return { name, type: kind as "file" | "folder", priority, context };
    });
    try {
      return generatedList(filter(items));
    } catch {
      return entries;
    }
  }),
);

/** Files after the `=` of `NAME=` or `--name=`, or after a later `:`. */
function assignedFiles(slot: Slot, context: Context): Group[] {
  const { text } = slot.word;
  return fileGroups(slot, context, Math.max(text.indexOf("="), text.lastIndexOf(":")) + 1);
}

function byDefault(slot: ArgumentSlot, context: Context): Group[] {
  const { text } = slot.word;
  const from = slot.argument?.from ?? 0;
  if (slot.isOption) return (slot.walk.hasSpec ? /=./s : /=/).test(text) ? assignedFiles(slot, context) : [];
  if (kindOf(slot, "text") || (kindOf(slot, "command") && text.includes("/"))) return [];
  if (!slot.walk.hasSpec && kindOf(slot, "unknown"))
    return /^-*[\w-]+=/.test(text) ? assignedFiles(slot, context) : fileGroups(slot, context, 0);
  // The spec's author may just have left the files out.
  return /^(\.{1,2}|~)?\//.test(text.slice(from)) ? fileGroups(slot, context, from) : [];
}

/**
 * Where nothing is known for a partly typed word, the files that start with it, as in `-d @body.json`. Where the spec
 * calls the argument a file or a folder and lists none, they do not wait for a letter.
 */
export const guessedFiles: Source = {
  name: "files",
  stage: "fallback",
  offer(slot, earlier, context) {
    if (slot.role !== "argument" || !slot.walk.hasSpec || /^["']/.test(slot.word.raw)) return undefined;
    const from = slot.argument?.from ?? 0;
    const typed = slot.word.text.slice(from);
    const path = kindOf(slot, "path");
    const mayBePath = slot.kinds.length === 0 || kindOf(slot, "unknown") || takesNamed(slot, "value");
    if (path ? path.by !== "name" : !mayBePath || typed === "") return undefined;
    const isKnown = ({ holds, list, pending }: Group): boolean =>
      (!holds || holds === "files") && (pending || list.keys.length > 0);
    if (earlier.some(isKnown)) return undefined;
    const start = from + (/^(\w+=)?@?/.exec(typed)?.[0].length ?? 0);
    const groups = fileGroups(slot, context, start, typed === "" ? path?.only : undefined);
    return { groups: groups.map((group) => ({ ...group, guess: true, matching: "prefix" })) };
  },
};
