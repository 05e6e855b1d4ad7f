// make's variables and its functions on text, as far as they can be known without running anything.
import { basename, dirname, resolve } from "node:path";

/** Stands for text that only running something could give. Whatever is made from it is unknown too. */
export const UNKNOWN = "\0";
/** What all references together may expand to. Variables that double soon pass it. */
const MAX_CHARACTERS = 8 << 20;
/** Looking a variable up takes about as long as copying this many characters. */
const STEP_COST = 50;
/** Bounds variables that name each other. */
const MAX_DEPTH = 16;

export const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
const eachWord = (text: string, change: (word: string) => string): string =>
  wordsOf(text).map(change).join(" ");

/** What the `%` of a pattern stands for in a word that fits it. */
function stemOf(pattern: string, word: string): string | undefined {
  const [start = "", end] = pattern.trim().split("%");
  if (end === undefined) return word === start ? "" : undefined;
  const fits = word.startsWith(start) && word.slice(start.length).endsWith(end);
  return fits ? word.slice(start.length, word.length - end.length) : undefined;
}

const substitute = (from = "", to = "", text = ""): string =>
  eachWord(text, (word) => {
    const stem = stemOf(from, word);
    return stem === undefined ? word : to.replace("%", () => stem);
  });

const filter =
  (keeps: boolean) =>
  (patterns = "", text = ""): string =>
    wordsOf(text)
      .filter((word) => wordsOf(patterns).some((pattern) => stemOf(pattern, word) !== undefined) === keeps)
      .join(" ");

const FUNCTIONS = new Map<string, (...args: string[]) => string>([
  ["strip", (text = "") => wordsOf(text).join(" ")],
  ["sort", (text = "") => [...new Set(wordsOf(text))].sort().join(" ")],
  ["firstword", (text = "") => wordsOf(text)[0] ?? ""],
  ["lastword", (text = "") => wordsOf(text).at(-1) ?? ""],
  ["dir", (text = "") => eachWord(text, (word) => `${dirname(`${word}x`)}/`)],
  ["notdir", (text = "") => eachWord(text, (word) => basename(word))],
  ["basename", (text = "") => eachWord(text, (word) => word.replace(/\.[^./]*$/, ""))],
  ["addprefix", (prefix = "", text = "") => eachWord(text, (word) => prefix.trim() + word)],
  ["addsuffix", (suffix = "", text = "") => eachWord(text, (word) => word + suffix.trim())],
  ["subst", (from = "", to = "", text = "") => (from ? text.split(from).join(to) : text)],
  ["findstring", (part = "", text = "") => (text.includes(part) ? part : "")],
  ["if", (condition = "", then = "", otherwise = "") => (condition.trim() ? then : otherwise)],
  ["patsubst", substitute],
  ["filter", filter(true)],
  ["filter-out", filter(false)],
]);

/** The offset of the first of these characters that lies in no brackets, or -1. */
export function findOutside(text: string, wanted: string, from = 0): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    const char = text[at] as string;
    if (depth === 0 && wanted.includes(char)) return at;
    if ("({".includes(char)) depth++;
    else if (")}".includes(char) && depth > 0) depth--;
  }
  return -1;
}

/** No function that is known here has more than three arguments. */
export function splitArguments(text: string, limit = 3): string[] {
  const at = limit > 1 ? findOutside(text, ",") : -1;
  return at < 0 ? [text] : [text.slice(0, at), ...splitArguments(text.slice(at + 1), limit - 1)];
}

export class Variables extends Map<string, string> {
  /** The one command whose output is known: most Makefiles ask `uname`, and choose their variables by it. */
  system: string | undefined;
  private budget = MAX_CHARACTERS;

  /** The text with its references replaced. With `keepsPatterns`, `$(wildcard P)` gives P, for `include` to expand. */
  expand(text: string, keepsPatterns = false, depth = 0): string {
    let result = "";
    let at = 0;
    for (let start = text.indexOf("$"); start >= 0; start = text.indexOf("$", at)) {
      const isLong = /[({]/.test(text[start + 1] ?? "");
      const end = isLong ? findOutside(text, ")}", start + 2) : start + 1;
      if (end < 0 || depth > MAX_DEPTH || this.budget < 0) return UNKNOWN;
      const name = isLong ? text.slice(start + 2, end) : text.charAt(end);
      // `$@`, `$1` and `$$` have a value only later.
      const value =
        /^[A-Za-z_.$]./.test(name) || /^[A-Za-z]$/.test(name)
          ? this.reference(name, keepsPatterns, depth + 1)
          : UNKNOWN;
      this.budget -= name.length + value.length + STEP_COST;
      result += text.slice(at, start) + value;
      at = end + 1;
    }
    return result + text.slice(at);
  }

  private reference(inner: string, keepsPatterns: boolean, depth: number): string {
    const expand = (text: string): string => this.expand(text, keepsPatterns, depth);
    const [, name, rest = ""] = /^([a-z-]+)\s+(.*)/.exec(inner) ?? [];
    if (!name) {
      const [, variable = "", from, to] = /^([^:]*)(?::([^=]*)=(.*))?/.exec(expand(inner)) ?? [];
      const value = variable.includes(UNKNOWN) ? UNKNOWN : expand(this.get(variable) ?? "");
      if (from === undefined) return value;
      return from.includes("%") ? substitute(from, to, value) : substitute(`%${from}`, `%${to}`, value);
    }
    if (name === "shell" && /^(sh -c ')?uname( -s)?( 2>.*)?\s*$/.test(rest)) return this.system ?? UNKNOWN;
    const args = splitArguments(rest).map(expand);
    // A function's work grows with its longest argument times the others.
    const [longest = 0, next = 0] = args.map(({ length }) => length).sort((a, b) => b - a);
    if (longest * next > MAX_CHARACTERS) return UNKNOWN;
    if (name === "wildcard" && keepsPatterns) return args.join();
    // These work word by word, so an unknown word spoils only itself.
    const known = /^(patsubst|add\w+|sort|strip)$/.test(name) ? args.slice(0, -1) : args;
    if (known.join().includes(UNKNOWN)) return UNKNOWN;
    if (name === "abspath" || name === "realpath")
      return eachWord(args.join(), (word) => resolve(this.get("CURDIR") ?? "", word));
    return FUNCTIONS.get(name)?.(...args) ?? UNKNOWN;
  }
}
