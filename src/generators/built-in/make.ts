// A Makefile is read as text, since `make` would run the code in it.
import { resolve } from "node:path";
import { expandPattern } from "../../machine/files.ts";
import { findOutside, splitArguments, UNKNOWN, Variables, wordsOf } from "./make-variables.ts";
import { readParsed } from "./manifests.ts";
import {
  type Call,
  type Item,
  type ListItems,
  MAX_INCLUDES,
  SYSTEM_NAMES,
  VALUE_PRIORITY,
  valuesOf,
} from "./source.ts";

/** In the order that GNU make tries them. */
const DEFAULT_NAMES = ["GNUmakefile", "makefile", "Makefile"];
const ASSIGNMENT = /^((?:(?:override|export|private)\s+)*)([^\s:=]+?)\s*(:{0,3}|[+?!])=\s*(.*)/;
/** What CMake adds to every project. They go after the project's own targets. */
const CMAKE_OWN = /^(all|clean|depend|help|test|package\w*|install\S*|\w+_cache|list_install_components)$/;

/** Whether a branch of a conditional is read. Undefined where only running something could tell. */
type Branch = { holds: boolean | undefined; taken: boolean | undefined };

const logicalLines = (text: string): string[] => text.replace(/\\\n[ \t]*/g, " ").split("\n");

class Makefiles {
  readonly targets = new Map<string, string | undefined>();
  readonly phony = new Set<string>();
  private readonly variables: Variables;
  /** The variables that the line sets, which a Makefile cannot change. */
  private readonly fixed: Map<string, string>;
  private readonly seen = new Set<string>();

  constructor(private readonly call: Call) {
    const { position, state } = call;
    const assignments = position.operands
      .map((word) => /^(\w+)=(.*)/.exec(word))
      .filter((match) => match !== null);
    this.fixed = new Map(assignments.map(([, name = "", value = ""]) => [name, value]));
    const own = { CURDIR: state.cwd, MAKECMDGOALS: UNKNOWN, MAKE_VERSION: UNKNOWN, ".FEATURES": UNKNOWN };
    this.variables = new Variables([...Object.entries({ ...state.env, ...own }), ...this.fixed]);
    this.variables.system = SYSTEM_NAMES[call.machine.platform];
  }

  /** Files are read in turn, since each may set what the next is called. */
  async read(name: string, isCertain = true): Promise<void> {
    const file = resolve(this.call.state.cwd, name);
    if (this.seen.has(file) || this.seen.add(file).size > MAX_INCLUDES) return;
    const lines = (await readParsed(this.call.machine, file, logicalLines)) ?? [];
    if (lines[0]?.startsWith("# CMAKE generated file")) return this.readGenerated(lines);
    this.variables.set("MAKEFILE_LIST", `${this.variables.get("MAKEFILE_LIST") ?? ""} ${name}`);
    const branches: Branch[] = [];
    let comment: string | undefined;
    let defines = 0;
    let inRule = false;
    for (const line of lines) {
      if (inRule && line[0] === (this.variables.get(".RECIPEPREFIX")?.[0] ?? "\t")) continue;
      const [, code = "", remark] = /^((?:[^#\\]|\\.)*)(?:#+\s*(.*))?/.exec(line.trim()) ?? [];
      const above = comment;
      if (!code.startsWith(".PHONY")) comment = code === "" && /\w/.test(remark ?? "") ? remark : undefined;
      const defined = /^(?:(?:override|export)\s+)*define\s+([^\s=:+?]+)/.exec(code)?.[1];
      if (defined) this.variables.set(defined, UNKNOWN);
      if (defined || defines > 0) defines += defined ? 1 : -Number(/^endef\b/.test(code));
      else if (code === "" || this.branch(code, branches) || branches.some(({ holds }) => holds === false))
        continue;
      else {
        const isSure = isCertain && branches.every(({ holds }) => holds);
        const included = /^[-s]?include\s+(?![:+?]?=)(.*)/.exec(code)?.[1];
        if (included) await this.include(included, isSure);
        inRule = !included && !this.assign(code, isSure) && this.rule(code, remark ?? above);
      }
    }
  }

  /** CMake's Makefiles have many rules for its own use. Their `help` lists the others. */
  private readGenerated(lines: string[]): void {
    for (const [, name = ""] of lines.join("\n").matchAll(/^\t@echo "\.\.\. ([^\s"]+)/gm)) {
      this.targets.set(name, undefined);
      if (!CMAKE_OWN.test(name) && !/\.[ios]$/.test(name)) this.phony.add(name);
    }
  }

  private async include(names: string, isCertain: boolean): Promise<void> {
    const { machine, state } = this.call;
    for (const pattern of wordsOf(this.variables.expand(names, true)).slice(0, MAX_INCLUDES)) {
      if (pattern.includes(UNKNOWN)) continue;
      const files = /[*?]/.test(pattern)
        ? await expandPattern(machine, resolve(state.cwd, pattern))
        : [pattern];
      for (const file of files) await this.read(file, isCertain);
    }
  }

  private branch(code: string, branches: Branch[]): boolean {
    const [whole, word, not, kind, test = ""] =
      /^(else\b|endif\b)?\s*(?:if(n?)(eq|def)\b\s*(.*))?/.exec(code) ?? [];
    if (!whole) return false;
    const earlier = word ? branches.pop()?.taken : false;
    if (word === "endif") return true;
    const sides =
      kind === "def"
        ? [`$(${test.trim()})`, ""]
        : test[0] === "("
          ? splitArguments(test.trim().slice(1, -1))
          : test.split(/["']/).filter((_, at) => at % 2);
    const [left = "", right = ""] = sides.map((side) => this.variables.expand(side.trim()));
    const own =
      !kind ||
      ((left + right).includes(UNKNOWN)
        ? undefined
        : (left === right) === ((kind === "eq") !== (not === "n")));
    const holds = earlier || own === false ? false : earlier === undefined ? undefined : own;
    branches.push({ holds, taken: earlier || own || (earlier === false ? own : undefined) });
    return true;
  }

  private assign(code: string, isCertain: boolean): boolean {
    const [, modifiers = "", written, operator = "", given = ""] = ASSIGNMENT.exec(code) ?? [];
    if (!written) return false;
    const name = this.variables.expand(written);
    const old = this.variables.get(name);
    if ((operator === "?" && old !== undefined) || (this.fixed.has(name) && !modifiers.includes("override")))
      return true;
    const value =
      !isCertain || operator === "!" ? UNKNOWN : operator[0] === ":" ? this.variables.expand(given) : given;
    this.variables.set(name, operator === "+" && old ? `${old} ${value}` : value);
    return true;
  }

  private rule(code: string, description: string | undefined): boolean {
    const colon = findOutside(code, ":");
    const rest = code.slice(colon + 1).replace(/^:|;.*/g, "");
    if (colon < 0 || /^(vpath|export|unexport)\s/.test(code)) return false;
    // `app.o: FLAGS += -g` sets a variable, and makes no rule.
    if (ASSIGNMENT.test(rest.trim())) return false;
    const namesIn = (text: string): string[] => wordsOf(this.variables.expand(text));
    const names = namesIn(code.slice(0, colon).replace(/&$/, ""));
    if (names[0] === ".PHONY") for (const name of namesIn(rest)) this.phony.add(name);
    // Special targets, pattern rules and computed names are nothing to type.
    for (const name of names.filter((target) => /^(?!\.(?!\.?\/))[^%$()*\0]+$/.test(target)))
      this.targets.set(name.replace(/^\.\//, ""), this.targets.get(name) ?? description?.trim());
    return true;
  }
}

export const makeTargets: ListItems = async (call) => {
  const named = valuesOf(call, "-f", "--file", "--makefile");
  const found =
    named.length > 0
      ? []
      : await call.machine.stat(DEFAULT_NAMES.map((name) => resolve(call.state.cwd, name)));
  const makefiles = new Makefiles(call);
  for (const name of [...named, ...DEFAULT_NAMES.filter((_, at) => found[at]).slice(0, 1)])
    await makefiles.read(name);
  const { targets, phony } = makefiles;
  // A target that is no file is likelier to be typed than one that the others are built from.
  const rank = (name: string): number => (phony.has(name) ? 0 : /[./]/.test(name) ? 2 : 1);
  return Array.from(
    targets,
    ([name, description]): Item => ({ name, description, priority: VALUE_PRIORITY - rank(name) }),
  );
};
