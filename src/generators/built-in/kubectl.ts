import { type Call, type Item, type ListItems, lineHas, linesOf, VALUE_PRIORITY } from "./source.ts";

const NAME = /^[a-z\d][\w.-]*$/i;
/** What `kubectl rollout` takes. */
const WORKLOADS = ["deployments", "statefulsets", "daemonsets"];

/** Objects as `type/name`. kubectl prints `deployment.apps/api`, and takes it without the group too. */
const objectsOf = async ({ run }: Call, type: string): Promise<string[]> =>
  linesOf(await run("kubectl", "get", type, "-o", "name")).map((line) =>
    line.replace(/^(\w+)\.apps\//, "$1/"),
  );

const namesOfType = async (call: Call, type: string): Promise<Item[]> =>
  (NAME.test(type) ? await objectsOf(call, type) : []).map((object) => ({
    name: object.slice(object.indexOf("/") + 1),
    priority: VALUE_PRIORITY,
  }));

/** The type in `deploy/ap`. */
const typeIn = (word: string): string | undefined => /^(.*?)\//.exec(word)?.[1];

export const namespaces: ListItems = (call) => namesOfType(call, "namespaces");

/** Pods, or after `TYPE/` the objects of that type. */
export const pods: ListItems = (call) => namesOfType(call, typeIn(call.term) ?? "pods");

/** The cluster's types, or after `TYPE/` the objects of that type. */
export const types: ListItems = async (call) => {
  const type = typeIn(call.term);
  if (type !== undefined) return namesOfType(call, type);
  // The group in `deployments.apps` is needed only when two types share a name.
  const names = linesOf(await call.run("kubectl", "api-resources", "-o", "name"));
  const seen = new Set<string>();
  return names.map((name) => {
    const short = name.replace(/\..*/, "");
    return { name: !seen.has(short) && seen.add(short) ? short : name };
  });
};

/** The objects of the type that an earlier word names. After `deploy/api`, each word names its own type. */
export const resources: ListItems = async (call) => {
  const type = call.position.operands[lineHas(call, "can-i") ? 1 : 0] ?? "";
  return namesOfType(call, typeIn(call.term) ?? type);
};

export const workloads: ListItems = async (call) => {
  const type = typeIn(call.term);
  if (type !== undefined) return namesOfType(call, type);
  const objects = await Promise.all(WORKLOADS.map((workload) => objectsOf(call, workload)));
  return objects.flat().map((name) => ({ name, priority: VALUE_PRIORITY }));
};

export const containers: ListItems = async ({ position, run }) => {
  const [name = "", type = "pod"] = (position.operands[0] ?? "").split("/").reverse();
  if (!NAME.test(name) || !NAME.test(type)) return [];
  const spec = /^po(ds?)?$/.test(type) ? ".spec" : ".spec.template.spec";
  const names = await run("kubectl", "get", type, name, "-o", `jsonpath={${spec}.containers[*].name}`);
  return names.split(/\s+/).map((container) => ({ name: container }));
};
