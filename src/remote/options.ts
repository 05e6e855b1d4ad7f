// Reads the command line of ssh, docker or kubectl. Whatever is not understood is left to that program.
import { type ParseArgsConfig, parseArgs } from "node:util";

export interface Option {
  /** The long name, or the letter where there is no other. */
  name: string;
  value: string | undefined;
  /** The option and its value, as separate words. */
  words: string[];
}

export type Token = Option | { operand: string };

/** Each entry is `name`, `x` or `name/x`. */
export interface Grammar {
  flags: string;
  withValue: string;
}

function entries(list: string, type: "boolean" | "string"): [string, object][] {
  return list
    .trim()
    .split(/\s+/)
    .map((entry) => {
      const [name = "", short] = entry.split("/");
      return [name, short ? { type, short } : { type }];
    });
}

/** Undefined if an option is unknown or lacks its value. */
export function readTokens(args: string[], { flags, withValue }: Grammar): Token[] | undefined {
  const options = Object.fromEntries([...entries(flags, "boolean"), ...entries(withValue, "string")]);
  const config = { args, options, tokens: true, allowPositionals: true } as ParseArgsConfig;
  try {
    return parseArgs(config).tokens?.flatMap((token): Token[] => {
      if (token.kind === "positional") return [{ operand: token.value }];
      if (token.kind !== "option") return [];
      const { name, rawName, value } = token;
      return [{ name, value, words: value === undefined ? [rawName] : [rawName, value] }];
    });
  } catch {
    return undefined;
  }
}

export const optionsAmong = (tokens: Token[]): Option[] => tokens.filter((token) => "name" in token);

export const operandsAmong = (tokens: Token[]): string[] =>
  tokens.flatMap((token) => ("operand" in token ? token.operand : []));

export const hasOption = (options: Option[], ...names: string[]): boolean =>
  options.some(({ name }) => names.includes(name));

export const optionValue = (options: Option[], wanted: string): string | undefined =>
  options.findLast(({ name }) => name === wanted)?.value;

export const wordsWithout = (options: Option[], ...names: string[]): string[] =>
  options.flatMap(({ name, words }) => (names.includes(name) ? [] : words));
