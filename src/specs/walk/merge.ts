import { asArray } from "../../base/collections.ts";

type Part = Record<string, unknown>;

export const namesOf = (item: { name?: unknown } | null | undefined): string[] =>
  asArray(item?.name).filter((name): name is string => typeof name === "string" && name !== "");

function mergeByName(base: Part[], changes: Part[]): Part[] {
  const merged = [...base];
  const positions = new Map(base.flatMap((item, at) => namesOf(item).map((name) => [name, at] as const)));
  for (const change of changes) {
    const at = namesOf(change)
      .map((name) => positions.get(name))
      .find((position) => position !== undefined);
    if (at === undefined) {
      merged.push(change);
    } else {
      const name = [...new Set([...namesOf(merged[at]), ...namesOf(change)])];
      merged[at] = { ...mergePart(merged[at], change), name };
    }
  }
  return merged.filter((item) => item && !item.remove);
}

function mergeByPosition(base: Part[], changes: Part[]): Part[] {
  const length = Math.max(base.length, changes.length);
  return Array.from({ length }, (_, at) => mergePart(base[at], changes[at])).filter((item) => !item.remove);
}

function mergePart(base: Part = {}, change: Part = {}): Part {
  const merged = { ...base };
  for (const [key, value] of Object.entries(change)) {
    const lists = [asArray(base[key]), asArray(value)] as [Part[], Part[]];
    if (value === undefined) continue;
    if (value === null) delete merged[key];
    else if (key === "subcommands" || key === "options") merged[key] = mergeByName(...lists);
    else if (key === "args") merged[key] = mergeByPosition(...lists);
    else if (key === "addSuggestions") merged.suggestions = [...lists[1], ...asArray(base.suggestions)];
    else merged[key] = value;
  }
  const removed = [...asArray(change.subcommands), ...asArray(change.options)].filter(
    (item) => (item as Part)?.remove,
  );
  // Removed names are remembered, so that no other source brings them back.
  if (removed.length > 0)
    merged.removed = [...asArray(base.removed), ...(removed as Part[]).flatMap(namesOf)];
  // A template would hide the generators that the change brings.
  if (change.generators && !change.template) delete merged.template;
  return merged;
}

/**
 * Lays a change over a spec, altering neither: subcommands and options by a shared name, arguments by position.
 * `remove: true` deletes an item, and `null` a field. `addSuggestions` go before an argument's own.
 */
export function mergeSpec(base: Fig.Subcommand, change: object): Fig.Subcommand {
  return mergePart(base as unknown as Part, change as Part) as unknown as Fig.Subcommand;
}

/** The same for one option. */
export const mergeOption = (base: Fig.Option, change: object): Fig.Option =>
  mergeSpec(base as Fig.Subcommand, { ...change, name: base.name }) as Fig.Option;

/** As Fig joins the result of `generateSpec`: its items win, and its arguments count only where there are none. */
export function withGenerated(base: Fig.Subcommand, generated: Fig.Subcommand): Fig.Subcommand {
  const join = <T extends Fig.Subcommand | Fig.Option>(own: T[] | undefined, added: T[] | undefined): T[] => {
    const taken = new Set(asArray(added).flatMap(namesOf));
    return [
      ...asArray(own).filter((item) => !namesOf(item).some((name) => taken.has(name))),
      ...asArray(added),
    ];
  };
  return {
    ...base,
    subcommands: join(base.subcommands, generated.subcommands),
    options: join(base.options, generated.options),
    args: asArray(base.args).length > 0 ? base.args : generated.args,
    parserDirectives: base.parserDirectives ?? generated.parserDirectives,
  };
}
