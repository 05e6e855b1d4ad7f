import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { isDirectory } from "../../../base/directory.ts";
import { counted } from "../../../base/text.ts";
import {
  projectOf,
  projectSpecDirectory,
  projectsWithSpecs,
  specDirectories,
} from "../../../specs/custom/directories.ts";
import { messageOf, SpecError } from "../../../specs/custom/problem.ts";
import { describeSources } from "../../complete/print.ts";
import { startWorker } from "../checker/run.ts";
import { TEST_SUFFIX } from "../files.ts";
import { print } from "../messages.ts";
import { specPlaces } from "../places.ts";
import { readCases } from "./cases.ts";
import type { Reply, Request } from "./worker.ts";

// A generator may ask for a minute. Only code that loops takes longer.
const CASE_LIMIT_MS = 70_000;
const MAX_ROWS_SHOWN = 20;

const testsIn = (directory: string): string[] =>
  (isDirectory(directory) ? readdirSync(directory).sort() : [])
    .filter((name) => name.endsWith(TEST_SUFFIX))
    .map((name) => join(directory, name));

/** The test files that a path stands for: itself, a spec's, or those of a directory or project. */
function testsAt(path: string): string[] {
  const file = resolve(path);
  const own = file.endsWith(TEST_SUFFIX) ? file : file.replace(/\.\w+$|$/, TEST_SUFFIX);
  const found = isDirectory(file)
    ? [file, projectSpecDirectory(file)].flatMap(testsIn)
    : [own].filter(existsSync);
  if (found.length === 0)
    throw new Error(`${path} has no tests. They go in NAME${TEST_SUFFIX}, beside the spec`);
  return found;
}

function defaultTests(): string[] {
  const [project] = projectsWithSpecs(process.cwd());
  if (project) return testsAt(projectSpecDirectory(project));
  const found = specDirectories(specPlaces(process.env, process.cwd())).flatMap(testsIn);
  if (found.length === 0)
    throw new Error(`no tests were found. They go in NAME${TEST_SUFFIX}, beside the spec`);
  return found;
}

/** How the answer differs from what the case expects. */
function differences({ offers, omits, specDirectory }: Request, { result, unused }: Reply): string[] {
  const names = result.items.flatMap((item) => item.names);
  const { specs = [], sources = [] } = result.explanation ?? {};
  const faults = [
    ...offers.filter((name) => !names.includes(name)).map((name) => `missing:   ${name}`),
    ...omits.filter((name) => names.includes(name)).map((name) => `unwanted:  ${name}`),
    ...unused.map((command) => `never ran: ${command}`),
  ];
  const hasError = sources.some(({ error }) => error);
  if (!hasError && !specs.some(({ source }) => source.startsWith(specDirectory)))
    faults.push(`no spec in ${specDirectory} serves this line`);
  if (faults.length === 0 && !hasError) return [];
  const shown = [...names.slice(0, MAX_ROWS_SHOWN), ...(names.length > MAX_ROWS_SHOWN ? ["…"] : [])];
  const ran = sources.filter(({ commands, error }) => error || commands.length > 0);
  return [...faults, `offered:   ${shown.join(", ") || "nothing"}`, ...describeSources(ran)];
}

/** Each case has a new thread, so that it starts afresh, and a spec that loops or crashes fails only that case. */
async function runCase(request: Request): Promise<string[]> {
  if (!isDirectory(request.cwd)) return [`its cwd does not exist: ${request.cwd}`];
  const worker = startWorker("test");
  const signal = AbortSignal.timeout(CASE_LIMIT_MS);
  try {
    worker.postMessage(request);
    const [reply] = await once(worker, "message", { signal });
    return differences(request, reply);
  } catch (error) {
    return [signal.aborted ? "did not finish. Look for an endless loop" : `error:     ${messageOf(error)}`];
  } finally {
    await worker.terminate();
  }
}

export async function test(paths: string[]): Promise<void> {
  const files = [...new Set(paths.length > 0 ? paths.flatMap(testsAt) : defaultTests())];
  const suites = files.map((file) => {
    try {
      return { file, cases: readCases(file) };
    } catch (error) {
      throw error instanceof SpecError ? error : new SpecError({ file, message: messageOf(error) });
    }
  });
  const scratch = mkdtempSync(join(tmpdir(), "ghostline-test-"));
  let [count, failed] = [0, 0];
  try {
    for (const { file, cases } of suites) {
      const root = projectOf(file) ?? process.cwd();
      for (const one of cases) {
        const place = { cwd: resolve(root, one.cwd), root: realpathSync(root), specDirectory: dirname(file) };
        const faults = await runCase({ ...one, ...place, scratch });
        count++;
        if (faults.length === 0) continue;
        failed++;
        const shown = relative(".", file).startsWith("..") ? file : relative(".", file);
        print([`${shown}:${one.at}: ${JSON.stringify(one.line)}`, ...faults].join("\n  "));
      }
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  print(`Ran ${counted(count, "case")}: ${failed > 0 ? `${failed} failed` : "all passed"}`);
  if (failed > 0) process.exitCode = 1;
}
