import { setTimeout as sleep } from "node:timers/promises";
import { assignedOnLine } from "../../../generators/assignments.ts";
import { type BuiltInContext, builtInGenerator } from "../../../generators/built-in/index.ts";
import { commandRunner } from "../../../generators/execute.ts";
import { type RestOfLine, restOfLine } from "../../../generators/rest-of-line.ts";
import type { Trace } from "../../../generators/trace.ts";
import { queryStart, shouldRerun } from "../../../generators/triggers.ts";
import { lineContext } from "../../../specs/line-context.ts";
import type { Walk } from "../../../specs/walk/walk.ts";
import { type CandidateList, type Group, NO_CANDIDATES } from "../../candidate.ts";
import type { Context } from "../../context.ts";
import { GRACE_MS, identity } from "../../loads/loads.ts";
import { useTask } from "../../loads/task.ts";
import type { Generator } from "../../locate/kinds.ts";
import type { Argument, ArgumentSlot } from "../../locate/slot.ts";
import { generatedList } from "./candidates.ts";

/** Fig gives a script only the tokens. A `script_template` needs the options' values too. */
type Script = (
  tokens: string[],
  values: Map<string, string>,
) => string[] | Fig.ExecuteCommandInput | undefined;

/** As in Fig. */
const DEBOUNCE_MS = 200;
/** The longest that a command may ask for. Fig ends a program after as long. */
const MAX_TIMEOUT_MS = 60_000;
/** A line left standing this long asks again. */
const MAX_AGE_MS = 30_000;

/** For each generator at this prompt: the term that it last ran for, and the one that it last saw. */
const runsAtPrompt = (): Map<string, { ranFor: string; seen: string; count: number }> => new Map();

/** Starts the generator if its trigger says so, and gives what it has so far. */
export function useGenerator(
  slot: ArgumentSlot,
  context: Context,
  { generator: declared, arg, from }: Argument & { generator: Generator },
): Group {
  const { walk: walked, word } = slot;
  const builtIn = builtInGenerator(declared.builtin);
  const generator: Generator = { ...builtIn, ...declared };
  const assigned = assignedOnLine(slot.cursor, walked.position, context.prompt);
  const term = word.text.slice(from);
  const finished = walked.words.slice(walked.position.firstToken);
  const rest = builtIn && restOfLine(slot.line, slot.cursor, context.prompt.state);
  const key = [
    identity(declared),
    context.prompt.id,
    // One pass may also ask about other lines, whose terms must not trigger each other's runs.
    slot.line === context.question.line ? word.text.slice(0, from) : `elsewhere ${word.text}`,
    JSON.stringify([assigned, rest]),
    ...walked.words,
  ].join("\0");

  const runs = context.prompt.once(runsAtPrompt);
  const run = runs.get(key) ?? { ranFor: term, seen: term, count: 0 };
  if (run.seen !== term && shouldRerun(generator, arg, term, run))
    Object.assign(run, { ranFor: term, count: run.count + 1 });
  run.seen = term;
  runs.set(key, run);

  const load = useTask<CandidateList>(context, key, {
    name: builtIn ? `built-in ${generator.builtin}` : "generator",
    part: declared,
    version: run.count,
    forPrompt: true,
    maxAgeMs: MAX_AGE_MS,
    graceMs: arg.debounce ? 0 : GRACE_MS,
    timeoutMs:
      Math.max(context.prompt.settings.suggest.generator_timeout_ms, Number(generator.scriptTimeout) || 0) +
      (arg.debounce ? DEBOUNCE_MS : 0),
    exact: generator.getQueryTerm !== undefined,
    async run({ signal, interim, allow }, trace) {
      if (arg.debounce) await sleep(DEBOUNCE_MS, undefined, { signal });
      context.enterSpec(walked.position.command);
      const tokens = [...finished, word.text];
      return generate(
        {
          context,
          walked,
          generator,
          declared,
          arg,
          tokens,
          assigned,
          rest,
          term,
          signal,
          allow,
          trace,
        },
        interim,
      );
    },
  });
  return {
    list: load.value ?? NO_CANDIDATES,
    from: from + queryStart(generator, term),
    pending: load.pending,
  };
}

interface Call {
  context: Context;
  walked: Walk;
  generator: Generator;
  /** As the spec has it, without a built-in one's fields. */
  declared: Generator;
  arg: Fig.Arg;
  tokens: string[];
  assigned: Record<string, string>;
  rest: RestOfLine | undefined;
  term: string;
  signal: AbortSignal;
  allow(ms: number): void;
  trace: Trace;
}

async function generate(call: Call, interim: (list: CandidateList) => void): Promise<CandidateList> {
  const { context, walked, generator, tokens, signal, trace } = call;
  const { position } = walked;
  const { machine, state: shell } = context.prompt;
  const line = lineContext(position, shell.cwd);
  const state = { ...shell, cwd: line.cwd, env: { ...shell.env, ...call.assigned } };
  const { script, custom, cache: rule } = generator;
  const typed = [...walked.position.typedAmong(tokens.slice(1)), call.term];
  const runCommand = commandRunner(
    context,
    {
      typed,
      line,
      generator: call.declared,
      assigned: call.assigned,
      code: generator.builtin ? undefined : (script ?? custom),
    },
    signal,
    trace,
  );
  const execute: typeof runCommand = (input) => {
    call.allow(Math.min(Number(input?.timeout) || 0, MAX_TIMEOUT_MS));
    return runCommand(input);
  };
  const cached = async <T>(
    subject: unknown,
    load: () => Promise<T>,
    toList: (value: T) => CandidateList,
  ): Promise<CandidateList> => {
    if (!rule) return toList(await load());
    const scope = [rule.cacheByDirectory && state.cwd, line.withOptions([position.command]), call.assigned];
    const key = JSON.stringify([identity(call.declared), scope, rule.cacheKey ?? subject]);
    const entry = { key, rule, command: walked.position.command, isSound: () => trace.problem === undefined };
    return toList(
      await context.prompt.services.cache.through(entry, load, (stale) => interim(toList(stale))),
    );
  };

  if (script) {
    const given = typeof script === "function" ? (script as Script)(tokens, position.values) : script;
    if (!given || (Array.isArray(given) && given.length === 0)) return generatedList([]);
    const input = Array.isArray(given) ? { command: given[0] as string, args: given.slice(1) } : given;
    const kind = input.command === "git" && input.args?.includes("branch") ? "branch" : undefined;
    const { splitOn, postProcess } = generator;
    return cached(
      input,
      async () => (await execute(input)).stdout,
      (output) => generatedList(splitOn ? output.split(splitOn) : postProcess?.(output, tokens), kind),
    );
  }
  const surroundings = {
    currentWorkingDirectory: state.cwd,
    currentProcess: state.shell,
    environmentVariables: { ...state.env },
    searchTerm: call.term,
    isDangerous: call.arg.isDangerous,
    sshPrefix: "",
    ...(generator.builtin && ({ position, state, machine, ...call.rest } satisfies BuiltInContext)),
  };
  return cached(tokens, async () => custom?.(tokens, execute, surroundings), generatedList);
}
