import { Worker } from "node:worker_threads";
import { type Environment, packageFile } from "../../../base/paths.ts";
import { listSpecFiles, specDirectories } from "../../../specs/custom/directories.ts";
import { messageOf, type SpecProblem } from "../../../specs/custom/problem.ts";
import { specPlaces } from "../places.ts";
import type { CheckMessage } from "./worker.ts";

// No program runs during a check, so a function returns at once. Reading the largest spec takes a few seconds.
const CALLBACK_LIMIT_MS = 3000;
const READING_LIMIT_MS = 20_000;
const HEAP_LIMIT_MB = 1024;

/** A thread for a spec's code, whose output is dropped. */
export function startWorker(name: "check" | "test"): Worker {
  const worker = new Worker(packageFile(`dist/custom/${name}.cjs`), {
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
  });
  worker.stdout.resume();
  worker.stderr.resume();
  return worker.on("error", () => undefined);
}

/** Resolves to whether the worker can go on to another file. */
function checkIn(worker: Worker, file: string, problems: SpecProblem[]): Promise<boolean> {
  return new Promise((resolve) => {
    let place: Omit<SpecProblem, "message"> = { file };
    let timer: NodeJS.Timeout | undefined;
    const finish = (failure?: string): void => {
      clearTimeout(timer);
      worker.off("message", onMessage).off("error", onError).off("exit", onExit);
      if (failure) problems.push({ ...place, message: failure });
      resolve(!failure);
    };
    const allow = (limitMs: number): void => {
      clearTimeout(timer);
      const failure = `did not finish in ${limitMs / 1000} s. Look for an endless loop, or a promise that never settles`;
      timer = setTimeout(finish, limitMs, failure);
    };
    const onMessage = (message: CheckMessage): void => {
      if ("done" in message) finish();
      else if ("problem" in message) problems.push(message.problem);
      else {
        place = message.entering;
        allow(place.field ? CALLBACK_LIMIT_MS : READING_LIMIT_MS);
      }
    };
    const onError = (error: Error): void =>
      finish(`failed with "${messageOf(error)}". Look for an endless loop`);
    const onExit = (): void => finish("ended the thread that it ran in. Remove the call that exits");
    worker.on("message", onMessage).on("error", onError).on("exit", onExit);
    allow(READING_LIMIT_MS);
    worker.postMessage(file);
  });
}

/** The problems in these specs. They run in a thread of their own, so one that loops is only a problem too. */
export async function checkSpecFiles(files: string[]): Promise<SpecProblem[]> {
  const problems: SpecProblem[] = [];
  let worker: Worker | undefined;
  for (const file of files) {
    worker ??= startWorker("check");
    const found: SpecProblem[] = [];
    if (!(await checkIn(worker, file, found))) {
      void worker.terminate();
      worker = undefined;
    }
    problems.push(...found.sort((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0)));
  }
  void worker?.terminate();
  // Specs that import one file each meet its problems.
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

/** Every custom spec that applies in `cwd`, and what is wrong with them. */
export async function checkCustomSpecs(
  env: Environment,
  cwd: string,
): Promise<{ files: string[]; problems: SpecProblem[] }> {
  const files = listSpecFiles(specDirectories(specPlaces(env, cwd))).map(({ file }) => file);
  return { files, problems: await checkSpecFiles(files) };
}
