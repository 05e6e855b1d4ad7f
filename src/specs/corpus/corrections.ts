import { asArray, memoize } from "../../base/collections.ts";
import { mergeOption, mergeSpec, namesOf } from "../walk/merge.ts";
import { EXPANDS_ALIASES } from "./git-aliases.ts";
import { mendNames } from "./misspelt-names.ts";
import { readPacked } from "./pack.ts";

/** specs/corrections/NAME.json. */
interface Correction {
  /** Takes the correction of another command. */
  like?: string;
  /** Laid over the spec by `mergeSpec`. */
  spec?: object;
  /** Laid over that where the program is not macOS's. */
  linux?: object;
  /** The letters of the flags that only macOS's program has. */
  macFlags?: string;
  /** Options whose argument has one of these names may be repeated, and take one value each time. */
  repeatable?: string[];
  /** Laid over each option of that name, in whichever subcommand. */
  everywhere?: Fig.Option[];
}

/** An entry of specs/corrections/_generators.json. */
interface Replacement {
  /** Parts of a generator's command line or of its functions' source, all of which it must have. */
  match: string | string[];
  use: Fig.Generator | Fig.Generator[];
}

const ONE_AT_A_TIME = { isRepeatable: true, args: { isVariadic: false } };

let replacements: Replacement[] | undefined;

/** Whether a replacement applies to a generator of Fig's. */
export function matches({ match }: Replacement, { script, custom, postProcess }: Fig.Generator): boolean {
  const code = script ?? custom;
  const command = typeof code === "object" ? Object.values(code).flat().join(" ") : String(code);
  return asArray(match).every((part) => `${command} ${postProcess}`.includes(part));
}

const replace = memoize((generator: Fig.Generator): Fig.Generator[] => {
  replacements ??= readPacked<{ default: Replacement[] }>("corrections", "_generators")?.default ?? [];
  return asArray(replacements.find((replacement) => matches(replacement, generator))?.use ?? generator);
});

function correctParts(node: Fig.Subcommand | Fig.Option, correction: Correction, seen: Set<object>): void {
  mendNames(node);
  for (const arg of asArray(node.args)) {
    if (arg.generators)
      arg.generators = [...new Set(asArray(arg.generators).filter(Boolean).flatMap(replace))];
  }
  if (!("options" in node || "subcommands" in node) || seen.has(node)) return;
  seen.add(node);
  for (const child of [...asArray(node.options), ...asArray(node.subcommands)])
    correctParts(child, correction, seen);
  const { repeatable = [], everywhere = [] } = correction;
  if (repeatable.length + everywhere.length === 0) return;
  node.options &&= asArray(node.options).map((option) => {
    const repeats = repeatable.includes(asArray(option.args)[0]?.name ?? "");
    const changes: object[] = everywhere.filter((change) => namesOf(option).includes(String(change.name)));
    return (repeats ? [ONE_AT_A_TIME, ...changes] : changes).reduce<Fig.Option>(mergeOption, option);
  });
}

function correctionOf(name: string): Correction {
  const correction = readPacked<{ default: Correction }>("corrections", name)?.default ?? {};
  return correction.like ? correctionOf(correction.like) : correction;
}

/** Applies our corrections to a spec that was just read from the corpus. */
export function correct(name: string, spec: Fig.Subcommand): Fig.Subcommand {
  const correction = correctionOf(name);
  correctParts(spec, correction, new Set());
  const changes = [correction.spec, name === "git" ? EXPANDS_ALIASES : undefined];
  return changes.filter((change) => change !== undefined).reduce<Fig.Subcommand>(mergeSpec, spec);
}

const awayFromMac = new WeakMap<Fig.Subcommand, Fig.Subcommand>();

/** Fig describes macOS's programs. Elsewhere, some of their flags are missing or mean something else. */
export function forPlatform(name: string, spec: Fig.Subcommand, platform: string): Fig.Subcommand {
  if (platform === "darwin") return spec;
  if (!awayFromMac.has(spec)) {
    const { macFlags = "", linux } = correctionOf(name);
    const options = [...macFlags].map((letter) => ({ name: `-${letter}`, hidden: true }));
    const changes = [...(macFlags ? [{ options }] : []), ...(linux ? [linux] : [])];
    awayFromMac.set(spec, changes.reduce<Fig.Subcommand>(mergeSpec, spec));
  }
  return awayFromMac.get(spec) as Fig.Subcommand;
}
