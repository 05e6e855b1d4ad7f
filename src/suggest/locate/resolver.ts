import { asArray, memoize } from "../../base/collections.ts";
import { assignedOnLine } from "../../generators/assignments.ts";
import { type Caller, commandRunner } from "../../generators/execute.ts";
import { findProgram } from "../../machine/files.ts";
import { hasNamesake, identify } from "../../machine/namesakes.ts";
import { parseLine } from "../../shells/language.ts";
import { DEFAULT_SHELL } from "../../shells/name.ts";
import { baseName, type Cursor } from "../../shells/words.ts";
import { builtInSpec, versionProbe } from "../../specs/corpus/builtin.ts";
import { isBuiltIn, originOf } from "../../specs/corpus/catalog.ts";
import { type SpecPlaces, specDirectories, specFilesIn } from "../../specs/custom/directories.ts";
import { fillHoles } from "../../specs/custom/holes.ts";
import { type CustomSpec, findCustomSpecs } from "../../specs/custom/index.ts";
import { markOrigin, originOf as originOfCode } from "../../specs/custom/origin.ts";
import { messageOf } from "../../specs/custom/problem.ts";
import { lineContext } from "../../specs/line-context.ts";
import { mergeSpec, withGenerated } from "../../specs/walk/merge.ts";
import type { Position } from "../../specs/walk/position.ts";
import { type Eventually, PENDING, type SpecResolver } from "../../specs/walk/walk.ts";
import type { Context } from "../context.ts";
import { GRACE_MS, identity, type Load } from "../loads/loads.ts";
import { useTask } from "../loads/task.ts";
import type { Prompt } from "../prompt.ts";
import { holds } from "../rules/commands.ts";
import { Joiner } from "./installed.ts";
import { noticeUntrustedSpec } from "./untrusted-spec.ts";

/** Reading a spec is not a generator, so a short `generator_timeout_ms` does not cut it off. */
const SPEC_TIMEOUT_MS = 5000;

/** In place of the program's spec, man page and help. The shell's own completions give the rest. */
const OWN_UTILITY: Fig.Subcommand = { name: "builtin" };

/** Joins two specs once, so that everything remembered about the result stays valid. */
function joinedOnce(join: typeof withGenerated): typeof withGenerated {
  const joiner = memoize((base: Fig.Subcommand) => memoize((added: Fig.Subcommand) => join(base, added)));
  return (base, added) => joiner(base)(added);
}
const extended = joinedOnce(mergeSpec);
const generatedInto = joinedOnce(withGenerated);

/** Most `generateSpec` functions never look at the line, and so need to run only once at a prompt. */
const generationsAtPrompt = (): Map<object, { words: string; readsTokens: boolean }> => new Map();

/** Custom specs are code that runs here, so another machine's folders are never searched for them. */
function specPlaces({ state, settings, machine, executor }: Prompt): SpecPlaces {
  const hasProjects = machine.host === "" && executor.isTrusted(state.cwd);
  return {
    env: machine.ownEnvironment(state.env),
    cwd: hasProjects ? state.cwd : undefined,
    settings,
    isTrusted: executor.isTrusted,
  };
}

const filledSpecs = new WeakMap<CustomSpec, Fig.Subcommand>();

const settled = <T>({ value, pending }: Load<T>): Eventually<T> => value ?? (pending ? PENDING : undefined);

/** Finds specs for the walk, and runs the code in them that decides where it goes. */
export class Resolver implements SpecResolver {
  /** One of the specs that it gave is the person's own. */
  foundCustom = false;

  private readonly joiner: Joiner;
  /** The commands whose spec is the person's own. That is taken to be as they want it. */
  private readonly replaced = new Set<string>();

  /** `ownUtility`: a command of the shell's own that has nothing to do with the program of its name. */
  constructor(
    private readonly context: Context,
    private readonly cursor: Cursor,
    private readonly ownUtility?: string,
  ) {
    this.joiner = new Joiner(context);
  }

  isDisabled(command: string): boolean {
    return this.context.prompt.settings.suggest.disabled_commands.includes(baseName(command));
  }

  named(name: string): Eventually<Fig.Subcommand> {
    const { context } = this;
    if (!context.prompt.settings.suggest.providers.specs) return undefined;
    const layers = this.custom(name) ?? [];
    if (layers === PENDING) return PENDING;
    const custom = layers.at(-1);
    if (!custom && name === this.ownUtility) {
      this.replaced.add(name);
      return OWN_UTILITY;
    }
    const isHidden = custom ? false : this.isOnlyFunction(name);
    if (isHidden) return isHidden === PENDING ? PENDING : undefined;
    this.foundCustom ||= custom !== undefined;
    const { platform } = context.prompt.machine;
    const fitting = custom && !custom.extend ? undefined : this.fittingSpec(name);
    if (fitting === PENDING) return PENDING;
    const builtIn = fitting ? builtInSpec(fitting, { version: this.version(name), platform }) : undefined;
    if (builtIn)
      context.notes.explanation.specs.push({ name, source: `built-in (${originOf(fitting ?? name)})` });
    if (custom && !custom.extend) this.replaced.add(name);
    return layers.reduceRight((base, layer) => {
      context.notes.explanation.specs.push({ name, source: layer.file });
      const own =
        filledSpecs.get(layer) ?? fillHoles(layer.spec, name, (other) => builtInSpec(other, { platform }));
      filledSpecs.set(layer, own);
      return base ? extended(base, own) : own;
    }, builtIn);
  }

  loaded(loadSpec: Fig.LoadSpec, word: string, position: Position): Eventually<Fig.Subcommand> {
    if (typeof loadSpec !== "function") return this.located(loadSpec);
    const caller = { code: loadSpec, typed: [word] };
    const result = settled(
      this.call("loadSpec", position.command, caller, (execute) => loadSpec(word, execute)),
    );
    return result === PENDING ? PENDING : this.located(asArray(result)[0]);
  }

  generated(node: Fig.Subcommand, tokens: string[], position: Position): Fig.Subcommand {
    const { generateSpec } = node;
    if (typeof generateSpec !== "function") return node;
    const runs = this.context.prompt.once(generationsAtPrompt);
    const last = runs.get(generateSpec);
    const words = tokens.join("\0");
    const run = last && (!last.readsTokens || last.words === words) ? last : { words, readsTokens: false };
    runs.set(generateSpec, run);
    const watched = new Proxy([...tokens, ""], {
      get(target, property) {
        run.readsTokens = true;
        return Reflect.get(target, property);
      },
    });
    const caller = { code: generateSpec, typed: position.typedAmong(tokens) };
    const { value } = this.call(
      "generateSpec",
      position.command,
      caller,
      (execute) => generateSpec(watched, execute),
      run.words,
    );
    return value && typeof value === "object" ? generatedInto(node, value as Fig.Subcommand) : node;
  }

  installed(node: Fig.Subcommand, word: string, position: Position, hasSpec: boolean): Fig.Subcommand {
    return this.replaced.has(position.command) ? node : this.joiner.join(node, word, position, hasSpec);
  }

  alias(arg: Fig.Arg, word: string, position: Position): Eventually<string[]> {
    const alias = arg.parserDirectives?.alias;
    const { prompt } = this.context;
    const caller = {
      code: alias,
      typed: [word],
      line: lineContext(position, prompt.state.cwd),
      assigned: assignedOnLine(this.cursor, position, prompt),
    };
    const text =
      typeof alias === "function"
        ? settled(this.call("alias", position.command, caller, (execute) => alias(word, execute)))
        : alias;
    if (text === PENDING) return PENDING;
    // git runs an alias that starts with `!` in a shell, so its words are not git's.
    if (typeof text !== "string" || /^\s*(!|$)/.test(text)) return undefined;
    return parseLine(`${text} `, DEFAULT_SHELL).cursor?.words.map((expanded) => expanded.text);
  }

  /** The name of the built-in spec for the program that is installed, where two programs share its name. */
  private fittingSpec(name: string): Eventually<string> {
    if (!hasNamesake(name)) return name;
    const { prompt, loads } = this.context;
    const load = loads.use<string | undefined>(`namesake ${name} ${prompt.state.env.PATH}`, {
      load: async () => (await identify(name, prompt.state, prompt.machine)).spec,
      version: prompt.id,
      graceMs: GRACE_MS,
      timeoutMs: SPEC_TIMEOUT_MS,
    });
    return settled(load);
  }

  /** The person's function `cl` has nothing to do with the corpus's `cl`, unless it wraps a program of that name. */
  private isOnlyFunction(name: string): Eventually<boolean> {
    const { prompt, loads } = this.context;
    const { functions, builtins, env } = prompt.state;
    if (!functions.includes(name) || builtins.includes(name) || !isBuiltIn(name)) return false;
    if (holds("isFunctionWithSpec", name) || holds("changesFolder", name) || holds("takesAssignments", name))
      return false;
    const load = loads.use<boolean>(`only a function ${name}`, {
      load: async () => (await findProgram(prompt.machine, name, env.PATH)) === undefined,
      version: prompt.id,
      graceMs: GRACE_MS,
      timeoutMs: SPEC_TIMEOUT_MS,
    });
    return settled(load);
  }

  /** A name, a `{ name, type }` location, or the spec itself. */
  private located(location: unknown): Eventually<Fig.Subcommand> {
    if (typeof location === "string") return this.named(location);
    if (!location || typeof location !== "object") return undefined;
    return "type" in location && (location.type === "global" || location.type === "local")
      ? this.named(String((location as Fig.SpecLocation).name))
      : (location as Fig.Subcommand);
  }

  private custom(name: string): Eventually<CustomSpec[]> {
    const { context } = this;
    const places = { ...specPlaces(context.prompt), withLines: context.question.explain };
    noticeUntrustedSpec(name, context);
    // Most commands have none, and learning that at once saves each key a second pass.
    if (specDirectories(places).every((directory) => specFilesIn(directory, name).length === 0))
      return undefined;
    const { value, pending, error } = context.loads.use<CustomSpec[]>(`spec ${name}`, {
      load: () => findCustomSpecs(name, places),
      version: `${context.prompt.id} ${context.question.id}`,
      graceMs: GRACE_MS,
      timeoutMs: SPEC_TIMEOUT_MS,
    });
    if (error !== undefined) {
      context.notes.notices.push(`Your spec for ${name} is broken: run \`ghostline spec check\``);
      context.notes.explanation.sources.push({
        name: "custom spec",
        commands: [],
        ms: 0,
        error: messageOf(error),
      });
    }
    return pending ? PENDING : value;
  }

  private version(name: string): string | undefined {
    const probe = versionProbe(name);
    const version = probe && this.call("version", name, { code: probe, typed: [] }, probe).value;
    return typeof version === "string" ? version : undefined;
  }

  /** With a `version`, it runs again when that changes, and its last result serves meanwhile. */
  private call<T>(
    name: string,
    command: string,
    caller: Caller,
    run: (execute: Fig.ExecuteCommandFunction) => Promise<T>,
    version?: string,
  ): Load<T> {
    const { context } = this;
    if (context.question.muted === command) return { value: undefined, pending: false };
    const key = [
      name,
      identity(caller.code as object),
      caller.line?.cwd ?? context.prompt.state.cwd,
      JSON.stringify([caller.line?.withOptions([command]), caller.assigned]),
      ...(version ? [] : caller.typed),
    ];
    return useTask<T>(context, key.join("\0"), {
      name,
      // An alias throws to say that a word is none.
      part: name === "alias" ? undefined : caller.code,
      version: `${context.prompt.id} ${version}`,
      graceMs: version || name === "version" ? 0 : GRACE_MS,
      async run({ signal }, trace) {
        context.enterSpec(command);
        const result = await run(commandRunner(context, caller, signal, trace));
        const origin = originOfCode(caller.code);
        if (origin) markOrigin(result, origin);
        return result;
      },
    });
  }
}
