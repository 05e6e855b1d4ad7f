import { constants } from "node:os";
import { compareText } from "../../base/collections.ts";
import { readText } from "../../machine/files.ts";
import { publicValue, variableNames } from "../variable-names.ts";
import { type Call, type ListItems, lineHas, linesOf, VALUE_PRIORITY } from "./source.ts";

/** macOS keeps people in its directory service, and only its daemons in these files. */
const accounts =
  (file: string, directoryNode: string): ListItems =>
  async ({ machine, run }) => {
    const text =
      machine.platform === "darwin"
        ? await run("dscl", ".", "-list", directoryNode)
        : await readText(machine, file);
    return linesOf(text)
      .filter((line) => /^[^_#+-]/.test(line))
      .map((line) => {
        const [name, , id] = line.split(":");
        // Ids from 1 to 999 belong to daemons.
        return { name, priority: /^[1-9]\d{0,2}$/.test(id ?? "") ? 51 : 55 };
      });
  };

export const users = accounts("/etc/passwd", "/Users");
export const groups = accounts("/etc/group", "/Groups");

/** For `user:group`. */
export const owners: ListItems = (call) => (call.term.includes(":") ? groups(call) : users(call));

export const signals: ListItems = async () =>
  Object.entries(constants.signals).map(([name, number]) => ({
    name: name.slice("SIG".length),
    description: `Signal ${number}`,
  }));

export const variables: ListItems = async ({ state }) =>
  variableNames(state).map((name) => ({
    name,
    type: "variable",
    description: publicValue(name, state.env[name]),
  }));

/** Shortest first: `python3` is likelier than `python3-zope`. With no letter typed, 60,000 names are no help. */
export const aptPackages: ListItems = async ({ term, run }) =>
  (/^[a-z\d]/.test(term) ? linesOf(await run("apt-cache", "pkgnames", term.slice(0, 1))) : [])
    .sort((a, b) => a.length - b.length || compareText(a, b))
    .map((name) => ({ name }));

export const aptInstalled: ListItems = async ({ run }) =>
  Array.from(
    (await run("apt", "list", "--installed")).matchAll(/^([^\s/]+)\/\S+ (\S+)/gm),
    ([, name, version]) => ({
      name,
      description: version,
    }),
  );

/** The rows of one of systemctl's lists. Before version 246 it ignores `-o json`, and prints a table. */
async function systemdList(call: Call, list: string): Promise<Record<string, string | undefined>[]> {
  const scope = lineHas(call, "--user", "--user-unit") ? ["--user"] : [];
  const text = await call.run("systemctl", list, "-o", "json", "--all", "--full", ...scope);
  if (text.startsWith("[")) return JSON.parse(text);
  return Array.from(text.matchAll(/^[\s●*]*(\S+\.[a-z]+) +\S+ *(\S*)/gm), ([, unit, active]) => ({
    unit,
    active,
  }));
}

/** Services first, and among them those that the subcommand would change. */
export const systemdUnits: ListItems = async (call) => {
  const [loaded, files] = await Promise.all([
    systemdList(call, "list-units"),
    systemdList(call, "list-unit-files"),
  ]);
  const units = new Map<string | undefined, (typeof loaded)[number]>();
  for (const row of [...files, ...loaded]) {
    const name = row.unit ?? row.unit_file;
    units.set(name, { ...units.get(name), ...row });
  }
  const fits = ({ active, state }: (typeof loaded)[number]): boolean => {
    if (lineHas(call, "enable")) return state === "disabled";
    if (lineHas(call, "disable")) return state === "enabled";
    if (lineHas(call, "unmask")) return state === "masked";
    return lineHas(call, "start") ? active !== "active" : active === "active" || active === "failed";
  };
  return [...units]
    .filter(([name = "", { load }]) => load !== "not-found" && !/^-|\.device$|@\.\w+$/.test(name))
    .sort(([a = ""], [b = ""]) => compareText(a, b))
    .map(([name = "", row]) => ({
      name,
      description: [row.active ?? row.state, row.description].filter(Boolean).join(": "),
      priority: VALUE_PRIORITY - (name.endsWith(".service") ? 0 : 6) - (fits(row) ? 0 : 3),
    }));
};
