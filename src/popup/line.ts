import type { ShellLine } from "../parser/marks.ts";
import type { Line } from "../suggest/types.ts";

export function sameLine(a: ShellLine | undefined, b: ShellLine | undefined): boolean {
  return a?.before === b?.before && a?.after === b?.after && a?.earlier === b?.earlier;
}

/** The line as the engine takes it, with the finished lines of a multi-line command in front. */
export const wholeLine = ({ earlier, before, after }: ShellLine): Line => ({
  before: earlier + before,
  after,
});

export const isBlank = ({ before }: ShellLine): boolean => before.trim() === "";

/** There is nothing after the cursor either, nor on an earlier line. */
export const isEmpty = ({ earlier, before, after }: ShellLine): boolean =>
  (earlier + before + after).trim() === "";
