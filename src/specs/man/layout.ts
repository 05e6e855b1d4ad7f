import { ITALIC_MARK } from "../help/signature.ts";
import { isInlineMdoc, setMdoc } from "./mdoc.ts";
import { JOIN_MARK, type RoffLine, readRoff } from "./roff.ts";

/** What `man` would start on a new line. */
export interface Block {
  /** A tag heads an indented paragraph. A literal line keeps its own spacing. */
  kind: "section" | "subsection" | "tag" | "text" | "literal";
  text: string;
  indent: number;
  /** It starts an item of a bulleted list. */
  bullet: boolean;
}

// Only the start of a paragraph is ever shown.
const MAX_BLOCK_LENGTH = 800;
// Several times what the largest pages have. Completion waits while a page is read.
const MAX_BLOCKS = 40_000;

const BULLET = /^(?:[•*o+·-]|\d+\.|)$/;

/** Lays out the man and mdoc macros far enough to tell tags from their paragraphs. */
class Layout {
  readonly blocks: Block[] = [];
  private current: Block | undefined;
  /** The kind of the next block, when a macro has announced it. */
  private expected: Block["kind"] | undefined;
  private margin = 0;
  private underTag = false;
  private bullet = false;
  private readonly outerMargins: number[] = [];
  private literal = false;
  private joinNext = false;
  private table: { separator: string; inFormat: boolean } | undefined;
  private readonly mdoc = { name: "", spaced: true, inExtendedTag: false };

  read(line: RoffLine): void {
    if (line.macro === undefined) this.readText(line.text);
    else if (!this.readMan(line.macro, line.args)) this.readMdoc(line.macro, line.args);
  }

  private readText(text: string): void {
    if (this.table) this.readRow(text, this.table);
    else if (text.trim() === "") this.current = undefined;
    else {
      if (/^\s/.test(text) && !this.joinNext) this.current = undefined;
      this.write(text);
    }
  }

  private readRow(text: string, table: { separator: string; inFormat: boolean }): void {
    if (table.inFormat) {
      table.separator = /tab ?\((.)\)/.exec(text)?.[1] ?? table.separator;
      table.inFormat = !text.trimEnd().endsWith(".");
      return;
    }
    if (!text.startsWith("T}") && !this.joinNext && text.includes(table.separator)) this.current = undefined;
    if (text === "T{") this.current = undefined;
    const cells = text.split(table.separator).map((cell) => cell.replace(/^T[{}]$/, ""));
    if (cells.join("") || cells.length > 1) this.write(cells.join("\t"));
  }

  private write(piece: string): void {
    const continues = piece.endsWith(JOIN_MARK);
    const text = piece.replaceAll(JOIN_MARK, "");
    if (!this.current) {
      const kind = this.expected ?? (this.literal ? "literal" : "text");
      const indent = this.margin + (this.underTag && kind !== "tag" ? 1 : 0);
      this.current = { kind, text, indent, bullet: this.bullet };
      this.bullet = false;
      this.blocks.push(this.current);
      this.expected = undefined;
    } else if (this.current.text.length < MAX_BLOCK_LENGTH) {
      this.current.text += this.joinNext ? text : ` ${text}`;
    }
    this.joinNext = continues;
    if (this.current.kind !== "text" && !continues && !this.mdoc.inExtendedTag) this.current = undefined;
  }

  private start(kind: Block["kind"] | undefined, underTag: boolean, text = ""): void {
    this.current = undefined;
    this.joinNext = false;
    this.expected = kind;
    this.underTag = underTag;
    if (text) this.write(text);
  }

  private startSection(kind: "section" | "subsection", words: string[]): void {
    this.margin = 0;
    this.outerMargins.length = 0;
    this.literal = false;
    this.table = undefined;
    this.mdoc.inExtendedTag = false;
    this.start(kind, false, words.join(" "));
  }

  private indent(): void {
    this.outerMargins.push(this.margin);
    this.margin++;
    this.start(undefined, false);
  }

  private outdent(): void {
    this.margin = this.outerMargins.pop() ?? 0;
    this.start(undefined, false);
  }

  private readMan(macro: string, args: string[]): boolean {
    if (macro === "SH" || macro === "SS") this.startSection(macro === "SH" ? "section" : "subsection", args);
    else if (macro === "TP" || macro === "TQ") this.start("tag", true);
    else if (macro === "IP" || macro === "Ip") {
      const tag = args[0] ?? "";
      if (BULLET.test(tag.trim())) this.start(undefined, true);
      else this.start("tag", true, tag);
      this.bullet = /^[•*o+·]$/.test(tag.trim());
    } else if (/^(?:[PL]?P|HP)$/.test(macro)) this.start(undefined, false);
    else if (macro === "RS" || macro === "INDENT") this.indent();
    else if (macro === "RE" || macro === "UNINDENT") this.outdent();
    else if (/^(?:br|sp|Sp|Pp|Lp|ti|in)$/.test(macro)) this.current = undefined;
    else if (/^(?:nf|fi|EX|EE|Vb|Ve|Bd|Ed)$/.test(macro)) {
      this.literal = /^(?:nf|EX|Vb|Bd)$/.test(macro);
      this.current = undefined;
    } else if (macro === "TS" || macro === "TE" || macro === "T&") {
      const separator = (macro === "T&" && this.table?.separator) || "\t";
      this.table = macro === "TE" ? undefined : { separator, inFormat: true };
      this.current = undefined;
    } else if (/^(?:B|I|SM|SB)$/.test(macro)) {
      if (args.length > 0) this.write((macro === "I" ? ITALIC_MARK : "") + args.join(" "));
    } else if (/^[BIR]{2}$/.test(macro)) {
      this.write(args.map((word, index) => (macro[index % 2] === "I" ? italic(word) : word)).join(""));
    } else if (macro === "MR") this.write(`${args[0]}(${args[1]})${args[2] ?? ""}`);
    else return false;
    return true;
  }

  private readMdoc(macro: string, args: string[]): void {
    const { mdoc } = this;
    if (macro === "Sh" || macro === "Ss") this.startSection(macro === "Sh" ? "section" : "subsection", args);
    else if (macro === "Bl") this.indent();
    else if (macro === "El") {
      this.outdent();
      this.underTag = this.margin > 0;
    } else if (macro === "Sm") {
      mdoc.spaced = args[0] ? args[0] === "on" : !mdoc.spaced;
      if (mdoc.spaced) this.joinNext = false;
    } else if (macro === "It") {
      mdoc.inExtendedTag = args.includes("Xo") && !args.includes("Xc");
      this.start(args.length > 0 ? "tag" : undefined, true);
      this.writeMdoc(args);
    } else if (isInlineMdoc(macro)) {
      if (macro === "Nm") mdoc.name ||= args[0] ?? "";
      this.writeMdoc([macro, ...args]);
      if (mdoc.inExtendedTag && (macro === "Xc" || args.includes("Xc"))) {
        mdoc.inExtendedTag = false;
        this.current = undefined;
      }
    }
  }

  private writeMdoc(words: string[]): void {
    const { text, joinsPrevious, joinsNext } = setMdoc(words, this.mdoc.name, this.mdoc.spaced);
    if (!text) return;
    this.joinNext ||= joinsPrevious;
    this.write(text);
    this.joinNext = joinsNext || !this.mdoc.spaced;
  }
}

const italic = (word: string): string => word.replace(/^\s*/, `$&${ITALIC_MARK}`);

export function layOut(source: string): Block[] {
  const layout = new Layout();
  readRoff(source, (line) => layout.blocks.length < MAX_BLOCKS && layout.read(line));
  return layout.blocks;
}
