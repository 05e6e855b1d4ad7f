import { listSpecFiles, type SpecPlaces, specDirectories } from "../../specs/custom/directories.ts";
import { loadSpecFile } from "../../specs/custom/load/index.ts";
import { SourceFiles } from "../../specs/custom/source-files.ts";
import { builtInNames } from "./places.ts";

export interface SpecSource {
  name: string;
  /** A custom spec's file, `fig` for the corpus, or `ghostline` for one of our own. */
  source: string;
  status: "active" | "replaces" | "extends" | "hidden" | "broken";
}

const NOTES: Record<SpecSource["status"], string> = {
  active: "",
  replaces: " (replaces the built-in spec)",
  extends: " (extends the built-in spec)",
  hidden: " (not used: another file has its name)",
  broken: " (broken: run ghostline spec check)",
};

async function statusOf(file: string, hasBuiltIn: boolean): Promise<SpecSource["status"]> {
  try {
    const { extend } = await loadSpecFile(file, new SourceFiles());
    return hasBuiltIn ? (extend ? "extends" : "replaces") : "active";
  } catch {
    return "broken";
  }
}

/** Custom specs first, then the built-in ones that still count. With `names`, only those. */
export async function listSpecSources(places: SpecPlaces, names: string[]): Promise<SpecSource[]> {
  const wanted = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name);
  const builtIn = new Map(builtInNames());
  const custom: SpecSource[] = [];
  for (const { name, file, hiddenBy } of listSpecFiles(specDirectories(places)).filter(wanted)) {
    const status = hiddenBy ? "hidden" : await statusOf(file, builtIn.has(name));
    if (status === "replaces") builtIn.delete(name);
    custom.push({ name, source: file, status });
  }
  const rest = [...builtIn].map(([name, source]): SpecSource => ({ name, source, status: "active" }));
  return [...custom, ...rest.filter(wanted).sort((a, b) => a.name.localeCompare(b.name))];
}

export function describeSpecSources(specs: SpecSource[]): string {
  const width = Math.min(24, Math.max(...specs.map(({ name }) => name.length)));
  return specs
    .map(({ name, source, status }) => {
      const origin = source.startsWith("/") ? source : `built-in (${source})`;
      return `${name.padEnd(width)}  ${origin}${NOTES[status]}`.replace(/\p{Cc}/gu, "?");
    })
    .join("\n");
}
