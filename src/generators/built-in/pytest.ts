import { basename, dirname, join, relative, resolve } from "node:path";
import { ancestors, readText } from "../../machine/files.ts";
import { filesUnder, globMatcher, readAll, readData } from "./manifests.ts";
import { outline, withoutQuotedLines } from "./outline.ts";
import { type Call, type ListItems, operandsOf, stringsAt, VALUE_PRIORITY, valuesOf } from "./source.ts";

/** In the order that pytest tries them. */
const CONFIGS = [
  "pytest.toml",
  ".pytest.toml",
  "pytest.ini",
  ".pytest.ini",
  "pyproject.toml",
  "tox.ini",
  "setup.cfg",
];
const TABLES = [["pytest"], ["tool", "pytest", "ini_options"], ["tool", "pytest"]];
const DEFAULTS = {
  python_files: "test_*.py *_test.py",
  python_classes: "Test",
  python_functions: "test",
  norecursedirs: "*.egg _darcs build CVS dist venv",
  testpaths: "",
};
const LITERALS =
  /#.*|("""|''')(?:\\[\s\S]|[^\\])*?(?:\1|\\?$)|"(?:\\[\s\S]|[^"\\\n])*"?|'(?:\\[\s\S]|[^'\\\n])*'?/g;
const DEFINITION =
  /^(?<indent>[ \t]*)(?:async +)?(?<kind>def|class) +(?<name>[\p{L}\d_]+)(?:\((?<bases>[^():]*)\))?/gmu;

/** In one file. Classes that each inherit from the last would multiply them. */
const MAX_DEFINITIONS = 20_000;

interface Config {
  root: string;
  /** A setting's entries, or the lines of its text. */
  lines(key: string): string[];
}

interface Definition {
  /** With the classes around it. */
  names: string[];
  /** Only a class has them. */
  bases?: string[];
  file: string;
}

async function configOf(call: Call): Promise<Config | undefined> {
  const { state, machine } = call;
  const named = valuesOf(call, "-c", "--config-file").map((file) => resolve(state.cwd, file));
  const files = [
    ...named,
    ...ancestors(state.cwd).flatMap((folder) => CONFIGS.map((name) => join(folder, name))),
  ];
  const exist = await machine.stat(files);
  for (const file of files.filter((_, at) => exist[at])) {
    const text = await readText(machine, file);
    if (!/^\[(tool[.:])?pytest\b/m.test(text)) continue;
    const data = file.endsWith(".toml") ? await readData(machine, file).catch(() => undefined) : undefined;
    const section = text.split(/^(?=\[)/m).find((part) => /^\[(tool:)?pytest\]/.test(part)) ?? "";
    const values = (key: string): string[] =>
      file.endsWith(".toml")
        ? TABLES.flatMap((table) => stringsAt(data, ...table, key))
        : (new RegExp(`^${key} *[=:](.*(?:\\n(?:[ \\t#;].*|$))*)`, "m").exec(section)?.slice(1) ?? []);
    return {
      root: dirname(file),
      lines: (key) =>
        values(key)
          .join("\n")
          .match(/^[ \t]*[^\s#;].*/gm) ?? [],
    };
  }
  return undefined;
}

const wordsOf = (config: Config | undefined, key: keyof typeof DEFAULTS): string[] =>
  (config?.lines(key).join(" ") || DEFAULTS[key]).match(/\S+/g) ?? [];

/** The classes and functions that pytest can reach, but for fixtures. A class has those of its bases in the file. */
function parseDefinitions(text: string, file: string): Definition[] {
  const found: Definition[] = [];
  // For each class of the module, its bases and theirs, and its members by their names.
  const classes = new Map<string, { bases: string[]; members: Map<string, Definition> }>();
  const add = (definition: Definition): void => {
    const [owner = "", ...inner] = definition.names;
    if (inner.length > 0) classes.get(owner)?.members.set(inner.join(), definition);
    found.push(definition);
  };
  for (const { groups, parents, before } of outline(withoutQuotedLines(text, LITERALS), DEFINITION)) {
    if (found.length > MAX_DEFINITIONS) break;
    if (parents.some((parent) => parent.groups.kind === "def") || /^ *@[\w.]*fixture\b/m.test(before))
      continue;
    const names = [...parents, { groups }].map((heading) => heading.groups.name ?? "");
    const own = groups.bases?.match(/[\w.]+/g) ?? [];
    const inherited = own.flatMap((base) => classes.get(base) ?? []);
    const bases = [...new Set([...own, ...inherited.flatMap((base) => base.bases)])];
    if (groups.kind === "class" && parents.length === 0)
      classes.set(groups.name ?? "", { bases, members: new Map() });
    add({ names, bases: groups.kind === "class" ? bases : undefined, file });
    for (const member of groups.kind === "class"
      ? inherited.flatMap(({ members }) => [...members.values()])
      : [])
      add({ ...member, names: [...names, ...member.names.slice(1)] });
  }
  return found;
}

/** The tests in these files, and the classes that hold one. */
async function testsIn(
  { machine }: Call,
  config: Config | undefined,
  files: string[],
): Promise<Definition[]> {
  // These settings hold starts of names, or globs.
  const matcher = (key: keyof typeof DEFAULTS): Promise<(name: string) => boolean> =>
    globMatcher(wordsOf(config, key).map((word) => (/[*?[]/.test(word) ? word : `${word}*`)));
  const [isClass, isFunction] = [await matcher("python_classes"), await matcher("python_functions")];
  const all = await readAll(machine, files, parseDefinitions);
  const idOf = (file: string, names: string[]): string => [file, ...names].join("::");
  const isCase = ({ bases }: Definition): boolean =>
    bases?.some((base) => /Test(Case|s)?$/.test(base)) === true;
  const cases = new Set(all.filter(isCase).map(({ file, names }) => idOf(file, names)));
  const ids = new Set(
    all
      .filter(({ names, bases }) => !bases && isFunction(names.at(-1) as string))
      .filter(
        ({ names, file }) => cases.has(idOf(file, names.slice(0, -1))) || names.slice(0, -1).every(isClass),
      )
      .flatMap(({ names, file }) => names.map((_, at) => idOf(file, names.slice(0, at + 1)))),
  );
  return all.filter(({ file, names }) => ids.has(idOf(file, names)));
}

/** The files that pytest would collect: under the paths on the line, or `testpaths`, or the folder. */
async function testFiles(call: Call, config: Config | undefined): Promise<string[]> {
  const { cwd } = call.state;
  const named = operandsOf(call).map((id) => id.replace(/::.*/, ""));
  const configured = config?.root === cwd ? wordsOf(config, "testpaths") : [];
  const given = named.length > 0 ? named : configured.map((path) => path.replace(/[^/]*[*?].*/, ""));
  const paths = (given.length > 0 ? given : ["."]).map((path) => resolve(cwd, path));
  const isTest = await globMatcher(wordsOf(config, "python_files").map((glob) => `**/${glob}`));
  const isSkipped = await globMatcher(wordsOf(config, "norecursedirs").map((glob) => `**/${glob}`));
  const isPython = (name: string): boolean => name.endsWith(".py");
  const found = await filesUnder(call, paths, isPython, (folder) => !isSkipped(folder));
  return [...paths.filter(isPython), ...found.filter(isTest)];
}

/** What may follow `FILE::` or `FILE::Class::`. */
export const ids: ListItems = async (call) => {
  const [file = "", ...classes] = call.term.split("::").slice(0, -1);
  if (!file) return [];
  return (await testsIn(call, await configOf(call), [resolve(call.state.cwd, file)]))
    .filter(({ names }) => names.slice(0, -1).join() === classes.join())
    .map(({ names, bases }) => ({
      name: names.at(-1),
      description: bases ? "Class" : "Test",
      priority: VALUE_PRIORITY,
      staysOpen: bases !== undefined,
    }));
};

/** The words for `-k`. */
export const keywords: ListItems = async (call) => {
  const config = await configOf(call);
  return (await testsIn(call, config, await testFiles(call, config))).map(({ names, file }) => ({
    name: names.at(-1),
    description: [relative(call.state.cwd, file), ...names.slice(0, -1)].join("::"),
  }));
};

/** Markers are used as `pytest.mark.slow`, and a plug-in or conftest.py may declare them. */
const parseMarkers = (text: string, file: string): [string, string][] =>
  [
    ...Array.from(text.matchAll(/addinivalue_line\(\s*["']markers["'],\s*["'](\w+)(?:[^"':]*: *([^"']*))?/g)),
    ...Array.from(withoutQuotedLines(text, LITERALS).matchAll(/^[^#"'\n]*?\bmark\.([a-z]\w*)/gm)),
  ].map(([, name = "", description = `Used in ${basename(file)}`]) => [name, description]);

export const markers: ListItems = async (call) => {
  const config = await configOf(call);
  const files = await testFiles(call, config);
  const conftests = [call.state.cwd, ...files.map(dirname)].map((folder) => join(folder, "conftest.py"));
  const declared = (config?.lines("markers") ?? []).map(
    (line) => /(\w+)[^:]*:? *(.*)/.exec(line)?.slice(1) ?? [],
  );
  const used = await readAll(call.machine, [...conftests, ...files], parseMarkers);
  return [...declared, ...used].map(([name, description], at) => ({
    name,
    description,
    // pytest's own markers say how a test runs, and are seldom what it is chosen by.
    priority:
      at >= declared.length && /^(parametrize|skip|skipif|xfail|usefixtures|filterwarnings)$/.test(name ?? "")
        ? 45
        : VALUE_PRIORITY,
  }));
};
