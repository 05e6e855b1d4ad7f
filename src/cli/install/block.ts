// The lines in an rc file. Text here is Latin-1, one character for each byte, so that any encoding survives.
import { INSTALLERS } from "../../shells/installers.ts";
import type { ShellName } from "../../shells/name.ts";

const VERSION = 1;
const BEGIN = `# >>> ghostline v${VERSION} >>> Keep this first. 'ghostline uninstall' removes it.`;
const END = "# <<< ghostline <<<";
const MARKER = /^[ \t]*#+ *(>>>|<<<) *ghostline\b/;
/** Lines that editors and the kernel read only at the very top. */
const MUST_STAY_FIRST = /^(#!|#.*-\*-.*-\*-).*\r?\n/;

const asBytes = (text: string): string => Buffer.from(text).toString("latin1");

/** The stub is named relative to HOME where it can be, so that the block holds in dotfiles shared between machines. */
export function blockLines(shell: ShellName, stub: string, home: string): string[] {
  const { blockCode, quotePath } = INSTALLERS[shell];
  const base = home.replace(/\/+$/, "");
  const inHome = stub.startsWith(`${base}/`);
  return [BEGIN, blockCode(quotePath(inHome ? stub.slice(base.length) : stub, inHome)), END];
}

export type Blocks =
  /** `starts` are indexes of lines; there are none in a file without a block. */
  | { kind: "intact"; starts: number[] }
  /** `line` counts from 1. */
  | { kind: "damaged"; line: number; reason: string };

const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
const bare = (line = ""): string => line.replace(/\r?\n$/, "");

/** The quoted path of the stub, if the line is the block's code for a stub in any folder. */
function stubIn(shell: ShellName, line: string): string | undefined {
  const { blockCode, formerBlockCode = blockCode, stub } = INSTALLERS[shell];
  for (const code of [blockCode, formerBlockCode]) {
    const [start = "", ...rest] = code("\0").split("\0");
    const length = (line.length - code("").length) / rest.length;
    const quoted = line.slice(start.length, start.length + length);
    if (quoted.includes(`/${stub.name}`) && line === code(quoted)) return quoted;
  }
  return undefined;
}

export function findBlocks(shell: ShellName, text: string): Blocks {
  const lines = splitLines(text).map(bare);
  const starts: number[] = [];
  for (let index = 0; index < lines.length; index++) {
    const [line = "", code = "", end] = lines.slice(index, index + 3);
    if (line === BEGIN && stubIn(shell, code) && end === END) {
      starts.push(index);
      index += 2;
    } else if (MARKER.test(line) || stubIn(shell, line)) {
      const newer = Number(/ghostline v(\d+)/.exec(line)?.[1]) > VERSION;
      return {
        kind: "damaged",
        line: index + 1,
        reason: newer ? "is from a newer ghostline" : "has been edited",
      };
    }
  }
  return { kind: "intact", starts };
}

/** A block that is there already stays where the person has put it. */
export function withBlock(shell: ShellName, text: string, starts: number[], block: string[]): string {
  const lines = splitLines(text);
  if (starts.length > 0) {
    for (const start of starts) {
      const old = lines[start + 1] ?? "";
      const code = asBytes(block[1] ?? "");
      if (stubIn(shell, bare(old)) !== stubIn(shell, code))
        lines[start + 1] = code + old.slice(bare(old).length);
    }
    return lines.join("");
  }
  const lineEnd = lines[0]?.endsWith("\r\n") ? "\r\n" : "\n";
  const first = MUST_STAY_FIRST.exec(text)?.[0] ?? "";
  return first + asBytes(block.join(lineEnd)) + lineEnd + text.slice(first.length);
}

export function withoutBlocks(text: string, starts: number[]): string {
  const inBlock = (index: number): boolean => starts.some((start) => index >= start && index < start + 3);
  return splitLines(text)
    .filter((_, index) => !inBlock(index))
    .join("");
}

/** Whether any command runs before the first block, and so runs twice. */
export function hasCodeAbove(text: string, [start]: number[]): boolean {
  return splitLines(text)
    .slice(0, start ?? 0)
    .some((line) => !/^\s*(#|$)/.test(line));
}
