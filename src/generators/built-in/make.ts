// A Makefile is read as text, since `make` would run the code in it.
import { resolve } from "node:path";
import { expandPattern, readText } from "../../machine/files.ts";
import { optionValues } from "../../specs/walk/option-values.ts";
import { followIncludes, type Item, type ListItems, VALUE_PRIORITY } from "./source.ts";

/** More than a large project includes. It bounds includes that name each other. */
const MAX_MAKEFILES = 32;
/** In the order that GNU make tries them. */
const DEFAULT_NAMES = ["GNUmakefile", "makefile", "Makefile"];
const RULE = /^([^\s:#=][^:#=]*?)\s*&?::?(?![:=])([^#]*)(?:#+\s*(.*))?$/;

function rulesIn(text: string): { targets: Item[]; includes: string[] } {
  const targets: Item[] = [];
  const includes: string[] = [];
  let comment: string | undefined;
  let inDefine = false;
  // Only a tab starts a recipe. A rule may be indented with spaces, as inside `ifeq`.
  for (const line of text
    .replaceAll("\\\n", " ")
    .replace(/^ +(?!\s)/gm, "")
    .split("\n")) {
    if (/^\s*((override|export)\s+)?define\s|^\s*endef\b/.test(line)) inDefine = !line.includes("endef");
    if (inDefine || line.startsWith(".PHONY")) continue;
    const [, names = "", , remark] = (!/^(if\w*|else|export|vpath)[\s(]/.test(line) && RULE.exec(line)) || [];
    // Special targets, pattern rules and computed names are nothing to type.
    for (const name of names.includes("$(") && /\$\([^)]*(\s|$)/.test(names) ? [] : names.split(/\s+/)) {
      if (/^[^.%$(){}][^%$(){}]*$/.test(name))
        targets.push({ name, description: (remark ?? comment)?.trim(), priority: VALUE_PRIORITY });
    }
    includes.push(...(/^[-s]?include\s+([^#]*)/.exec(line)?.[1]?.trim().split(/\s+/) ?? []));
    comment = /^#+\s*(.*\w.*)/.exec(line)?.[1];
  }
  return { targets, includes };
}

export const makeTargets: ListItems = async ({ position, state, machine }) => {
  const located = (name: string): string => resolve(state.cwd, name);
  let files = optionValues(position.words.flat(), ["-f", "--file", "--makefile"]).map(located);
  if (files.length === 0) {
    const found = await machine.stat(DEFAULT_NAMES.map(located));
    files = DEFAULT_NAMES.filter((_, at) => found[at])
      .slice(0, 1)
      .map(located);
  }
  return followIncludes(files, MAX_MAKEFILES, async (file) => {
    const { targets, includes } = rulesIn(await readText(machine, file));
    const patterns = includes.slice(0, MAX_MAKEFILES).map(located);
    const included = await Promise.all(patterns.map((pattern) => expandPattern(machine, pattern)));
    return { found: targets, includes: included.flat() };
  });
};
