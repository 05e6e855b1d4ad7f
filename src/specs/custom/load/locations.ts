import { type AnyNode, parse } from "acorn";
import { type Node, parseTree } from "jsonc-parser";
import type { Location } from "../problem.ts";
import type { Instruments } from "./modules.ts";

/** The line on which an object or a list opens, and that of each of its fields. */
interface Literal extends Location {
  fields: Map<string, number>;
}

const MARK = "__ghostlineLiteral";

function lineFinder(text: string): (offset: number) => number {
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

function fieldOffsets(node: AnyNode): [string, number][] | undefined {
  if (node.type === "ObjectExpression") {
    return node.properties.flatMap((field): [string, number][] => {
      if (field.type !== "Property" || field.computed) return [];
      const { key } = field;
      return [[key.type === "Identifier" ? key.name : String(Reflect.get(key, "value")), field.start]];
    });
  }
  if (node.type !== "ArrayExpression") return undefined;
  // After a spread, an element's index is not known until it runs.
  const spread = node.elements.findIndex((element) => element?.type === "SpreadElement");
  const fixed = spread < 0 ? node.elements : node.elements.slice(0, spread);
  return fixed.map((element, index) => [String(index), element?.start ?? node.start]);
}

/** Remembers where each object in a spec was written, so that a fault found in the value has a line. */
export class Locations implements Instruments {
  private readonly written = new WeakMap<object, Literal>();
  private readonly literals: Literal[] = [];

  readonly globals = {
    [MARK]: (index: number, value: object): object => {
      this.written.set(value, this.literals[index] as Literal);
      return value;
    },
  };

  of(owner: object, field?: string | number): Location | undefined {
    const literal = this.written.get(owner);
    return literal && { file: literal.file, line: literal.fields.get(String(field)) ?? literal.line };
  }

  /** Wraps each literal in a call that records it. Every line stays where it was. */
  code(code: string, file: string): string {
    let program: AnyNode;
    try {
      program = parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
    } catch {
      // Node reports the fault when it compiles the code.
      return code;
    }
    const lineOf = lineFinder(code);
    const insertions: [number, string][] = [];
    const pending: unknown[] = [program];
    while (pending.length > 0) {
      const node = pending.pop() as AnyNode;
      for (const child of Object.values(node)) if (typeof child === "object" && child) pending.push(child);
      const offsets = fieldOffsets(node);
      if (!offsets) continue;
      const fields = new Map(offsets.map(([name, offset]) => [name, lineOf(offset)]));
      const index = this.literals.push({ file, line: lineOf(node.start), fields }) - 1;
      insertions.push([node.start, ` ${MARK}(${index},`], [node.end, ")"]);
    }
    insertions.sort(([a], [b]) => a - b);
    const pieces = insertions.map(([at, text], index) => code.slice(insertions[index - 1]?.[0], at) + text);
    return pieces.join("") + code.slice(insertions.at(-1)?.[0]);
  }

  json(value: unknown, text: string, file: string): void {
    const lineOf = lineFinder(text);
    const pending: [unknown, Node | undefined][] = [
      [value, parseTree(text, [], { allowTrailingComma: true })],
    ];
    for (const [owner, node] of pending) {
      if (typeof owner !== "object" || !owner || !node) continue;
      const fields = new Map<string, number>();
      for (const [index, child] of (node.children ?? []).entries()) {
        const name = String(child.type === "property" ? child.children?.[0]?.value : index);
        fields.set(name, lineOf(child.offset));
        if (!Object.hasOwn(owner, name)) continue;
        pending.push([Reflect.get(owner, name), child.type === "property" ? child.children?.[1] : child]);
      }
      this.written.set(owner, { file, line: lineOf(node.offset), fields });
    }
  }
}
