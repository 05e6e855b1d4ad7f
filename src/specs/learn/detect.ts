// Which programs may be run with `--help` automatically. One that ignores `--help` would do its real work, so it
// must be a well-known tool, or a compiled program whose argument parser is known to answer for it.
import { basename, dirname, join, resolve } from "node:path";
import { findProgram } from "../../machine/files.ts";
import type { Machine } from "../../machine/machine.ts";
import { findUntrusted } from "../../machine/projects.ts";
import type { ShellState } from "../../shells/state.ts";
import { HelpCache, type Parser } from "./cache.ts";
import { knownTool, type Program } from "./tools.ts";

/** One version of a program. */
export type InstalledProgram = Program & { stamp: string };

/** `by hand`: only the person can say that asking it is safe, with `ghostline spec learn`. */
export type Detection = InstalledProgram | "by hand" | undefined;

export interface DetectContext {
  machine: Machine;
  state: Pick<ShellState, "cwd" | "env">;
  hasRun(name: string): Promise<boolean>;
  isTrusted(folder: string): Promise<boolean>;
  signal: AbortSignal;
}

/** ELF, and Mach-O for one architecture or several. */
const MAGIC = ["7f454c46", "cffaedfe", "cefaedfe", "cafebabe", "cafebabf"];
/** Paths that the compiler leaves in the file, even a stripped one. */
const MARKS: [string, Parser][] = [
  ["github.com/spf13/cobra", "cobra"],
  ["clap_builder", "clap"],
  ["clap-rs/clap", "clap"],
  ["/clap-2.", "clap"],
];
const LONGEST_MARK = Math.max(...MARKS.map(([mark]) => mark.length));
/** Searched in about a millisecond, so keys are answered in between. */
const CHUNK_BYTES = 1 << 20;
/** Above deno, the largest such tool known. */
const MAX_PROGRAM_BYTES = 512 << 20;

/** The argument parser that a compiled program holds. */
export async function parserIn(
  { file, size }: { file: string; size: number },
  { machine, signal }: Pick<DetectContext, "machine" | "signal">,
): Promise<Parser> {
  for (let from = 0; from < Math.min(size, MAX_PROGRAM_BYTES); from += CHUNK_BYTES) {
    signal.throwIfAborted();
    const chunk = await machine.readRange?.(file, from, CHUNK_BYTES + LONGEST_MARK);
    const found = MARKS.find(([mark]) => chunk?.includes(mark));
    if (found) return found[1];
  }
  return "other";
}

/** Whether the program lies in the project that the shell is in, or in another one, and that is not trusted. */
async function isInUntrustedProject(
  paths: string[],
  { machine, state, isTrusted }: DetectContext,
): Promise<boolean> {
  const env = { ...state.env, PATH: paths.map(dirname).join(":") };
  return (await findUntrusted({ ...state, env }, machine, { covers: isTrusted })).onPath.length > 0;
}

/** The program that a command's word leads to, if it may be asked. */
export async function detectProgram(word: string, context: DetectContext): Promise<Detection> {
  const { machine, state } = context;
  const name = basename(word);
  const file = word.includes("/")
    ? resolve(state.cwd, word)
    : await findProgram(machine, word, state.env.PATH);
  if (!file) return undefined;
  const [[info], [real = file]] = await Promise.all([machine.stat([file]), machine.realPaths([file])]);
  if (!info?.executable) return undefined;
  const isOnPath = (state.env.PATH ?? "").split(":").some((folder) => join(folder, name) === file);
  if (!isOnPath) return "by hand";

  const tool = knownTool(name);
  // A version manager's one program stands for many.
  const shim = tool.shim || !basename(real).includes(name) || /\/(shims|corepack)\//.test(real);
  const program = { ...tool, name, file, stamp: info.stamp, shim };
  if (!tool.style && !MAGIC.includes((await machine.readRange?.(file, 0, 4))?.toString("hex") ?? ""))
    return "by hand";
  if (await isInUntrustedProject([file, real], context)) return "by hand";
  if (tool.style) return { ...program, style: tool.style };
  if (!(await context.hasRun(name))) return undefined;
  const cache = new HelpCache(machine, state.env, program);
  const parser = await cache.parser(() => parserIn({ file, size: info.size }, context));
  return parser === "other" ? undefined : { ...program, style: parser === "cobra" ? "cobra" : "help" };
}
