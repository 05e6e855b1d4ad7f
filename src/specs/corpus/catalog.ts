import { isPacked, packedNames, readPacked } from "./pack.ts";

export const originOf = (name: string): "fig" | "ghostline" =>
  isPacked("ghostline", name) ? "ghostline" : "fig";

let descriptions: Map<string, string> | undefined;

/** What a command's built-in spec says of it, without loading that spec. */
export function commandDescription(name: string): string | undefined {
  descriptions ??= new Map(readPacked<[string, string][]>("catalog", "descriptions"));
  return descriptions.get(name);
}

/** Whether a spec ships under this name, which may be one that another spec loads, such as `aws/s3`. */
export const isBuiltIn = (name: string): boolean =>
  isPacked("ghostline", name) || isPacked("fig", name) || isPacked("fig", `${name}/index`);

/** The commands that ship with a spec, by name. Ours replace Fig's. */
export function builtInSpecs(): { name: string; origin: "fig" | "ghostline" }[] {
  const commands = packedNames("fig")
    .map((name) => name.replace(/\/index$/, ""))
    .filter((name) => /^(@[^/]+\/)?[^/]+$/.test(name));
  return [...new Set([...commands, ...packedNames("ghostline")])]
    .sort()
    .map((name) => ({ name, origin: originOf(name) }));
}
