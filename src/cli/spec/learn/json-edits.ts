// Adds to a JSON text and leaves every other character where it is. jsonc-parser's own `modify` lays out again each
// line that it touches, and moves a comment that follows the last item.
import { type Node, stripComments } from "jsonc-parser";
import { formatJson } from "../files.ts";

const endOf = (node: Node): number => node.offset + node.length;

export class JsonEdits {
  private readonly edits: { from: number; to: number; text: string }[] = [];
  private readonly newline: string;

  constructor(private readonly text: string) {
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  }

  replace(node: Node, value: unknown): void {
    this.insert(node.offset, formatJson(value, this.indentAt(node.offset) || " "), endOf(node));
  }

  addFields(object: Node, fields: Record<string, unknown>): void {
    const labelled = Object.entries(fields).map(([key, value]): Item => [`${JSON.stringify(key)}: `, value]);
    this.append(object, labelled);
  }

  /** A lone value, as in `"name": "a"`, becomes a list. */
  addItems(list: Node, items: unknown[]): void {
    if (list.type !== "array") this.insert(list.offset, "[");
    const unlabelled = items.map((item): Item => ["", item]);
    if (list.type === "array") this.append(list, unlabelled);
    else this.insert(endOf(list), `, ${this.format(unlabelled, list.offset).join(", ")}]`);
  }

  toString(): string {
    const edits = this.edits.toSorted((a, b) => a.from - b.from);
    const pieces = edits.map(({ from, text }, at) => this.text.slice(edits[at - 1]?.to, from) + text);
    return pieces.join("") + this.text.slice(edits.at(-1)?.to);
  }

  private append(container: Node, items: Item[]): void {
    if (items.length === 0) return;
    const last = container.children?.at(-1);
    const from = last ? endOf(last) : container.offset + 1;
    const formatted = this.format(items, (last ?? container).offset);
    const gap = this.text.slice(from, endOf(container) - 1);
    if (!last || !/[\r\n]/.test(gap)) {
      this.insert(from, (last ? ", " : "") + formatted.join(", "));
      return;
    }
    const hasComma = stripComments(gap).includes(",");
    const lines = formatted.map((item) => `\n${this.indentAt(last.offset)}${item}`).join(",");
    if (!hasComma) this.insert(from, ",");
    this.insert(from + gap.trimEnd().length, lines + (hasComma ? "," : ""));
  }

  private format(items: Item[], beside: number): string[] {
    return items.map(
      ([label, value]) => label + formatJson(value, this.indentAt(beside) || " ", label.length),
    );
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
  }

  private insert(from: number, text: string, to = from): void {
    this.edits.push({ from, to, text: text.replaceAll("\n", this.newline) });
  }
}

/** A value, after its field's name if it has one. */
type Item = [label: string, value: unknown];
