import { ownDetails, ownNotice, type Trace } from "../../generators/trace.ts";
import { HeldBack } from "../../machine/executor.ts";
import { messageOf } from "../../specs/custom/problem.ts";
import { CandidateList } from "../candidate.ts";
import type { Context } from "../context.ts";
import type { Load, LoadContext, LoadOptions } from "./loads.ts";

interface Traced<T> {
  result: T | undefined;
  trace: Trace;
}

export interface TaskOptions<T> extends Omit<LoadOptions<T>, "load" | "timeoutMs"> {
  name: string;
  /** The spec's generator or function that it runs. */
  part?: unknown;
  timeoutMs?: number;
  run(context: Omit<LoadContext<T>, "previous">, trace: Trace): Promise<T>;
}

/** A load that runs a spec's code or a program. It starts after the static results have gone out. */
export function useTask<T>(context: Context, key: string, options: TaskOptions<T>): Load<T> {
  const { prompt, question, loads, notes } = context;
  const timeoutMs = options.timeoutMs ?? prompt.settings.suggest.generator_timeout_ms;
  const isRepeat = loads.isUsed(key);
  const stopped = prompt.once(stoppedTraces);
  const tabs = prompt.once(rerunsForTab);
  const use = (): Load<Traced<T>> =>
    loads.use(key, {
      ...options,
      version: `${options.version} ${tabs.get(key)?.count ?? 0}`,
      timeoutMs,
      async load({ signal, interim, allow }) {
        await loads.answered();
        signal.throwIfAborted();
        const trace: Trace = { commands: [], stderr: "", ms: 0, isEarly: question.isEarly };
        // A timeout drops the value, but the commands that led to it still explain it.
        signal.addEventListener("abort", () => stopped.set(key, { ...trace, ms: timeoutMs }));
        const startedAt = Date.now();
        const running = { signal, allow, interim: (result: T) => interim({ result, trace }) };
        const result = await options.run(running, trace).catch((thrown: unknown) => {
          trace.problem ??= thrown;
          trace.thrown = thrown;
          return undefined;
        });
        trace.ms = Date.now() - startedAt;
        return { result, trace };
      },
    });
  let load = use();
  const rerun = tabs.get(key);
  const mayRunMore = question.asked || (load.value?.trace.isEarly && !question.isEarly);
  if (mayRunMore && !load.pending && load.value?.trace.heldBack && rerun?.question !== question.id) {
    tabs.set(key, { question: question.id, count: (rerun?.count ?? 0) + 1 });
    load = use();
  }
  const { value, pending, error } = load;
  const trace = value?.trace ?? (error === undefined ? undefined : stopped.get(key));
  const problem = error ?? trace?.problem;
  if (trace?.heldBack && !pending) notes.heldBack = true;
  if (problem !== undefined && !(pending && question.asked)) {
    const heldBack = problem instanceof HeldBack ? problem.notice : undefined;
    // Code that runs a program sees its status, and may have coped. A plain script cannot.
    const hasCoped =
      value?.result !== undefined && countOf(value.result) !== 0 && !(options.part as Fig.Generator)?.script;
    const notice = (hasCoped ? undefined : ownNotice(options.part, problem, trace)) ?? heldBack;
    if (notice) notes.notices.push(notice);
  }
  // A source may use a task twice in one pass.
  const { sources } = notes.explanation;
  if (!isRepeat)
    sources.push({
      name: options.name,
      commands: trace?.commands ?? [],
      ms: trace?.ms ?? 0,
      results: countOf(value?.result),
      error: problem === undefined ? undefined : messageOf(problem),
      ...(question.explain && ownDetails(options.part, trace)),
    });
  return { value: value?.result, pending, error: problem };
}

/** For each task that was held back: how often Tab has run it again, and for which question it last did. */
const rerunsForTab = (): Map<string, { question: number; count: number }> => new Map();

const stoppedTraces = (): Map<string, Trace> => new Map();

function countOf(result: unknown): number | undefined {
  return result instanceof CandidateList
    ? result.keys.length
    : Array.isArray(result)
      ? result.length
      : undefined;
}
