// make's variables and its functions on text, as far as they can be known without running anything.
import { basename, dirname, resolve } from "node:path";

/** Stands for text that only running something could give. Whatever is made from it is unknown too. */
export const UNKNOWN = "\0";
/** Steps for one line, and the length of a value. Variables that name each other twice soon pass both. */
const MAX_STEPS = 500;
const MAX_LENGTH = 1 << 16;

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

export function splitArguments(text: string): string[] {
  const at = findOutside(text, ",");
  return at < 0 ? [text] : [text.slice(0, at), ...splitArguments(text.slice(at + 1))];
}

/** The text with its references replaced. With `keepsPatterns`, `$(wildcard P)` gives P, for `include` to expand. */
export function expand(line: string, variables: Map<string, string>, keepsPatterns = false): string {
  let steps = 0;
  const reference = (inner: string): string => {
    if (++steps > MAX_STEPS) return UNKNOWN;
    const [, name, rest = ""] = /^([a-z-]+)\s+(.*)/.exec(inner) ?? [];
    if (name) {
      const args = splitArguments(rest).map(text);
      if (args.join().includes(UNKNOWN)) return UNKNOWN;
      if (name === "wildcard" && keepsPatterns) return args.join();
      if (name === "abspath" || name === "realpath")
        return eachWord(args.join(), (word) => resolve(variables.get("CURDIR") ?? "", word));
      return FUNCTIONS.get(name)?.(...args) ?? UNKNOWN;
    }
    const [, variable = "", from, to] = /^(.*?)(?::(.*?)=(.*))?$/.exec(text(inner)) ?? [];
    const value = variable.includes(UNKNOWN) ? UNKNOWN : text(variables.get(variable) ?? "");
    if (from === undefined) return value;
    return from.includes("%") ? substitute(from, to, value) : substitute(`%${from}`, `%${to}`, value);
  };
  const text = (source: string): string => {
    let result = "";
    let at = 0;
    for (let start = source.indexOf("$"); start >= 0; start = source.indexOf("$", at)) {
      const isLong = /[({]/.test(source[start + 1] ?? "");
      const end = isLong ? findOutside(source, ")}", start + 2) : start + 1;
      if (end < 0 || result.length > MAX_LENGTH) return UNKNOWN;
      result += source.slice(at, start) + (isLong ? reference(source.slice(start + 2, end)) : UNKNOWN);
      at = end + 1;
    }
    return result.length > MAX_LENGTH ? UNKNOWN : result + source.slice(at);
  };
  return text(line);
}
