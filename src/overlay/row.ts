import { codePointWidth, displayWidth, isPrintableAscii, takeCells } from "../parser/width.ts";

const ELLIPSIS = 0x2026;
const RESET = "\x1b[0m";

/** Builds one row from left to right, keeping count of the column. */
export class Row {
  #output = "";
  #ink = "";
  #column: number;

  constructor(left: number) {
    this.#column = left;
  }

  /** The screen column, from 0, of the next cell. */
  get column(): number {
    return this.#column;
  }

  /** Adds our own characters, which take one cell each. */
  cells(ink: string, characters: string): this {
    return this.#append(ink, characters, characters.length);
  }

  padTo(ink: string, column: number): this {
    return this.cells(ink, " ".repeat(Math.max(0, column - this.#column)));
  }

  /**
   * Adds text that has been made visible. A terminal may draw emoji and rare scripts narrower than we count,
   * so their cells are blanked first and the cursor is then put where it belongs.
   */
  text(ink: string, text: string): this {
    const isCut = text.endsWith("…");
    if (isPrintableAscii(isCut ? text.slice(0, -1) : text))
      return this.#append(ink, text, text.length + (isCut ? codePointWidth(ELLIPSIS) - 1 : 0));
    const width = displayWidth(text);
    const start = this.#column + 1;
    // A combining mark with no letter before it would take a cell of its own in some terminals.
    const based = text.slice(takeCells(text, 0).length);
    return this.#append(ink, `${" ".repeat(width)}\x1b[${start}G${based}\x1b[${start + width}G`, width);
  }

  finish(): string {
    return this.#output + RESET;
  }

  #append(ink: string, output: string, width: number): this {
    if (output === "") return this;
    this.#output += ink === this.#ink ? output : ink + output;
    this.#ink = ink;
    this.#column += width;
    return this;
  }
}
