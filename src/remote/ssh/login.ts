// Decides whether an ssh command line is a plain login to a shell, and what its settings are.
import { hasOption, type Option, operandsAmong, optionsAmong, readTokens, wordsWithout } from "../options.ts";
import { outputOf } from "../programs.ts";

export interface Login {
  destination: string;
  options: Option[];
  /** What `ssh -G` printed: the person's config and the options together. */
  settings: Map<string, string>;
}

const GRAMMAR = {
  flags: "4 6 A a C f G g K k M N n q s T t V v X x Y y",
  withValue: "B b c D E e F I i J L l m O o P p Q R S W w",
};
const NO_SHELL = ["f", "G", "N", "n", "O", "Q", "s", "T", "V", "W"];
/** ssh runs several times, and a pipe such as `-F <(…)` can be read only once. */
const READ_ONCE = /\/dev\/(fd\/|stdin)|\/proc\/self\//;

/** The settings that rule out a shell on a terminal, or a shared connection that asks nobody. */
const RULED_OUT: Record<string, RegExp> = {
  remotecommand: /^(?!none$)/,
  sessiontype: /^(?!default$)/,
  requesttty: /^(no|false)$/,
  stdinnull: /^yes$/,
  forkafterauthentication: /^yes$/,
  controlmaster: /ask$/,
};

export function sshSettings(args: string[]): Map<string, string> | undefined {
  const printed = outputOf(["ssh", "-G", ...args]);
  const pairs = Array.from(
    printed?.matchAll(/^(\w+) (.*)$/gm) ?? [],
    ([, key = "", value = ""]) => [key, value] as const,
  );
  return pairs.length > 0 ? new Map(pairs) : undefined;
}

/** Two names for one account count as one host, and one address behind two jump hosts as two. */
export function accountOf(settings: Map<string, string>): string {
  const [user, hostname, port, jump] = ["user", "hostname", "port", "proxyjump"].map((key) =>
    settings.get(key),
  );
  return `${user}@${hostname}${port === "22" ? "" : `:${port}`}${jump ? ` via ${jump}` : ""}`;
}

export function readLogin(args: string[]): Login | undefined {
  const tokens = args.some((word) => READ_ONCE.test(word)) ? undefined : readTokens(args, GRAMMAR);
  const options = optionsAmong(tokens ?? []);
  const [destination, ...command] = operandsAmong(tokens ?? []);
  if (!destination || command.length > 0 || hasOption(options, ...NO_SHELL)) return undefined;
  const settings = sshSettings([...wordsWithout(options, "v", "E"), "--", destination]);
  if (!settings || [...settings].some(([key, value]) => RULED_OUT[key]?.test(value))) return undefined;
  return { destination, options, settings };
}
