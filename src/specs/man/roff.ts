import { Strings } from "./escapes.ts";

/** One line of a page, as plain text: a macro with its arguments, or running text. */
export type RoffLine = { macro: string; args: string[] } | { macro?: undefined; text: string };

// Real macros nest two or three deep and add a few lines each; these bounds end one that calls itself.
const MAX_MACRO_DEPTH = 5;
const MAX_EXPANDED_CHARACTERS = 2_000_000;
// Generated pages put a paragraph on one line. Only its start is ever shown.
const MAX_LINE_LENGTH = 2000;

/** Pages redefine these for typesetting only, and their usual meaning is the one that matters. */
const STANDARD = /^(?:SH|SS|TP|TQ|IP|HP|[PL]?P|RS|RE|[BIR]{1,2}|EX|EE|S[hp]|Ip|V[be]|IX|(?:UN)?INDENT)$/;

function splitArguments(text: string): string[] {
  const words = text.matchAll(/"((?:[^"]|"")*)"?|((?:\\.|[^ \t])+)/g);
  return Array.from(words, ([, quoted, bare]) => bare ?? quoted?.replaceAll('""', '"') ?? "");
}

function withoutComment(line: string): string {
  for (let at = line.indexOf("\\"); at >= 0; at = line.indexOf("\\", at + 2)) {
    if (line[at + 1] === '"' || line[at + 1] === "#") return line.slice(0, at);
  }
  return line;
}

/** Splits the text after `.if` into its verdict on a terminal and its body. Arithmetic counts as false. */
function decide(text: string, strings: Strings): [boolean, string] {
  const [, not, rest = ""] = /^(!?)(.*)$/s.exec(text) ?? [];
  const compared = /^(['"])(.*?)\1(.*?)\1\s*(.*)$/s.exec(rest);
  if (compared) {
    const equal = strings.plain(compared[2] ?? "") === strings.plain(compared[3] ?? "");
    return [equal !== Boolean(not), compared[4] ?? ""];
  }
  const [, condition = "", body = ""] = /^([dr] \S+|(?:(?!\\\{)\S)*)\s*(.*)$/s.exec(rest) ?? [];
  return [/^(?:n|1|\\n\(\.g|\\n\[\.g\])$/.test(condition) !== Boolean(not), body];
}

const braceBalance = (line: string): number => line.split("\\{").length - line.split("\\}").length;

/** Runs the part of roff that decides what a page says: comments, strings, conditions and macros. */
class Interpreter {
  private readonly strings = new Strings();
  private readonly macros = new Map<string, string[]>();
  private readonly pendingElse: boolean[] = [];
  private definition: { body: string[]; end: string } | undefined;
  private skippedBraces = 0;
  private budget = MAX_EXPANDED_CHARACTERS;
  private readonly emit: (line: RoffLine) => void;

  constructor(emit: (line: RoffLine) => void) {
    this.emit = emit;
  }

  read(source: string, depth = 0): void {
    const line = withoutComment(source.slice(0, MAX_LINE_LENGTH));
    if (this.definition) {
      if (line.replace(/\s/g, "") === this.definition.end) this.definition = undefined;
      else this.definition.body.push(line.replaceAll("\\\\", "\\"));
    } else if (this.skippedBraces > 0) {
      this.skippedBraces += braceBalance(line);
    } else if (line.startsWith(".") || line.startsWith("'")) {
      const [, name = "", rest = ""] = /^.\s*([^\s\\]*)\s*(.*)$/s.exec(line) ?? [];
      if (name) this.request(name, rest, depth);
    } else if (line !== "" || source === "") {
      this.emit({ text: this.strings.plain(line) + (line.endsWith("\\c") ? JOIN_MARK : "") });
    }
  }

  private request(name: string, rest: string, depth: number): void {
    if (name === "if" || name === "ie" || name === "el") {
      const [holds, body] =
        name === "el" ? [this.pendingElse.pop() ?? false, rest] : decide(rest, this.strings);
      if (name === "ie") this.pendingElse.push(!holds);
      const inner = body.replace(/^\\\{\s*/, "");
      if (!holds) this.skippedBraces = Math.max(0, braceBalance(body));
      else if (inner && depth < MAX_MACRO_DEPTH) this.read(inner, depth + 1);
    } else if (/^(?:de|de1|am|ig)$/.test(name)) {
      const [first = "", second] = splitArguments(rest);
      this.definition = { body: [], end: `.${(name === "ig" ? first : second) || "."}` };
      if (name.startsWith("de") && !STANDARD.test(first)) this.macros.set(first, this.definition.body);
    } else if (name === "ds") {
      const [, key = "", value = ""] = /^(\S+)\s*"?(.*)$/s.exec(rest) ?? [];
      this.strings.define(key, value);
    } else if (this.macros.has(name)) {
      this.expand(this.macros.get(name) ?? [], splitArguments(rest), depth);
    } else {
      // A macro's arguments are read twice, so `\\-` is a dash there.
      const args = splitArguments(rest.replaceAll("\\\\", "\\")).map((argument) =>
        this.strings.plain(argument),
      );
      if (rest.endsWith("\\c")) args.push(`${args.pop() ?? ""}${JOIN_MARK}`);
      this.emit({ macro: name, args });
    }
  }

  private expand(body: string[], args: string[], depth: number): void {
    if (depth >= MAX_MACRO_DEPTH) return;
    const all = args.join(" ");
    for (const template of body) {
      if (this.budget < 0) return;
      const line = template.replace(/\\\$([1-9*@])/g, (_, which) =>
        /\d/.test(which) ? (args[Number(which) - 1] ?? "") : all,
      );
      // An empty line costs time too.
      this.budget -= line.length + 20;
      this.read(line, depth + 1);
    }
  }
}

/** Ends a piece of text that the next one continues with no space between. */
export const JOIN_MARK = "\ue001";

export function readRoff(source: string, emit: (line: RoffLine) => void): void {
  const interpreter = new Interpreter(emit);
  const joined = source
    .replace(/\r\n?/g, "\n")
    .replace(/\x1b\[[\d;]*m/g, "")
    .replace(/\\[\\\n]/g, (pair) => (pair === "\\\n" ? "" : pair));
  for (const line of joined.split("\n")) interpreter.read(line);
}
