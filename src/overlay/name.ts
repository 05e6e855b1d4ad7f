// Cutting a name that is too long for its row, so that what is left tells it from its neighbours.
import { displayWidth, takeCells } from "../parser/width.ts";
import type { Suggestion } from "../suggest/types.ts";

/** A stretch of a name that is shown, in UTF-16 offsets. An ellipsis stands wherever something is left out. */
export interface Stretch {
  from: number;
  to: number;
}

/** The start of a cut name gets this share of the row. The end gets the rest: that is where names differ. */
const HEAD_SHARE = 0.3;
/** Letters kept before the first difference, to give it some context. */
const LEAD_IN = 4;

/** Where the longest end of `name` that fits begins. */
export function startOfTail(name: string, cells: number): number {
  let start = name.length;
  let width = 0;
  for (const character of [...name].reverse()) {
    width += displayWidth(character);
    if (width > cells) break;
    start -= character.length;
  }
  return start;
}

function cutMiddle(name: string, cells: number, ellipsis: string): Stretch[] {
  const room = cells - ellipsis.length;
  const lastPart = displayWidth(/\/[^/]+\/?$/.exec(name)?.[0] ?? "");
  const head = takeCells(name, Math.min(Math.floor(room * HEAD_SHARE), room - lastPart));
  // A path reads best when it is cut between its folders.
  const to = head.lastIndexOf("/") > 0 ? head.lastIndexOf("/") + 1 : head.length;
  const tail = startOfTail(name, room - displayWidth(name.slice(0, to)));
  const slash = name.slice(0, -1).indexOf("/", tail);
  return [
    { from: 0, to },
    { from: slash < 0 ? tail : slash, to: name.length },
  ];
}

function cutAround(name: string, difference: number, cells: number, ellipsis: string): Stretch[] {
  const head = takeCells(name.slice(0, Math.max(0, difference - LEAD_IN)), Math.floor(cells * HEAD_SHARE));
  const room = cells - displayWidth(head) - ellipsis.length;
  const tail = startOfTail(name, room);
  const from = Math.min(tail, startOfTail(name.slice(0, difference), LEAD_IN));
  const to = from === tail ? name.length : from + takeCells(name.slice(from), room - ellipsis.length).length;
  return from <= head.length
    ? [{ from: 0, to: takeCells(name, cells - ellipsis.length).length }]
    : [
        { from: 0, to: head.length },
        { from, to },
      ];
}

export function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function usualCut(name: string, kind: Suggestion["kind"], cells: number, ellipsis: string): Stretch[] {
  const isValue = kind === "file" || kind === "folder" || kind === "branch" || kind === "argument";
  if (isValue) return cutMiddle(name, cells, ellipsis);
  return [{ from: 0, to: takeCells(name, cells - ellipsis.length).trimEnd().length }];
}

/** What shows of each of these names, which are in sight together and have been made visible. */
export function cutNames(
  rows: { name: string; kind: Suggestion["kind"] }[],
  cells: number,
  ellipsis: string,
): Stretch[][] {
  const cuts = rows.map(({ name, kind }) => {
    const fits = displayWidth(name) <= cells;
    const stretches = fits ? [{ from: 0, to: name.length }] : usualCut(name, kind, cells, ellipsis);
    return { name, fits, stretches, shown: stretches.map(({ from, to }) => name.slice(from, to)).join("\n") };
  });
  return cuts.map(({ name, fits, stretches, shown }) => {
    const twins = fits ? [] : cuts.filter((other) => other.shown === shown && other.name !== name);
    if (twins.length === 0) return stretches;
    return cutAround(name, Math.max(...twins.map((twin) => sharedLength(name, twin.name))), cells, ellipsis);
  });
}
