// Decides whether an ssh command line is a plain login to a shell, and what its settings are.
import { spawnSync } from "node:child_process";
import { hasOption, type Option, operandsAmong, optionsAmong, readTokens, wordsWithout } from "../options.ts";

/** What `ssh -G` printed: the person's config and the options together. */
export interface Settings {
  values: Record<string, string[] | undefined>;
  /** The config has a `Match` on the kind of session or on its command, as OpenSSH 10 allows. */
  dependOnSession: boolean;
}

export interface Login {
  destination: string;
  options: Option[];
  settings: Settings;
}

const GRAMMAR = {
  flags: "4 6 A a C f G g K k M N n q s T t V v X x Y y",
  withValue: "B b c D E e F I i J L l m O o P p Q R S W w",
};
const NO_SHELL = ["f", "G", "N", "n", "O", "Q", "s", "T", "V", "W"];

/** The settings that rule out a shell on a terminal, or a shared connection that asks nobody. */
const RULED_OUT: Record<string, RegExp> = {
  remotecommand: /^(?!none$)/,
  sessiontype: /^(?!default$)/,
  requesttty: /^(no|false)$/,
  stdinnull: /^yes$/,
  forkafterauthentication: /^yes$/,
  controlmaster: /ask$/,
};

/** By their arguments. Each `ssh -G` runs the config's `Match exec` commands, so no answer is asked for twice. */
export const knownSettings: Record<string, Settings | undefined> = {};

function askSsh(args: string[]): Settings | undefined {
  const { status, stdout, stderr } = spawnSync("ssh", ["-G", "-vv", ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) return undefined;
  const values: Settings["values"] = {};
  for (const [, key = "", value = ""] of stdout.matchAll(/^(\w+) (.*)$/gm))
    values[key] = [...(values[key] ?? []), value];
  return (
    values.hostname && {
      values,
      dependOnSession: /checking match for '.*\b(sessiontype|command)\b/i.test(stderr),
    }
  );
}

export function readSettings(args: string[]): Settings | undefined {
  const key = JSON.stringify(args);
  knownSettings[key] ??= askSsh(args);
  return knownSettings[key];
}

export const setting = ({ values }: Settings, key: string): string => values[key]?.[0] ?? "";

/** Two names for one account count as one host, and one address behind two jump hosts as two. */
export function accountOf(settings: Settings): string {
  const [user, hostname, port, jump] = ["user", "hostname", "port", "proxyjump"].map((key) =>
    setting(settings, key),
  );
  return `${user}@${hostname}${port === "22" ? "" : `:${port}`}${jump ? ` via ${jump}` : ""}`;
}

const argumentsOf = (options: Option[], destination: string): string[] => [
  ...wordsWithout(options, "v", "q", "E", "y"),
  "--",
  destination,
];

export function readLogin(args: string[]): Login | undefined {
  const tokens = readTokens(args, GRAMMAR) ?? [];
  const options = optionsAmong(tokens);
  const [destination, ...command] = operandsAmong(tokens);
  if (!destination || command.length > 0 || hasOption(options, ...NO_SHELL)) return undefined;
  const settings = readSettings(argumentsOf(options, destination));
  if (!settings || Object.keys(settings.values).some((key) => RULED_OUT[key]?.test(setting(settings, key))))
    return undefined;
  return { destination, options, settings };
}

/** `ssh -G` prints these values without the quotes that they need. */
const ONE_WORD = /^(identityfile|certificatefile|identityagent|setenv)$/;

/** The master connects with `-N`. These options give it what the config has for a shell instead. */
export function optionsOfShell({ options, destination, settings }: Login): string[] {
  const idle = settings.dependOnSession && readSettings(["-N", ...argumentsOf(options, destination)]);
  if (!idle) return [];
  const noProxy = !settings.values.proxyjump && !settings.values.proxycommand;
  const lines = Object.entries(settings.values).flatMap(([key, values = []]) => {
    if (key === "sessiontype" || String(values) === String(idle.values[key])) return [];
    const words = values.map((value) =>
      ONE_WORD.test(key) ? `"${value.replace(/["\\]/g, "\\$&")}"` : value,
    );
    // Only the first SetEnv counts.
    return (key === "setenv" ? [words.join(" ")] : words).map((text) => `${key} ${text}`);
  });
  return [...lines, ...(noProxy ? ["proxycommand none"] : [])].flatMap((line) => ["-o", line]);
}
