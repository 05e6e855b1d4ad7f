// Starting the second shell with what the live one knows. Only this machine has one, so these files are local.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { digest } from "../base/digest.ts";
import { packageFile } from "../base/paths.ts";
import type { Bridge } from "../shells/bridge.ts";
import type { OwnCompletions } from "../shells/state.ts";
import type { AskContext } from "./context.ts";
import { BridgeProcess } from "./process.ts";

export interface Launch {
  cwd: string;
  env: Record<string, string>;
  /** A folder that can be written to. */
  cache: string;
  /** Whether a setting or a folder of scripts leads into an untrusted project, and so is kept from the shell. */
  isHidden(text: string): boolean;
}

interface Learnt extends OwnCompletions {
  searchPath: string[];
}

/** Where the fields begin, after whatever the rc files print. */
const MARKER = "ghostline-shares";

const scriptPath = (name: string): string => packageFile(`shell/bridge/${name}`);

export const shownFolders = (searchPath: string[], { isHidden }: Launch): string[] =>
  [...new Set(searchPath)].filter((entry) => entry !== "" && !isHidden(entry));

export const shownSettings = (
  bridge: Bridge,
  own: OwnCompletions | undefined,
  { isHidden }: Launch,
): string[] => bridge.settings(own?.settings ?? "").filter((setting) => !isHidden(setting));

/** `ghostline complete` has no live shell to say what the rc files define, so it runs them in one. */
async function askRcFiles(
  bridge: Bridge,
  { env }: Launch,
  folder: string,
  context: AskContext,
): Promise<Learnt> {
  const { state, settings, machine } = context;
  const { stdout } = await machine.run(
    {
      argv: [state.executable, ...bridge.shareArguments(scriptPath(bridge.shareScript), folder, MARKER)],
      env,
    },
    AbortSignal.timeout(settings.suggest.generator_timeout_ms),
  );
  const [file = "", , shared = "", ...searchPath] = stdout.split(`\0${MARKER}\0`)[1]?.split("\0") ?? [];
  return { file, version: 1, settings: shared, searchPath: [...state.completionPath, ...searchPath] };
}

async function start(
  bridge: Bridge,
  launch: Launch,
  own: Learnt,
  context: AskContext,
): Promise<BridgeProcess> {
  const { state, settings, machine } = context;
  const { cwd, env, cache } = launch;
  const searchPath = shownFolders(own.searchPath, launch);
  const args = await bridge.arguments({
    script: scriptPath(bridge.script),
    executable: state.executable,
    env,
    definitions: own.version > 0 ? own.file : "",
    searchPath,
    cacheFile: join(cache, `dump-${digest([state.executable, ...searchPath].join())}`),
    firstExisting: async (paths) => {
      const found = await machine.stat(paths);
      return paths.find((_, at) => found[at]);
    },
  });
  const child = machine.start?.({ argv: [state.executable, ...args], cwd, env }, [
    "ignore",
    "ignore",
    "ignore",
    "pipe",
  ]);
  if (!child) throw new Error("this machine cannot start a second shell");
  const process = new BridgeProcess(child, context.trackProcessGroup);
  await process.apply(shownSettings(bridge, own, launch), settings.suggest.generator_timeout_ms);
  return process;
}

/** Resolves once the shell is ready for a question. */
export async function startSecondShell(
  bridge: Bridge,
  launch: Launch,
  context: AskContext,
): Promise<BridgeProcess> {
  const { ownCompletions, completionPath } = context.state;
  if (ownCompletions)
    return start(bridge, launch, { ...ownCompletions, searchPath: completionPath }, context);
  const folder = await mkdtemp(join(tmpdir(), "ghostline-"));
  try {
    return await start(bridge, launch, await askRcFiles(bridge, launch, folder, context), context);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
