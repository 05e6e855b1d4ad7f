import { readSync } from "node:fs";
import { compileFunction } from "node:vm";
import { inflateRawSync } from "node:zlib";
import { openShipped, readShipped } from "../../base/shipped.ts";

export type Section = "fig" | "ghostline" | "corrections" | "catalog";
type Index = Record<Section, Record<string, [offset: number, length: number]>>;

let index: Index | undefined;
/** Opened with the index and kept, so that the two still agree after an upgrade replaces the files. */
let pack: number;

function section(name: Section): Index[Section] {
  pack ??= openShipped("dist/corpus/specs.pack");
  index ??= JSON.parse(readShipped("dist/corpus/index.json").toString()) as Index;
  return index[name];
}

export const packedNames = (from: Section): string[] => Object.keys(section(from));

/** Typed text is only ever a key of the index, never part of a path. */
export const isPacked = (from: Section, name: string): boolean => Object.hasOwn(section(from), name);

/** Callbacks in the corpus print, and the terminal is not theirs. */
export const silentConsole = new Proxy({}, { get: () => (): void => {} }) as Console;

/** Evaluates a packed module afresh, and returns its exports. */
export function readPacked<T>(from: Section, name: string): T | undefined {
  if (!isPacked(from, name)) return undefined;
  const [offset, length] = section(from)[name] as [number, number];
  const packed = Buffer.allocUnsafe(length);
  readSync(pack, packed, 0, length, offset);
  const body = inflateRawSync(packed).toString();
  return compileFunction(body, ["console"], { filename: `${from}/${name}` })(silentConsole) as T;
}
