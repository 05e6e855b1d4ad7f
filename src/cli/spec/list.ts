import { stampOf } from "../../base/stamp.ts";
import { counted } from "../../base/text.ts";
import { listSpecFiles, type SpecPlaces, specDirectories } from "../../specs/custom/directories.ts";
import { loadSpecFile } from "../../specs/custom/load/index.ts";
import { SourceFiles } from "../../specs/custom/source-files.ts";
import { allCachedHelp } from "../../specs/learn/cache.ts";
import { builtInNames } from "./places.ts";

export interface SpecSource {
  name: string;
  /** A custom spec's file, `fig` for the corpus, `ghostline` for one of our own, or the program that was asked. */
  source: string;
  status: "active" | "replaces" | "extends" | "hidden" | "broken" | "learnt";
  /** What the program has been asked about so far: `""` for its top level, and subcommands such as `pip install`. */
  nodes?: string[];
}

const NOTES: Record<Exclude<SpecSource["status"], "learnt">, string> = {
  active: "",
  replaces: " (replaces the built-in spec)",
  extends: " (extends the next spec of its name)",
  hidden: " (not used: another file has its name)",
  broken: " (broken: run ghostline spec check)",
};

async function statusOf(file: string, hasBuiltIn: boolean, hasNext: boolean): Promise<SpecSource["status"]> {
  try {
    const { extend } = await loadSpecFile(file, new SourceFiles());
    if (extend && (hasBuiltIn || hasNext)) return "extends";
    return hasBuiltIn ? "replaces" : "active";
  } catch {
    return "broken";
  }
}

/** The programs that have described themselves, in the version that is installed now. */
async function learntSources({ env, settings }: SpecPlaces): Promise<SpecSource[]> {
  const programs = new Map<string, Required<SpecSource>>();
  for (const { name, file, stamp, path } of settings.suggest.providers.help ? await allCachedHelp(env) : []) {
    if (stampOf(file) !== stamp) continue;
    const nodes = [...(programs.get(file)?.nodes ?? []), path.join(" ")].sort();
    programs.set(file, { name, source: file, status: "learnt", nodes });
  }
  return [...programs.values()];
}

/** Custom specs first, then what was learnt, then the built-in ones that still count. With `names`, only those. */
export async function listSpecSources(places: SpecPlaces, names: string[]): Promise<SpecSource[]> {
  const wanted = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name);
  const builtIn = new Map(builtInNames());
  const custom: SpecSource[] = [];
  const files = listSpecFiles(specDirectories(places)).filter(wanted);
  const replaced = new Set<string>();
  for (const [at, { name, file }] of files.entries()) {
    const hasNext = files.some((other, index) => index > at && other.name === name);
    const status = replaced.has(name) ? "hidden" : await statusOf(file, builtIn.has(name), hasNext);
    if (status === "replaces") builtIn.delete(name);
    if (status !== "extends") replaced.add(name);
    custom.push({ name, source: file, status });
  }
  const rest = [...builtIn].map(([name, source]): SpecSource => ({ name, source, status: "active" }));
  const learnt = (await learntSources(places)).filter(wanted);
  return [...custom, ...learnt, ...rest.filter(wanted).sort((a, b) => a.name.localeCompare(b.name))];
}

function describeOrigin({ source, status, nodes = [] }: SpecSource): string {
  if (status !== "learnt")
    return `${source.startsWith("/") ? source : `built-in (${source})`}${NOTES[status]}`;
  const below = nodes.filter(Boolean).length;
  return `learnt from ${source}${below > 0 ? ` (with ${counted(below, "subcommand")})` : ""}`;
}

export function describeSpecSources(specs: SpecSource[]): string {
  const width = Math.min(24, Math.max(...specs.map(({ name }) => name.length)));
  return specs
    .map((spec) => `${spec.name.padEnd(width)}  ${describeOrigin(spec)}`.replace(/\p{Cc}/gu, "?"))
    .join("\n");
}
