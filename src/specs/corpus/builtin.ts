import coerce from "semver/functions/coerce.js";
import compare from "semver/functions/compare.js";
import { evictOldest } from "../../base/collections.ts";
import { mergeSpec } from "../walk/merge.ts";
import { correct, forPlatform } from "./corrections.ts";
import { isPacked, packedNames, readPacked } from "./pack.ts";

interface SpecModule {
  default?: Fig.Subcommand;
  versions?: Fig.VersionDiffMap;
  getVersionCommand?: Fig.GetVersionCommand;
}

/** People use few commands, and a cloud CLI's part takes up to 7 MB. The oldest spec is dropped first. */
const MAX_LOADED = 24;
const loaded = new Map<string, Fig.Subcommand | undefined>();
const probes = new Map<string, Fig.GetVersionCommand | undefined>();

const compareVersions = (a: string, b: string): number => compare(coerce(a) ?? "0.0.0", coerce(b) ?? "0.0.0");

/** Those up to the target, oldest first; all of them when it is unknown or older than any. */
function versionsUpTo(versions: string[], target: string | undefined): string[] {
  const sorted = versions.toSorted(compareVersions);
  const reached = sorted.filter((version) => target && compareVersions(version, target) <= 0);
  return reached.length > 0 ? reached : sorted;
}

function versionFiles(name: string): string[] {
  return packedNames("fig")
    .filter((file) => file.startsWith(`${name}/`))
    .map((file) => file.slice(name.length + 1))
    .filter((version) => /^[\d.]+$/.test(version));
}

function readVersioned(name: string, version: string | undefined): Fig.Subcommand | undefined {
  const file = versionsUpTo(versionFiles(name), version).at(-1);
  const { default: base, versions = {} } = readPacked<SpecModule>("fig", `${name}/${file}`) ?? {};
  const diffs = versionsUpTo(Object.keys(versions), version).map((key) => versions[key] as object);
  return base && diffs.reduce(mergeSpec, base);
}

function read(name: string, version: string | undefined): Fig.Subcommand | undefined {
  const own = readPacked<SpecModule>("ghostline", name)?.default;
  if (own) return own;
  const versioned = isPacked("fig", `${name}/index`);
  const spec = versioned ? readVersioned(name, version) : readPacked<SpecModule>("fig", name)?.default;
  return spec && typeof spec === "object" ? correct(name, spec) : undefined;
}

/** What is installed where the shell runs. Whatever is not known is left as Fig has it. */
interface Installed {
  version?: string;
  /** As `Machine.platform` names it. */
  platform?: string;
}

/** The same object for as long as it stays loaded. */
export function builtInSpec(name: string, { version, platform }: Installed = {}): Fig.Subcommand | undefined {
  const key = `${name}\0${version ?? ""}`;
  const spec = loaded.has(key) ? loaded.get(key) : read(name, version);
  if (!spec) return undefined;
  loaded.delete(key);
  loaded.set(key, spec);
  evictOldest(loaded, MAX_LOADED);
  return platform ? forPlatform(name, spec, platform) : spec;
}

export const forgetSpecs = (): void => loaded.clear();

/** How to ask the installed program for its version, where the spec depends on it. */
export function versionProbe(name: string): Fig.GetVersionCommand | undefined {
  if (!isPacked("fig", `${name}/index`)) return undefined;
  if (!probes.has(name)) {
    const [first, ...others] = versionFiles(name);
    const diffs = Object.keys(readPacked<SpecModule>("fig", `${name}/${first}`)?.versions ?? {});
    const varies = others.length > 0 || diffs.length > 1;
    probes.set(name, varies ? readPacked<SpecModule>("fig", `${name}/index`)?.getVersionCommand : undefined);
  }
  return probes.get(name);
}
