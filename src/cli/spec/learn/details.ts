// A help text seldom says which options repeat or exclude each other, so `spec learn` asks the parser itself.
// argparse, click and commander report through a hook that is loaded into the program. clap and cobra are compiled,
// and are tried with options, always behind `--help` or `__complete`, so that the program does no work.
import { type Environment, packageFile } from "../../../base/paths.ts";
import type { Help } from "../../../specs/help/index.ts";
import type { Describe } from "../../../specs/learn/ask.ts";
import type { Parser } from "../../../specs/learn/cache.ts";
import { parseCompletions } from "../../../specs/learn/cobra.ts";
import { mergeOption, mergeSpec, namesOf } from "../../../specs/walk/merge.ts";
import { argsOf } from "../../../specs/walk/position.ts";

/** The line that a hook adds to standard error. */
const REPORT = /^ghostline-details (\{.*\})$/m;

/** The environment that loads the hooks. */
export function withHooks(env: Environment): Environment {
  const hook = `--require ${JSON.stringify(packageFile("dist/custom/commander-hook.cjs"))}`;
  return {
    ...env,
    NODE_OPTIONS: [env.NODE_OPTIONS, hook].filter(Boolean).join(" "),
    PYTHONPATH: [packageFile("dist/custom/python-hook"), env.PYTHONPATH].filter(Boolean).join(":"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
}

/** Hides the hooks' reports from the reader of help texts. */
export const withoutReports =
  (describe: Describe): Describe =>
  async (args) => {
    const output = await describe(args);
    return { ...output, stderr: output.stderr.replace(new RegExp(REPORT, "gm"), "") };
  };

function withReport(help: Help, report: { options: Fig.Option[]; args: Fig.Arg[] }): Help {
  const options = help.options.map((option) => {
    const reported = report.options.find((other) =>
      namesOf(option).some((name) => namesOf(other).includes(name)),
    );
    if (!reported) return option;
    const { args, isRepeatable, isPersistent, exclusiveOn } = reported;
    return mergeOption(option, {
      args: option.args && args,
      isRepeatable: isRepeatable || undefined,
      isPersistent: isPersistent || undefined,
      exclusiveOn,
    });
  });
  const isAligned = report.args.length === help.args.length;
  return {
    ...help,
    options,
    args: isAligned ? argsOf(mergeSpec({ name: [], args: help.args }, { args: report.args })) : help.args,
  };
}

/** The option as words that its parser is likely to accept. */
function sampleUse(option: Fig.Option): string[] {
  const name = namesOf(option).find((other) => other.startsWith("--")) ?? (namesOf(option)[0] as string);
  const values = argsOf(option).map(({ name: type = "", suggestions: [choice] = [] }) => {
    if (choice) return typeof choice === "string" ? choice : (namesOf(choice)[0] as string);
    return /^duration/.test(type) ? "1s" : /^stringTo/.test(type) ? "a=1" : "1";
  });
  return values.length === 1 ? [`${name}=${values[0]}`] : [name, ...values];
}

const isOwnOption = (option: Fig.Option, { inherited }: Help): boolean =>
  !namesOf(option).some((name) => name === "--help" || name === "--version" || inherited.includes(name));

/** clap refuses a second use before it gets to `--help`. */
async function tryClap(help: Help, path: string[], describe: Describe): Promise<void> {
  // An option with a list of values could take `--help` for one of them.
  const isSafe = (option: Fig.Option): boolean => argsOf(option).length < 2;
  for (const option of help.options.filter(
    (one) => isOwnOption(one, help) && isSafe(one) && !one.isRepeatable,
  )) {
    const { status } = await describe([...path, ...sampleUse(option), ...sampleUse(option), "--help"]);
    if (status === 0) option.isRepeatable = true;
  }
}

/** cobra stops offering the flags that one excludes. While a required flag is missing, it offers only those. */
async function tryCobra(help: Help, path: string[], describe: Describe): Promise<void> {
  const offeredAfter = async (given: Fig.Option[]): Promise<Fig.Option[]> => {
    const { rows } = parseCompletions(
      (await describe(["__complete", ...path, ...given.flatMap(sampleUse), "-"])).stdout,
    );
    return help.options.filter((option) => rows.some(({ name }) => namesOf(option).includes(name)));
  };
  const isFull = (offered: Fig.Option[]): boolean => offered.flatMap(namesOf).includes("--help");
  const first = await offeredAfter([]);
  const required = isFull(first) ? [] : first;
  const all = await offeredAfter(required);
  for (const option of isFull(all) ? all.filter((one) => isOwnOption(one, help)) : []) {
    const offered = await offeredAfter([...required, option]);
    const excluded = all.filter((other) => other !== option && !offered.includes(other));
    if (isFull(offered) && excluded.length > 0) option.exclusiveOn = excluded.flatMap(namesOf);
    else if (!isFull(offered) && offered.length > 0) option.dependsOn = offered.flatMap(namesOf);
  }
}

export interface Runners {
  /** Runs the program in the current folder, with the hooks. */
  ask: Describe;
  /** Runs it in an empty folder, since a made-up value may name a file. */
  tryOut: Describe;
  /** The parser that its file holds. A script may imitate clap's help, and act on an option before `--help`. */
  parser: Parser;
}

/** Whether this command's details take a run for each option. */
export const needsTrials = ({ dialect }: Help, { parser }: Runners): boolean =>
  dialect === "cobra" || (dialect === "clap" && parser === "clap");

/** The help of a command, with what its parser knows besides. */
export async function withDetails(help: Help, path: string[], runners: Runners): Promise<Help> {
  if (needsTrials(help, runners)) {
    const tried = structuredClone(help);
    await (help.dialect === "clap" ? tryClap : tryCobra)(tried, path, runners.tryOut);
    return tried;
  }
  const report = REPORT.exec((await runners.ask([...path, "--help"])).stderr)?.[1];
  return report ? withReport(help, JSON.parse(report)) : help;
}
