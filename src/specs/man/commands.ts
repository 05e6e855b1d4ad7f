import { ITALIC_MARK, summarize } from "../help/signature.ts";
import { splitUsage } from "../help/usage.ts";
import type { Block } from "./layout.ts";
import { readOptions } from "./options.ts";
import { synopsisOf } from "./synopsis.ts";

const COMMAND_SECTIONS = /\b(?:SUB-?)?COMMANDS\b|\bVERBS\b|\bACTIONS\b|^COMMAND$/i;
/** Commands that are typed into the running program, or written in its files. */
const INNER_COMMANDS = /INTERACTIVE|BUILT-?IN|KEY|EDIT|SCRIPT|EXAMPLE|FILE|SHELL/i;
const COMMAND_SLOT = /^[[<{]*(?:sub-?)?(?:command|cmd|verb|action)\b/i;
/** A longer word would be cut when it is copied, and is no name that anyone types. */
const NAME = /^(?=.{2,80}$)[a-z][a-z0-9]+(?:[_-][a-z0-9]+)*$/;

// openssl, with the longest list known, has about 180.
const MAX_COMMANDS = 500;
// A synopsis of a few forms, and more than the head of any entry.
const MAX_SYNOPSIS_LENGTH = 4000;
const MAX_HEAD_LENGTH = 300;

const plain = (text: string): string => text.replaceAll(ITALIC_MARK, "");

interface CommandSlots {
  /** It has a placeholder such as `COMMAND`. */
  hasSlot: boolean;
  /** The words of a group such as `{install pkg | update}`. */
  choices: Set<string>;
  /** The words that come straight after the program. */
  leading: Set<string>;
}

function commandSlots(blocks: Block[], program: string): CommandSlots {
  const text = synopsisOf(blocks)
    .map((line) => line.text)
    .join(" ");
  const parts = splitUsage(text.slice(0, MAX_SYNOPSIS_LENGTH));
  // After an option it would be that option's value, and after a word that word's own subcommand.
  const free = parts.filter((_, at) => parts[at - 1] === program || !/^-?\w/.test(parts[at - 1] ?? ""));
  const groups = free
    .filter((part) => /\|\s*[a-z]/.test(part) && !/^\[\s*-/.test(part))
    .filter((part, nth) => nth === 0 || parts[parts.indexOf(part) - 1] === program);
  return {
    hasSlot: free.some((part) => COMMAND_SLOT.test(plain(part))),
    choices: new Set(groups.join(" ").match(/(?<=^|[\s{[|])[a-z][\w-]*/g)),
    leading: new Set(parts.filter((_, at) => parts[at - 1] === program)),
  };
}

/** The names in a head such as `status [UNIT...]`, `tool add, rm FILE` or `tool-log(1)`. */
function namesIn({ text }: Block, program: string): string[] {
  const head = text.slice(0, MAX_HEAD_LENGTH).trim();
  const prefix = `${program}${/^\S+\(\d\w*\)$/.test(head) ? "-" : " "}`;
  const own = plain(head).startsWith(prefix)
    ? plain(head).slice(prefix.length)
    : head.replace(/^\ue000(?=\S+$)/, "");
  const [names = "", ...rest] = splitUsage(own.replace(/\(\d\w*\)/, "").replace(/ ?[,|] ?(?=[a-z])/g, ","));
  // More plain words make it a sentence.
  const isHead =
    rest.slice(0, 3).filter((word) => /^[a-z]/.test(word)).length < 2 && !/^[A-Z][a-z]/.test(rest[0] ?? "");
  return isHead ? names.split(",").filter((name) => NAME.test(name) && !name.startsWith(program)) : [];
}

/** The blocks that belong to the one at `index`: those indented further, or all up to the next heading. */
function blocksUnder(blocks: Block[], index: number): Block[] {
  const head = blocks[index] as Block;
  const belongs = ({ kind, indent }: Block): boolean =>
    head.kind === "subsection" ? !kind.endsWith("section") : indent > head.indent;
  let end = index + 1;
  while (blocks[end] && belongs(blocks[end] as Block)) end++;
  return blocks.slice(index + 1, end);
}

/** The subcommands that a page lists for `program`, each with its own options, and the rest of the page. */
export function readCommands(
  blocks: Block[],
  program: string,
): { subcommands: Fig.Subcommand[]; rest: Block[] } {
  const { hasSlot, choices, leading } = commandSlots(blocks, program);
  const commands = new Map<string, Fig.Subcommand>();
  const taken = new Set<Block>();
  let [section, subsection] = ["", ""];
  for (let index = 0; index < blocks.length && commands.size < MAX_COMMANDS; index++) {
    const head = blocks[index] as Block;
    if (head.kind === "section") [section, subsection] = [head.text, ""];
    if (head.kind === "subsection") subsection = head.text;
    // A sentence may introduce the list that is indented under it.
    if (head.kind === "section" || head.kind === "literal" || /\w[.:]$/.test(head.text)) continue;

    const listsCommands = [section, subsection].some(
      (title) => COMMAND_SECTIONS.test(title) && !INNER_COMMANDS.test(title),
    );
    const isCommand = (name: string): boolean =>
      choices.has(name) || (listsCommands && (hasSlot || leading.has(name)));
    const names = namesIn(head, program).filter((name) => isCommand(name) && !commands.has(name));
    if (head.kind === "subsection" && names.length === 0) continue;
    const below = blocksUnder(blocks, index);
    index += below.length;
    if (below.length === 0 || names.length === 0) continue;
    // An alias or a usage line may come before the description.
    const description = summarize(below.find(({ text }) => !/^\s*[([]/.test(text))?.text ?? "");
    const options = readOptions(below);
    for (const block of below) taken.add(block);
    for (const name of names) commands.set(name, { name: summarize(name), description, options });
  }
  // One alone is more likely a chance word.
  if (commands.size < 2) return { subcommands: [], rest: blocks };
  return { subcommands: [...commands.values()], rest: blocks.filter((block) => !taken.has(block)) };
}
