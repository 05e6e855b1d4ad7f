import type { Output } from "../../machine/machine.ts";
import { type Help, parseHelp } from "../help/index.ts";
import { summarize } from "../help/signature.ts";
import { namesOf } from "../walk/merge.ts";
import { namesInScript } from "./clap-script.ts";
import { type Completions, parseCompletions } from "./cobra.ts";
import type { Program } from "./tools.ts";

/** Runs the program with these arguments, in an empty folder. */
export type Describe = (args: string[]) => Promise<Output>;

/** Asks for unpaged, unwrapped English, and for no check on updates. */
export const PLAIN_HELP = {
  TERM: "dumb",
  NO_COLOR: "1",
  COLUMNS: "200",
  MANWIDTH: "200",
  PAGER: "cat",
  MANPAGER: "cat",
  GIT_PAGER: "cat",
  LANGUAGE: "en",
  GHOSTLINE_DISABLE: "1",
  GH_NO_UPDATE_NOTIFIER: "1",
  DENO_NO_UPDATE_CHECK: "1",
  PULUMI_SKIP_UPDATE_CHECK: "1",
};

/** The first help, with the options and subcommands that only the second has. */
function together(first: Help, second: Help): Help {
  const joined = <T extends { name: string | string[] }>(own: T[], others: T[]): T[] => {
    const taken = new Set(own.flatMap(namesOf));
    return [...own, ...others.filter((item) => !namesOf(item).some((name) => taken.has(name)))];
  };
  return {
    ...first,
    options: joined(first.options, second.options),
    subcommands: joined(first.subcommands, second.subcommands),
  };
}

function withUnlisted(help: Help, names: string[]): Help {
  const listed = new Set([...help.options, ...help.subcommands].flatMap(namesOf));
  const unlisted = names.filter((name) => !listed.has(name));
  const options = unlisted
    .filter((name) => name.startsWith("-"))
    .map((name) => ({ name: [name], args: { isOptional: true } }));
  const subcommands = unlisted
    .filter((name) => !name.startsWith("-"))
    .map((name) => ({ name: [name], description: "" }));
  return { ...together(help, { ...help, options, subcommands }), unlisted };
}

/** The flags or subcommands in an answer to `__complete`. */
const completions = ({ stdout }: Output): Completions["rows"] =>
  parseCompletions(stdout)
    .rows.filter(({ name }) => /^[\w-][\w.:-]*=?$/.test(name))
    .map(({ name, description }) => ({ name: name.replace("=", ""), description: summarize(description) }));

/** cobra lists each letter straight after its long name. It does not say whether a value follows, so one may. */
function flagsIn(output: Output): Fig.Option[] {
  const options: (Fig.Option & { name: string[] })[] = [];
  for (const { name, description } of completions(output).filter((row) => row.name.startsWith("-"))) {
    const last = options.at(-1);
    if (name.length === 2 && last?.name.length === 1 && last.description === description)
      last.name.unshift(name);
    else options.push({ name: [name], description, args: { isOptional: true } });
  }
  return options;
}

/** What the program says of one of its subcommands. The words of `path` must come from its own answers. */
export async function askProgram(program: Program, path: string[], describe: Describe): Promise<Help> {
  const helpFrom = async (args: string[]): Promise<Help> => {
    const { stdout, stderr } = await describe(args);
    const help = parseHelp(`${stdout}\n${stderr}`, [program.name, ...path]);
    return program.flat ? { ...help, subcommands: [] } : help;
  };
  if (program.script) {
    const [help, { stdout }] = await Promise.all([
      askProgram({ ...program, script: undefined }, path, describe),
      describe(program.script),
    ]);
    return withUnlisted(help, namesInScript(stdout, [program.name, ...path]));
  }
  if (path.length === 0 && program.root) {
    const [first, ...lists] = (await Promise.all(program.root.map(helpFrom))) as [Help, ...Help[]];
    // In a full list such as cargo's, only plug-ins have no description.
    for (const command of lists.flatMap(({ subcommands }) => subcommands))
      if (!command.description) command.foreign = true;
    return lists.reduce(together, first);
  }
  const [, other] = Object.entries(program.alsoTakes ?? {}).find(([name]) => name === path.join(" ")) ?? [];
  if (other) {
    const asked = [path, [other]].map((words) => askProgram({ ...program, alsoTakes: {} }, words, describe));
    return (await Promise.all(asked)).reduce(together);
  }
  if (program.style !== "cobra")
    return helpFrom(program.style === "help" ? [...path, program.helpFlag ?? "--help"] : ["help", ...path]);

  // Many leave their global flags out of the help. A subcommand that parses its own arguments does not list
  // `--help`, and would run if it were given that.
  const options = flagsIn(await describe(["__complete", ...path, "-"]));
  const knowsHelp = path.length === 0 || options.some(({ name }) => name.includes("--help"));
  const help = await helpFrom(knowsHelp ? [...path, "--help"] : ["help", ...path]);
  // Below the top, an empty word may stand for a value, which the program would fetch from its server.
  const listsNothing =
    help.subcommands.length === 0 &&
    ((path.length === 0 && help.dialect !== "cobra") || help.options.length === 0);
  const words = listsNothing ? completions(await describe(["__complete", ...path, ""])) : [];
  const subcommands = words
    .filter(({ name, description }) => description && /^[a-z\d]/i.test(name))
    .map(({ name, description }) => ({ name: [name], description }));
  return together(help, { ...help, options, subcommands });
}
