import { basename, dirname, join, relative, resolve } from "node:path";
import { findUpwards, readText } from "../../machine/files.ts";
import { filesUnder, readAll } from "./manifests.ts";
import { withoutQuotedLines } from "./outline.ts";
import { type Call, type ListItems, operandsOf, VALUE_PRIORITY, valuesOf } from "./source.ts";

const LITERALS = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|`[^`]*`?|'(?:\\.|[^'\\\n])*'?|"(?:\\.|[^"\\\n])*"?/g;
const FUNCTION = /^func ((?:Test|Benchmark|Fuzz|Example)(?![a-z])[\p{L}\d_]*)\((.*)/u;
const FOR_ONE_SYSTEM =
  /_(windows|darwin|linux|\w+bsd|plan9|js|wasip1|solaris|aix|ios|android)(?:_\w+)?_test\.go$/;

/** Whether a `//go:build` expression holds with these tags. */
function holds(constraint: string, tags: string[]): boolean {
  let text = constraint
    .replace(/[\w.]+/g, (tag) => (tags.includes(tag) || /^go1\./.test(tag) ? "1" : "0"))
    .replaceAll(" ", "");
  // The innermost bracket is worked out first, and the whole is the last of them.
  const evaluate = (flat: string): string =>
    flat.split("||").some((all) => all.split("&&").every((term) => term === "1" || term === "!0"))
      ? "1"
      : "0";
  while (/\([^()]*\)/.test(text)) text = text.replace(/\(([^()]*)\)/g, (_, flat) => evaluate(flat));
  return evaluate(text) === "1";
}

function parseTests(text: string, file: string): { name: string; file: string; constraint?: string }[] {
  const constraint = /^\/\/go:build (.{1,200})$/m.exec(text.split(/^package /m, 1)[0] ?? "")?.[1];
  return withoutQuotedLines(text, LITERALS)
    .split(/^(?=func )/m)
    .flatMap((body) => {
      const [, name = "", parameters = ""] = FUNCTION.exec(body) ?? [];
      // An example is run only if it says what it prints.
      const runs = name.startsWith("Example")
        ? /\/\/ *(unordered )?output:/i.test(body)
        : /\.[TBF]\)/.test(parameters);
      return runs ? { name, file, constraint } : [];
    });
}

/** The test files of the packages on the line. With none, those below count too, as `./...` may yet follow. */
async function testFiles(call: Call): Promise<string[]> {
  const { state, machine } = call;
  const module = await findUpwards(machine, state.cwd, ["go.mod"]);
  const modulePath = module && /^module\s+"?([^\s"]+)/m.exec(await readText(machine, module.file))?.[1];
  const named = operandsOf(call);
  const isTest = (name: string): boolean =>
    /^[^._].*_test\.go$/.test(name) && [undefined, machine.platform].includes(FOR_ONE_SYSTEM.exec(name)?.[1]);
  const lists = (named.length > 0 ? named : module ? ["./..."] : ["."]).map((pattern) => {
    const path = pattern.replace(/\.\.\.$/, "");
    const isImport = module && modulePath && `${path}/`.startsWith(`${modulePath}/`);
    const folder = isImport
      ? join(module.directory, path.slice(modulePath.length))
      : resolve(state.cwd, path);
    const enters = (below: string): boolean =>
      path !== pattern && !/^(_|testdata$|vendor$)/.test(basename(below));
    return path.endsWith(".go") ? [folder] : filesUnder(call, [folder], isTest, enters);
  });
  return (await Promise.all(lists)).flat();
}

/** The functions whose names start in one of these ways. */
export const testFunctions =
  (start: RegExp): ListItems =>
  async (call) => {
    const { machine, state } = call;
    const given = valuesOf(call, "-tags").flatMap((list) => list.split(/[, ]/));
    const tags = [machine.platform, "unix", "gc", "cgo", process.arch.replace("x64", "amd64"), ...given];
    return (await readAll(machine, await testFiles(call), parseTests))
      .filter(({ name, constraint }) => start.test(name) && (!constraint || holds(constraint, tags)))
      .map(({ name, file }) => ({
        name,
        description: relative(state.cwd, file),
        priority: VALUE_PRIORITY + Number(dirname(file) === state.cwd),
      }));
  };
