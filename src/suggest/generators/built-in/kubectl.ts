import { linesOf, type NativeCall, type NativeSource, optionValues } from "./source.ts";

const NAME = /^[a-z\d][\w.-]*$/i;
const TAKES_VALUE = /^(-[nolcfk]|--(namespace|context|output|selector|container|filename|kubeconfig))$/;

/** The verbs, then the resource's type and name. */
const operandsOf = ({ tokens }: NativeCall): string[] =>
  tokens
    .slice(0, -1)
    .filter((token, at) => at > 0 && !token.startsWith("-") && !TAKES_VALUE.test(tokens[at - 1] ?? ""));

/** Asks in the namespace and context that the line names. A typed kubeconfig is not used: it can run programs. */
async function get({ tokens, run }: NativeCall, ...args: string[]): Promise<string> {
  const scope = [
    ...optionValues(tokens, "-n", "--namespace").map((name) => `--namespace=${name}`),
    ...optionValues(tokens, "--context").map((name) => `--context=${name}`),
  ];
  return run(["kubectl", "get", ...args, ...scope]);
}

const namesOfType = async (call: NativeCall, type: string): ReturnType<NativeSource> =>
  linesOf(await get(call, type, "-o", "name")).map((line) => ({
    name: line.slice(line.indexOf("/") + 1),
    priority: 60,
  }));

export const namespaces: NativeSource = (call) => namesOfType(call, "namespaces");

export const pods: NativeSource = (call) => namesOfType(call, "pods");

export const resources: NativeSource = async (call) => {
  const operands = operandsOf(call);
  const type = operands[/^(apply|auth|rollout|set)$/.test(operands[0] ?? "") ? 2 : 1] ?? "";
  return NAME.test(type) ? namesOfType(call, type) : [];
};

export const containers: NativeSource = async (call) => {
  const pod = operandsOf(call)[1]?.replace(/^pods?\//, "") ?? "";
  const names = NAME.test(pod)
    ? await get(call, "pod", pod, "-o", "jsonpath={.spec.containers[*].name}")
    : "";
  return names.split(/\s+/).map((name) => ({ name }));
};
