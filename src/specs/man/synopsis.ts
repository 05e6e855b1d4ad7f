// What a page shows only in its SYNOPSIS. It has no descriptions, so it fills in after the page's lists.
import { ITALIC_MARK } from "../help/signature.ts";
import { splitUsage } from "../help/usage.ts";
import type { Block } from "./layout.ts";

// A synopsis of many forms, such as ip's.
const MAX_SYNOPSIS_LENGTH = 8000;
/** Set upright, these still stand for a value. */
const PLACEHOLDER =
  /^(?:file|path|dir|name|source|target|host|pattern|command|option|arg|input|output|string|device)\w*$/;

export function synopsisOf(blocks: Block[]): Block[] {
  const start = blocks.findIndex(({ kind, text }) => kind === "section" && /^\s*SYNOPSIS/i.test(text));
  const end = blocks.findIndex(({ kind }, index) => kind === "section" && index > start);
  return start < 0 ? [] : blocks.slice(start + 1, end < 0 ? undefined : end);
}

/** The text after the program's name, in each form that starts with it. A page may describe other programs too. */
function formsOf(blocks: Block[], program: string): string[] {
  const forms: string[] = [];
  let length = 0;
  let isOwn = false;
  for (const { text } of synopsisOf(blocks)) {
    length += text.length;
    if (length > MAX_SYNOPSIS_LENGTH) break;
    const line = `${text
      .replace(/\s+/g, " ")
      .trim()
      .replace(/^\ue000/, "")} `;
    // Some pages put a sentence here.
    if (/^\w/.test(line))
      isOwn = line.startsWith(`${program} `) && !/[a-z]{2}(?:\. |, [a-z]+ [a-z])/.test(line);
    if (isOwn && /^\w/.test(line)) forms.push(...` ${line}`.split(` ${program} `).slice(1));
    else if (isOwn) forms[forms.length - 1] += ` ${line}`;
  }
  return forms;
}

/** The word that a form starts with after its options, if it is to be typed as it stands. */
function leadingWord(form: string): string[] {
  const word = splitUsage(form).find((part) => !part.startsWith("[")) ?? "";
  return /^[a-z][a-z\d-]+$/.test(word) && !PLACEHOLDER.test(word) ? [word] : [];
}

/** The subcommands and options that the forms name. */
export function readSynopsis(
  blocks: Block[],
  program: string,
): { subcommands: string[]; options: Fig.Option[] } {
  const forms = formsOf(blocks, program);
  const words = new Set(forms.flatMap(leadingWord));
  // Where no placeholder is in italics or capitals, an upright word may be one. So may a single word.
  const marksPlaceholders = forms.some((form) => form.includes(ITALIC_MARK) || /\b[A-Z]{3}|<\w/.test(form));
  const text = forms.filter((form) => leadingWord(form).length === 0).join(" ");
  // `-abc` may be three flags or one word, so only `-a` and `--word` count.
  const found = text.matchAll(
    /(?<=^|[\s[{|(])(-[A-Za-z]|--[a-z][a-z\d-]*[a-z\d])(?=[\s\]}|)=]|$)([ =][\ue000<A-Z])?/g,
  );
  const options = new Map<string, Fig.Option>();
  for (const [, name = "", value] of found) {
    // A copy: V8 keeps a whole page alive for as long as any slice of it is.
    if (!options.has(name))
      options.set(name, { name: [[...name].join("")], ...(value && { args: { isOptional: true } }) });
  }
  return {
    subcommands: words.size > 1 && marksPlaceholders ? [...words].map((word) => [...word].join("")) : [],
    options: [...options.values()],
  };
}
