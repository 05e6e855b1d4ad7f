// A spec describes the version that its author had. What is installed is joined to it, one node at a time, as the
// walk reaches each: the program's own help, the subcommands in its man pages, and its plug-ins on PATH.

import { asArray, memoize } from "../../base/collections.ts";
import { findProgram } from "../../machine/files.ts";
import type { Listing } from "../../machine/machine.ts";
import { baseName } from "../../shells/words.ts";
import { type Help, isEmpty } from "../../specs/help/index.ts";
import { askProgram, PLAIN_HELP } from "../../specs/learn/ask.ts";
import { HelpCache } from "../../specs/learn/cache.ts";
import { childNode, type HelpNode, pathToAsk, pluginFor } from "../../specs/learn/crawl.ts";
import { type Detection, detectProgram, type InstalledProgram } from "../../specs/learn/detect.ts";
import { type Provenance, withHelp, withSubcommands } from "../../specs/learn/join.ts";
import { knownTool } from "../../specs/learn/tools.ts";
import { namesOf } from "../../specs/walk/merge.ts";
import type { Position } from "../../specs/walk/position.ts";
import type { Context } from "../context.ts";
import { useListing } from "../loads/listing.ts";
import { GRACE_MS } from "../loads/loads.ts";
import { useTask } from "../loads/task.ts";
import { useManSubcommands } from "./man-page.ts";

/** pip takes over a second to print its help on a busy machine. It is asked once, so a short setting does not apply. */
const HELP_TIMEOUT_MS = 10_000;

/** On another host, looking for an upgrade takes several round trips, which is too much for every prompt. */
const REMOTE_RECHECK_MS = 60_000;

export function useProgram(context: Context, word: string, hasSpec: boolean): Detection {
  const { id, state, settings, machine, executor, services } = context.prompt;
  const { help, specs } = settings.suggest.providers;
  // A function of that name may do anything, but a well-known tool is often wrapped in one.
  const isShadowed = [state.functions, state.builtins].some((names) => names.includes(word));
  const isKnown = knownTool(baseName(word)).style !== undefined;
  if (!help || !specs || (!isKnown && (isShadowed || machine.host !== ""))) return undefined;
  return useTask<Detection>(context, `program\0${state.cwd}\0${word}`, {
    name: "installed program",
    ...(machine.host === "" ? { version: id } : { maxAgeMs: REMOTE_RECHECK_MS }),
    graceMs: hasSpec && !isKnown ? 0 : GRACE_MS,
    timeoutMs: HELP_TIMEOUT_MS,
    run: ({ signal }) =>
      detectProgram(word, {
        machine,
        state,
        signal,
        hasRun: (name) => services.history.hasRun(name),
        isTrusted: (folder) => executor.trust.covers(folder),
      }),
  }).value;
}

function useHelp(context: Context, program: InstalledProgram, path: string[]): Help | undefined {
  const { state, machine, executor } = context.prompt;
  const name = [program.name, ...path].join(" ");
  const { value } = useTask<Help>(context, ["help", program.file, program.stamp, name].join("\0"), {
    name: `help of ${name}`,
    graceMs: GRACE_MS,
    timeoutMs: HELP_TIMEOUT_MS,
    run: ({ signal }, trace) =>
      new HelpCache(machine, state.env, program).help(path, () =>
        askProgram(program, path, (args) => {
          trace.commands.push([program.file, ...args].map((word) => word || '""').join(" "));
          return executor.describe([program.file, ...args], signal, PLAIN_HELP);
        }),
      ),
  });
  if (!value || isEmpty(value)) return undefined;
  context.notes.explanation.specs.push({ name, source: `learnt from ${program.file}` });
  return value;
}

const pluginsIn = memoize((_listing: Listing) => new Map<string, Fig.Subcommand[]>());

/** The programs on PATH that `command` runs as its subcommands, in a list for each folder that has any. */
function usePlugins(context: Context, command: string): Fig.Subcommand[][] {
  const folders = new Set(
    context.prompt.state.env.PATH?.split(":").filter((folder) => folder.startsWith("/")),
  );
  const lists = [...folders].map((folder) => {
    const listing = useListing(context, folder, { programs: true });
    if (!listing) return [];
    const known = pluginsIn(listing);
    const plugin = (file: string): Fig.Subcommand => {
      const name = file.slice(command.length + 1);
      // For kubectl, a further dash starts a deeper subcommand, and an underscore stands for a dash.
      const word = knownTool(command).style === "cobra" ? name.replace(/-.*/, "").replaceAll("_", "-") : name;
      return {
        name: word,
        description: `Runs ${file}`,
        args: { template: "filepaths", isOptional: true, isVariadic: true },
      };
    };
    if (!known.has(command))
      known.set(command, listing.names.filter((file) => file.startsWith(`${command}-`)).map(plugin));
    return known.get(command) as Fig.Subcommand[];
  });
  return lists.filter((list) => list.length > 0);
}

const joins = memoize((_node: Fig.Subcommand) => new WeakMap<object, Fig.Subcommand>());

/** Joins each addition to a node once, so that everything remembered about the result stays valid. */
function joinedOnce(node: Fig.Subcommand, addition: object, join: () => Fig.Subcommand): Fig.Subcommand {
  const known = joins(node);
  if (!known.has(addition)) known.set(addition, join());
  return known.get(addition) as Fig.Subcommand;
}

/** Joins what is installed to the nodes of one walk. */
export class Joiner {
  private readonly trails = new Map<Position, HelpNode | undefined>();

  constructor(private readonly context: Context) {}

  /** `word` is the one that led to the node. A command with no spec starts from a node that has only a name. */
  join(start: Fig.Subcommand, word: string, position: Position, hasSpec: boolean): Fig.Subcommand {
    const { context } = this;
    const isTop = position.path.length === 1;
    const trail = isTop ? this.top(word, hasSpec) : this.below(this.trails.get(position), start, word);
    this.trails.set(position, trail);
    let node = start;
    if (trail?.help) {
      const { help, program } = trail;
      const inherited = position.optionLayers.flat().filter((option) => option?.isPersistent);
      node = joinedOnce(node, help, () =>
        withHelp(start, help, { inherited, parent: position.node, isPartial: program.partial }),
      );
    }
    const add = (listed: Fig.Subcommand[], standing: Provenance): void => {
      const base = node;
      node = joinedOnce(base, listed, () => withSubcommands(base, listed, standing));
    };
    // A program that has listed its subcommands needs no page to do so, and tar's modes are not subcommands.
    const takesWords = asArray(start.subcommands).some((child) => /^\w\w/.test(namesOf(child)[0] ?? ""));
    const pages = takesWords && !trail ? useManSubcommands(context, position.path) : undefined;
    if (pages) add(pages, "man page");
    if (isTop && hasSpec && knownTool(position.command).plugins)
      for (const plugins of usePlugins(context, position.command)) add(plugins, "plug-in");
    return node;
  }

  private top(word: string, hasSpec: boolean): HelpNode | undefined {
    const program = useProgram(this.context, word, hasSpec);
    if (!program || program === "by hand") return undefined;
    return { program, path: [], help: useHelp(this.context, program, []) };
  }

  private below(above: HelpNode | undefined, node: Fig.Subcommand, word: string): HelpNode | undefined {
    const names = [word, ...namesOf(node)];
    const listed = above?.help?.subcommands.find(({ name }) => name.some((other) => names.includes(other)));
    if (!above || !listed) return above && { ...above, help: undefined };
    const [path, plugin] = [pathToAsk(above, listed), pluginFor(above, listed)];
    const mayAsk = path && !(plugin && this.isOnPath(plugin));
    const program = above.program as InstalledProgram;
    return childNode(above, listed, mayAsk ? useHelp(this.context, program, path) : undefined);
  }

  /** True too while PATH has not been read yet. */
  private isOnPath(name: string): boolean {
    const { id, state, machine } = this.context.prompt;
    const { value } = useTask<boolean>(this.context, `plug-in\0${name}`, {
      name: "plug-in",
      timeoutMs: HELP_TIMEOUT_MS,
      version: id,
      graceMs: GRACE_MS,
      run: async () => (await findProgram(machine, name, state.env.PATH)) !== undefined,
    });
    return value ?? true;
  }
}
