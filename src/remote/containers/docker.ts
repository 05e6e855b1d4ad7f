import { hasOption, operandsAmong, optionsAmong, optionValue, wordsWithout } from "../options.ts";
import type { Target } from "../target.ts";
import { readGoTokens } from "./go-options.ts";

const GLOBAL = {
  flags: "debug/D tls tlsverify",
  withValue: "config context/c host/H log-level/l tlscacert tlscert tlskey",
};
const EXEC = {
  flags: "interactive/i privileged tty/t",
  withValue: "detach-keys env/e env-file user/u workdir/w",
};

/** For `docker [OPTIONS] exec -it [OPTIONS] CONTAINER SHELL`, and nothing else. */
export function dockerTarget(args: string[]): Target | undefined {
  const execAt = args.indexOf("exec");
  const start = args.slice(0, execAt + 1);
  const global = readGoTokens(start, GLOBAL);
  const tokens = readGoTokens(args.slice(execAt + 1, -2), EXEC);
  const [container = "-", shell = "-"] = args.slice(execAt + 1).slice(-2);
  if (!global || !/^(container )?exec$/.test(operandsAmong(global).join(" "))) return undefined;
  if (!tokens || operandsAmong(tokens).length > 0 || container.startsWith("-")) return undefined;
  const options = optionsAmong(tokens);
  if (!hasOption(options, "interactive") || !hasOption(options, "tty")) return undefined;

  const { DOCKER_CONTEXT, DOCKER_HOST } = process.env;
  const [context, address] = ["context", "host"].map((name) => optionValue(optionsAmong(global), name));
  const engine = context || address || DOCKER_CONTEXT || DOCKER_HOST;
  const exec = (words: string[], ...without: string[]): string[] => [
    ...["docker", ...start, ...wordsWithout(options, ...without), container, ...words],
  ];
  return {
    host: `docker:${engine ? `${engine}/` : ""}${container}`,
    names: [container],
    shell,
    connect: async () => ({
      withoutTerminal: (words) => exec(words, "tty"),
      onTerminal: exec,
      plain: ["docker", ...args],
    }),
  };
}
