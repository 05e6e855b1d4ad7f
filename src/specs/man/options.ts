import { memoize } from "../../base/collections.ts";
import { ITALIC_MARK, OptionList, parseSignature, type Signature } from "../help/signature.ts";
import type { Block } from "./layout.ts";

/** Sections whose dashed words are not options of the command itself. */
const OTHER_SECTIONS =
  /^(?:NAME|SYNOPSIS|SEE ALSO|BUGS|HISTORY|AUTHORS?|STANDARDS|FILES|DIAGNOSTICS|CAVEATS)$|EXAMPLE|ENVIRONMENT|EXIT|RETURN|BUILTIN|CONDITIONAL|COMPATIBILITY|CHANGES|DEPRECATED|OBSOLETE/i;
const OPTION_SECTIONS = /OPTION|FLAG|SWITCH|ARGUMENT|PARAMETER/i;
/** A row of figures from a table of measurements, or more of a synopsis. */
const NOT_PROSE = /^\s*(?:\d[\d\s.,%kKM]*$|\[-|-[\w.-]+\|)/;

// gcc, the largest page known, has about 3,000.
const MAX_OPTIONS = 5000;
// Heads that share one description, one to a line. gcc stacks up to a hundred.
const MAX_STACKED_HEADS = 150;

/** Remembered, as each of a stack of heads looks at all those below it. */
const signatureOf = memoize(({ kind, text, bullet }: Block): Signature | undefined => {
  const head = text
    .trim()
    .replace(/^[•*]\s*/, "")
    // Sphinx sets two hyphens as a dash.
    .replace(/(?<=^|, )–(?=[a-z])/g, "--")
    .replace(kind === "tag" ? /^["'`[](-[^"'`\]]*)["'`\]]/ : /^["'`](-[^"'`]*)["'`]/, "$1")
    .replace(/\ue000(?=[\s,]|$)/g, "");
  if (!/^\ue000?-/.test(head)) return undefined;
  return parseSignature(
    kind === "tag" ? head.replace(/(?<=\S) {2,3}(?=[\ue000<[])/g, " ") : head,
    // ronn makes each head a bullet that ends with a colon.
    kind === "tag" || (bullet && head.endsWith(":")),
  );
});

const isAboutOtherThings = (section: string): boolean =>
  OTHER_SECTIONS.test(section) && !OPTION_SECTIONS.test(section);
const isHeading = ({ kind }: Block): boolean => kind === "section" || kind === "subsection";
const isBare = ({ rest }: Signature): boolean => /^[\s:,.]*(?:\([^)]*\))?$/.test(rest);

/** The block that describes the head at `index`, which may be the first of several heads. */
function bodyAfter(blocks: Block[], index: number): Block | undefined {
  const head = blocks[index];
  for (let at = index + 1; at < index + MAX_STACKED_HEADS; at++) {
    const block = blocks[at];
    if (!block || !head || isHeading(block)) return undefined;
    if (block.indent > head.indent || (block.kind !== "tag" && !signatureOf(block))) return block;
  }
  return undefined;
}

/** The description, if this block is an entry in a list of options and not a sentence that starts with one. */
function describe(
  blocks: Block[],
  index: number,
  signature: Signature,
  listsOptions: boolean,
): string | undefined {
  const block = blocks[index] as Block;
  const body = bodyAfter(blocks, index);
  const indented = body !== undefined && (body.indent > block.indent || /^\s/.test(body.text));
  const inline = signature.rest.replaceAll(ITALIC_MARK, "");
  if (block.kind === "subsection") return body?.text ?? "";
  if (block.kind === "tag") {
    const below = indented ? body.text : "";
    // help2man leaves the start of a description in the tag when the two stood close.
    const spills = /^\s+[a-z]+ \w+ \w+/i.test(inline) && !/^[A-Z]/.test(below);
    return spills || !below ? `${inline} ${below}` : below;
  }
  if (isBare(signature)) {
    if (indented && (listsOptions || block.kind === "text")) return body.text;
    const announced = listsOptions || (block.bullet && inline.trim() === ":");
    return announced && block.kind === "text" && body?.kind === "text" ? body.text : undefined;
  }
  // A table outside the options is as likely to explain notation.
  if (inline.startsWith("\t") && !listsOptions && /^\[|\|/.test(block.text)) return undefined;
  if (/^(?:\s\s|\t| ?: | (?:--?|—) )/.test(inline))
    return block.kind === "text" || listsOptions ? inline : undefined;
  if (block.kind !== "text") return undefined;
  if (indented && inline.length < 60 && !/[.:]$/.test(inline)) return body.text;
  const looksListed = block.bullet || signature.argument || /^\s*-\w, --/.test(block.text);
  const isEntry = /^ [A-Z][a-z]/.test(inline) || (/^ [a-z]/.test(inline) && looksListed);
  return listsOptions && block.indent <= 1 && isEntry ? inline : undefined;
}

/**
 * Words that share a head may be aliases or only relatives, as `--static, --transient` are. Taken for aliases,
 * one would hide the other, so each stands alone. The letters go with the first.
 */
function separateWords(signature: Signature): Signature[] {
  const others = signature.names.filter((name) => name.length > 2).slice(1);
  const argumentOf = (name: string): Signature["argument"] =>
    /^--?no-/.test(name) ? undefined : signature.argument;
  return [
    { ...signature, names: signature.names.filter((name) => !others.includes(name)) },
    ...others.map((name) => ({ ...signature, names: [name], argument: argumentOf(name) })),
  ];
}

/** The options that a page, or a part of one, lists for its command. */
export function readOptions(blocks: Block[]): Fig.Option[] {
  const list = new OptionList();
  let section = "";
  let subsection = "";
  /** The outermost entry that is still open. What is listed under it belongs to it, not to the command. */
  let owner: Block | undefined;

  for (const [index, block] of blocks.entries()) {
    if (list.options.length >= MAX_OPTIONS) break;
    if (block.kind === "section") [section, subsection] = [block.text.trim(), ""];
    if (block.kind === "subsection") subsection = block.text;
    if (isHeading(block) || (owner && block.indent <= owner.indent)) owner = undefined;
    const listsOptions = OPTION_SECTIONS.test(section) || OPTION_SECTIONS.test(subsection);
    if (
      block.kind === "section" ||
      isAboutOtherThings(section) ||
      (!listsOptions && /BUILTIN|EXAMPLE/i.test(subsection))
    )
      continue;

    const signature = signatureOf(block);
    if (!signature) {
      if (block.kind === "tag" && !listsOptions && /^\ue000?[a-z]/.test(block.text)) owner ??= block;
      continue;
    }
    if (owner && !(block.kind === "tag" && listsOptions)) continue;
    const description = describe(blocks, index, signature, listsOptions);
    if (description === undefined || NOT_PROSE.test(description)) continue;
    for (const part of separateWords(signature)) list.add(part, description);
    if (block.kind !== "subsection") owner ??= block;
  }
  return list.options;
}
