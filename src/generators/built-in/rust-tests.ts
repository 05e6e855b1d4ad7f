import { dirname, join, resolve } from "node:path";
import type { Machine } from "../../machine/machine.ts";
import { fileLimit, readParsed } from "./manifests.ts";
import { outline, withoutQuotedLines } from "./outline.ts";
import { followIncludes } from "./source.ts";

const LITERALS =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\b[bc]?r(#*)"[\s\S]*?(?:"\1|$)|'\\?"'|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?/g;
const ITEM =
  /^(?<indent>[ \t]*)(?<attributes>(?:#\[.*\] *)?)(?:pub(?:\(.*?\))? )?(?:async )?(?:unsafe )?(?<kind>mod|fn) (?:r#)?(?<name>\w+)(?<end>;?)/gm;
/** `#[test]`, `#[tokio::test(…)]`, `#[rstest]` and the like. */
const TEST_ATTRIBUTE = /^[ \t]*#\[(\w+::)*(\w*test|test_case|quickcheck)\b/m;

interface Module {
  /** The names of tests, below the file's own module. */
  tests: string[];
  /** The modules that have files of their own, and any `#[path]` that says where. */
  children: { names: string[]; path?: string }[];
}

function parseModule(text: string): Module {
  const module: Module = { tests: [], children: [] };
  for (const { groups, parents, before } of outline(withoutQuotedLines(text, LITERALS), ITEM)) {
    if (parents.some((parent) => parent.groups.kind === "fn")) continue;
    const names = [...parents.map((parent) => parent.groups.name ?? ""), groups.name ?? ""];
    const attributes = before + groups.attributes;
    if (groups.kind === "fn" && TEST_ATTRIBUTE.test(attributes)) module.tests.push(names.join("::"));
    else if (groups.end) module.children.push({ names, path: /#\[path *= *"(.*?)"/.exec(attributes)?.[1] });
  }
  return module;
}

/** The tests of crates, by the paths that `cargo test` prints. It follows `mod` from each root, as rustc does. */
export function testsFrom(machine: Machine, roots: string[]): Promise<{ name: string; file: string }[]> {
  // For each file, its module's path and the folder of its children.
  const places = new Map(roots.map((file) => [file, { prefix: "", folder: dirname(file) }]));
  return followIncludes(roots, fileLimit(machine), async (file) => {
    const { tests = [], children = [] } = (await readParsed(machine, file, parseModule)) ?? {};
    const { prefix = "", folder = "" } = places.get(file) ?? {};
    const includes = children.flatMap(({ names, path }) => {
      const named = path && resolve(dirname(file), ...names.slice(0, -1), path);
      const own = named ? dirname(named) : join(folder, ...names);
      const files = named ? [named] : [`${own}.rs`, join(own, "mod.rs")];
      const place = { prefix: `${prefix}${names.join("::")}::`, folder: own };
      return files.filter((child) => !places.has(child) && places.set(child, place));
    });
    return { found: tests.map((name) => ({ name: prefix + name, file })), includes };
  });
}
