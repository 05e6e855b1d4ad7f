// `spec learn --update` is a three-way merge, as in git. The baseline is what was learnt last time. Where the
// program differs from it, the program has changed. Where the spec differs from it, the person has, and that stands:
// an option that they deleted is not brought back.
import { isDeepStrictEqual } from "node:util";
import { findNodeAtLocation, getNodeValue, type Node, parseTree } from "jsonc-parser";
import { asArray } from "../../../base/collections.ts";
import { namesOf } from "../../../specs/walk/merge.ts";
import { JsonEdits } from "./json-edits.ts";
import type { Learnt } from "./to-spec.ts";

/** A command, an option, an argument or a value. */
type Part = Record<string, unknown>;

export interface Update {
  text: string;
  /** Each names a part by the words that lead to it, as in `ship logs --tail`. */
  changes: { kind: "added" | "changed" | "gone" | "skipped"; what: string }[];
  baseline: Fig.Subcommand;
}

const LISTS = ["name", "subcommands", "options", "args", "suggestions", "exclusiveOn", "dependsOn"];
/** An argument that has one of these gets no other, since the person has said where its values come from. */
const VALUE_SOURCES = ["suggestions", "template", "generators"];

const namesIn = (item: unknown): string[] => (typeof item === "string" ? [item] : namesOf(item as Part));
const labelOf = (item: unknown): string =>
  namesIn(item).find((name) => name.startsWith("--")) ?? namesIn(item)[0] ?? "";

/** A letter may have passed to another option, so it counts only where there is no longer name. */
function isSame(one: unknown, other: unknown): boolean {
  const isLetter = (name: string): boolean => /^-\w$/.test(name);
  const hasOnlyLetters = [one, other].some((item) => namesIn(item).every(isLetter));
  return namesIn(one).some((name) => namesIn(other).includes(name) && (hasOnlyLetters || !isLetter(name)));
}

class Merge {
  readonly changes: Update["changes"] = [];

  constructor(
    private readonly edits: JsonEdits,
    private readonly unread: Set<object>,
    private readonly hasBaseline: boolean,
  ) {}

  /** Edits the spec's `node`, and leaves in `fresh` its next baseline. */
  part(node: Node, base: Part, fresh: Part, label: string): void {
    const field = (key: string): Node | undefined => findNodeAtLocation(node, [key]);
    const isElsewhere = field("loadSpec") !== undefined;
    if (isElsewhere)
      this.changes.push({ kind: "skipped", what: `${label}, which loadSpec puts in another file` });
    if (isElsewhere || this.unread.has(fresh)) {
      Object.assign(fresh, base);
      return;
    }
    const added: Part = {};
    for (const key of new Set([...Object.keys(fresh), ...Object.keys(base), "subcommands", "options"])) {
      const own = field(key);
      if (!own && VALUE_SOURCES.includes(key) && VALUE_SOURCES.some((other) => field(other) && !base[other]))
        continue;
      const isPlaceholder = key === "name" && label.endsWith(">");
      if (LISTS.includes(key) && !isPlaceholder) {
        const gained = this.list(own, key, base, fresh, label);
        if (gained.length > 0 && own) this.edits.addItems(own, gained);
        else if (gained.length > 0) added[key] = gained;
        continue;
      }
      const value = fresh[key] ?? (base[key] === true ? false : undefined);
      // Through JSON, since the parser's objects have no prototype.
      const written = own && JSON.parse(JSON.stringify(getNodeValue(own)));
      if (value === undefined || !isDeepStrictEqual(written, base[key]) || isDeepStrictEqual(value, written))
        continue;
      if (own) this.edits.replace(own, value);
      else added[key] = value;
      this.changes.push({ kind: "changed", what: `${label}: ${key}` });
    }
    this.edits.addFields(node, added);
  }

  /** Merges the items that the spec has, and returns those to add. Arguments go by position, and the rest by name. */
  private list(own: Node | undefined, key: string, base: Part, fresh: Part, label: string): unknown[] {
    const nodes = own?.type === "array" ? (own.children ?? []) : asArray(own);
    const written = nodes.map((node): unknown => {
      const name = findNodeAtLocation(node, ["name"]);
      return node.type === "object" ? { name: name && getNodeValue(name) } : node.value;
    });
    const [before, now] = [asArray(base[key]), asArray(fresh[key])];
    const indexIn = (items: unknown[], item: unknown, at: number): number =>
      key !== "args" ? items.findIndex((other) => isSame(item, other)) : at < items.length ? at : -1;
    const describe = (item: unknown): string =>
      `${label} ${key === "args" ? `<${labelOf(item)}>` : labelOf(item)}`;
    const isRelation = key === "exclusiveOn" || key === "dependsOn";

    const gained = now.filter((item, at) => {
      const [node, old] = [nodes[indexIn(written, item, at)], before[indexIn(before, item, at)]];
      if (node?.type === "object" && typeof item === "object")
        this.part(node, typeof old === "object" ? (old as Part) : {}, item as Part, describe(item));
      return !node && !old;
    });
    // Without a baseline, what the person added looks the same as what the program has lost.
    const gone = (this.hasBaseline || key === "name" ? before : written).filter(
      (item, at) => indexIn(now, item, at) < 0 && indexIn(written, item, at) >= 0,
    );
    if (isRelation && gained.length > 0) this.changes.push({ kind: "changed", what: `${label}: ${key}` });
    for (const item of isRelation ? [] : gained) this.changes.push({ kind: "added", what: describe(item) });
    for (const item of gone)
      this.changes.push({ kind: "gone", what: isRelation ? `${label}: ${key} ${item}` : describe(item) });
    // It stays in the baseline, and so is reported again, until the person deletes it.
    if (this.hasBaseline && gone.length > 0) fresh[key] = [...now, ...gone];
    return gained;
  }
}

/** A spec's text with what its program has gained since `baseline`. The text must be one valid JSON object. */
export function updateSpec(
  text: string,
  baseline: Fig.Subcommand | undefined,
  { spec, unread }: Learnt,
): Update {
  const edits = new JsonEdits(text);
  const merge = new Merge(edits, unread, baseline !== undefined);
  const root = parseTree(text, [], { allowTrailingComma: true }) as Node;
  // The file's name decides which command it is for.
  const base = { ...baseline, name: spec.name };
  merge.part(root, base, spec as unknown as Part, labelOf(spec));
  return { text: edits.toString(), changes: merge.changes, baseline: spec };
}
