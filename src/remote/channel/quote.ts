import { quoteForSh } from "../../shells/quoting.ts";

export function quote(text: string): string {
  if (text.includes("\0")) throw new Error("an argument cannot hold a NUL");
  return quoteForSh(text);
}

/** A command for sh. The braces keep it from running if the link drops after some of its words. */
export const callOf = (words: readonly (string | number)[]): string =>
  `{ ${words.map((word) => quote(String(word))).join(" ")}; }\n`;
