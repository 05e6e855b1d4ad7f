import { hasOption, operandsAmong, optionsAmong, optionValue, wordsWithout } from "../options.ts";
import { outputOf } from "../spawn.ts";
import type { Target } from "../target.ts";
import { readGoTokens } from "./go-options.ts";

const GRAMMAR = {
  flags: `stdin/i tty/t quiet/q disable-compression insecure-skip-tls-verify match-server-version
    warnings-as-errors`,
  withValue: `container/c pod-running-timeout as as-group as-uid cache-dir certificate-authority
    client-certificate client-key cluster context kubeconfig namespace/n password request-timeout server/s
    tls-server-name token user username v`,
};
const ONLY_FOR_EXEC = ["stdin", "tty", "quiet", "container", "pod-running-timeout"];

interface Resource {
  metadata?: { name?: string; deletionTimestamp?: string };
  spec?: { selector?: Selector };
  status?: { phase?: string; conditions?: { type: string; status: string }[] };
  items?: Resource[];
}

/** A service has its labels directly, and a workload under `matchLabels`. */
interface Selector {
  matchLabels?: Record<string, string>;
  matchExpressions?: { key: string; operator: string; values?: string[] }[];
}

function selectorText(selector: Selector): string {
  const { matchLabels, matchExpressions = [], ...labels } = selector;
  const conditions = matchExpressions.map(({ key, operator, values }) => {
    if (values?.length) return `${key} ${operator.toLowerCase()} (${values.join(",")})`;
    return operator === "Exists" ? key : `!${key}`;
  });
  return [...Object.entries(matchLabels ?? labels).map((pair) => pair.join("=")), ...conditions].join(",");
}

const isReady = ({ status }: Resource): boolean =>
  status?.conditions?.some(({ type, status }) => type === "Ready" && status === "True") === true;

/** `deploy/NAME` could mean another pod each time, and both of our execs must reach the same one. */
function podFor(target: string, scope: string[]): string {
  if (/^((po|pods?)\/)?[^/]+$/.test(target)) return target;
  const get = (...args: string[]): Resource =>
    JSON.parse(outputOf(["kubectl", "get", ...args, ...scope, "-o", "json"]) ?? "{}");
  const selector = selectorText(get(target).spec?.selector ?? {});
  const running = ((selector && get("pods", "--selector", selector).items) || []).filter(
    ({ status, metadata }) => status?.phase === "Running" && !metadata?.deletionTimestamp,
  );
  const name = (running.find(isReady) ?? running[0])?.metadata?.name;
  if (!name || name.startsWith("-")) throw new Error(`no running pod was found for ${target}`);
  return name;
}

/** For `kubectl exec -it [OPTIONS] POD -- SHELL`, and nothing else. */
export function kubectlTarget(args: string[]): Target | undefined {
  const [dashes, shell = ""] = args.slice(-2);
  const tokens =
    dashes === "--" && args.indexOf("--") === args.length - 2
      ? readGoTokens(args.slice(0, -2), GRAMMAR)
      : undefined;
  const options = optionsAmong(tokens ?? []);
  const [verb, target, ...more] = operandsAmong(tokens ?? []);
  if (verb !== "exec" || !target || more.length > 0) return undefined;
  if (!hasOption(options, "stdin") || !hasOption(options, "tty")) return undefined;

  const scope = wordsWithout(options, ...ONLY_FOR_EXEC);
  const context =
    optionValue(options, "context") ?? outputOf(["kubectl", "config", "current-context", ...scope])?.trim();
  const place = [context, optionValue(options, "namespace"), target, optionValue(options, "container")];
  return {
    host: `kubectl:${place.filter(Boolean).join("/")}`,
    names: [target.replace(/^.*\//, ""), target],
    shell,
    async connect() {
      const pod = podFor(target, scope);
      const exec = (words: string[], ...without: string[]): string[] => [
        ...["kubectl", "exec", ...wordsWithout(options, ...without), pod, "--", ...words],
      ];
      return {
        withoutTerminal: (words) => exec(words, "tty"),
        onTerminal: exec,
        plain: ["kubectl", ...args],
      };
    },
  };
}
