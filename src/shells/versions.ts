import type { ShellName } from "./name.ts";

/** The oldest versions that have what the hooks use. */
export const OLDEST_VERSION: Record<ShellName, string> = {
  zsh: "5.3",
  bash: "4.4",
  fish: "3.4",
  nu: "0.101",
  elvish: "0.19",
};

/** The number in what `--version` printed, or empty. */
export const versionIn = (printed: string): string => /\d+(\.\d+)+/.exec(printed)?.[0] ?? "";

/** A shell that prints no version is taken to be new enough. */
export const isTooOld = (shell: ShellName, version: string): boolean =>
  version !== "" && version.localeCompare(OLDEST_VERSION[shell], "en", { numeric: true }) < 0;
