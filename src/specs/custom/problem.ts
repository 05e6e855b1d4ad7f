import { isRecord } from "../../base/collections.ts";

/** A fault in a custom spec. A warning is something ghostline leaves out while the rest of the spec works. */
export interface SpecProblem {
  file: string;
  line?: number;
  /** Such as `subcommands[0].args.template`. */
  field?: string;
  /** The cause and the fix. */
  message: string;
  warning?: true;
}

export interface Location {
  file: string;
  line: number;
}

export type FieldPath = readonly (string | number)[];

export function describeSpecProblem({ file, line, field, message, warning }: SpecProblem): string {
  const text = `${file}${line ? `:${line}` : ""}: ${warning ? "warning: " : ""}${field ? `${field}: ` : ""}${message}`;
  return text.replace(/\p{Cc}+/gu, " ");
}

export function formatField(path: FieldPath): string {
  return path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : index > 0 ? `.${key}` : key))
    .join("");
}

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split(/\r\n?|\n/).length;

/** The line of the innermost frame that lies in one of these files. */
export function locationOf(error: unknown, files: Iterable<string>): Location | undefined {
  const names = [...files];
  for (const frame of isRecord(error) ? String(error.stack).split("\n") : []) {
    const file = names.find((name) => frame.includes(`${name}:`));
    const line = file && Number.parseInt(frame.slice(frame.indexOf(`${file}:`) + file.length + 1), 10);
    if (file && line) return { file, line };
  }
  return undefined;
}

/** A spec that cannot be loaded at all. */
export class SpecError extends Error {
  readonly problem: SpecProblem;

  constructor(problem: SpecProblem) {
    super(describeSpecProblem(problem));
    this.problem = problem;
  }
}

export function messageOf(error: unknown): string {
  return isRecord(error) && typeof error.message === "string" ? error.message : String(error);
}

/** A field that should be text. `String` would throw for some objects. */
export const textOf = (value: unknown): string => (typeof value === "object" ? "" : String(value));
