// Finds the popup's usual keys that the person has given another job in the shell, such as Page Down for a history
// search. The hooks list bindings as lines of `KEY COMMAND`, each in its shell's own spelling.
import { KeyDecoder } from "../parser/key-decoder.ts";

/** What the shells call an unbound key. */
const UNBOUND = /self-insert|undefined-key|^null$/;
const MOVES_RIGHT = /forward-(?!search)|end-of-(line|buffer)|autosuggest|hint|right|eol|lineend/i;
const COMPLETES = /complet|menu|\btab\b/i;

/** For each key, the commands that do the job that the popup takes over. Frameworks bind many variants of these. */
const SAME_JOB: Record<string, RegExp> = {
  tab: COMPLETES,
  "shift+tab": COMPLETES,
  down: /down|next|history/i,
  pagedown: /down-line-or-history|end-of-(buffer-or-)?history|menu/i,
  "ctrl+/": /undo/i,
  ...Object.fromEntries(
    ["right", "end", "ctrl+e", "ctrl+f", "alt+right", "ctrl+right", "alt+f"].map((key) => [key, MOVES_RIGHT]),
  ),
};

/** terminfo's names in fish 3, and nushell's. */
const SYNONYMS: Record<string, string> = {
  npage: "pagedown",
  btab: "shift+tab",
  "shift+backtab": "shift+tab",
  "ctrl+_": "ctrl+/",
  "ctrl+7": "ctrl+/",
};

function keyName(spelling: string): string {
  if (!/^[\\^]/.test(spelling)) {
    const name = spelling
      .toLowerCase()
      .replace(/^none-|char_/g, "")
      .replace("control", "ctrl");
    return name.replaceAll("-", "+");
  }
  const sequence = spelling
    .replace(/\\e|\^\[|\\M-/g, "\x1b")
    .replace(/(?:\\C-|\^)\?/g, "\x7f")
    .replace(/(?:\\C-|\\c|\^)(.)/g, (_, letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f))
    .replace(/\\(.)/g, (_, letter: string) => (letter === "t" ? "\t" : letter));
  const [key, ...more] = new KeyDecoder().decode(Buffer.from(sequence));
  return key?.kind === "key" && more.length === 0 ? key.name : "";
}

/** The names of the keys that stay the shell's. */
export function reboundKeys(listing: string): string[] {
  const keys = new Set<string>();
  for (const [, spelling = "", command = ""] of listing.matchAll(/^"?([^\s#]\S*?)(?:":?)? (.+)$/gm)) {
    if (UNBOUND.test(command)) continue;
    const spelt = keyName(spelling);
    const name = SYNONYMS[spelt] ?? spelt;
    if (Object.hasOwn(SAME_JOB, name) && !SAME_JOB[name]?.test(command)) keys.add(name);
  }
  return [...keys];
}
