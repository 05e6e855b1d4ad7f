import { basename, dirname, join, resolve } from "node:path";
import { globMatcher, type Manifest, manifestsAbove, manifestsIn, membersOf, namesIn } from "./manifests.ts";
import { testsFrom } from "./rust-tests.ts";
import {
  type Call,
  entriesOf,
  type ListItems,
  lastValueOf,
  lineHas,
  listAt,
  stringsAt,
  VALUE_PRIORITY,
  valueAt,
  valuesOf,
} from "./source.ts";

const MANIFEST = "Cargo.toml";
/** Where Cargo finds each kind of target without being told. */
const TARGET_FOLDERS = { bin: "src/bin", example: "examples", test: "tests", bench: "benches" };
const PROFILES = {
  release: "Optimised",
  dev: "The default",
  test: "For cargo test",
  bench: "For cargo bench",
};

type TargetKind = keyof typeof TARGET_FOLDERS;

const nameOf = ({ data }: Manifest): string => stringsAt(data, "package", "name")[0] ?? "";

/** The entries of one kind of dependency table, for every platform. */
const dependenciesOf = ({ data }: Manifest, ...tables: string[]): [string, unknown][] =>
  [data, ...entriesOf(valueAt(data, "target")).map(([, platform]) => platform)].flatMap((scope) =>
    tables.flatMap((table) => entriesOf(valueAt(scope, table))),
  );

/** The nearest manifest, and the root of its workspace. */
async function manifests(call: Call): Promise<{ nearest?: Manifest; root?: Manifest }> {
  const named = lastValueOf(call, "--manifest-path");
  const folder = resolve(call.state.cwd, dirname(named ?? "."));
  const above = await manifestsAbove(call.machine, folder, MANIFEST);
  return { nearest: above[0], root: above.find(({ data }) => valueAt(data, "workspace")) ?? above[0] };
}

/** The packages that a workspace lists under a key, and as members also those that they depend on by path. */
async function packagesOf(call: Call, root: Manifest | undefined, key = "members"): Promise<Manifest[]> {
  if (!root) return [];
  const listed = (name: string): string[] => stringsAt(root.data, "workspace", name);
  const found = await membersOf(call, root.folder, MANIFEST, listed(key), listed("exclude"));
  if (key !== "members") return found;
  const linked = [root, ...found].flatMap((member) =>
    dependenciesOf(member, "dependencies", "dev-dependencies", "build-dependencies").flatMap(([, source]) =>
      stringsAt(source, "path").map((path) => resolve(member.folder, path)),
    ),
  );
  const isMember = (folder: string): boolean =>
    folder.startsWith(`${root.folder}/`) &&
    !listed("exclude").some((path) => resolve(root.folder, path) === folder);
  const folders = [root.folder, ...found.map(({ folder }) => folder), ...linked.filter(isMember)];
  return (await manifestsIn(call.machine, folders, MANIFEST)).filter(nameOf);
}

/** The packages that the line is about. */
async function chosen(call: Call): Promise<Manifest[]> {
  const { nearest, root } = await manifests(call);
  const names = valuesOf(call, "-p", "--package").map((name) => name.replace(/@.*/, ""));
  if (names.length === 0 && !lineHas(call, "--workspace", "--all")) {
    if (nearest === root && valueAt(root?.data, "workspace", "default-members"))
      return packagesOf(call, root, "default-members");
    if (nearest && (nameOf(nearest) || !valueAt(nearest.data, "workspace"))) return [nearest];
  }
  const isNamed = await globMatcher(names.length > 0 ? names : ["*"]);
  const isExcluded = await globMatcher(valuesOf(call, "--exclude"));
  return (await packagesOf(call, root)).filter(
    (member) => isNamed(nameOf(member)) && !isExcluded(nameOf(member)),
  );
}

export const members: ListItems = async (call) =>
  (await packagesOf(call, (await manifests(call)).root)).map((member) => ({
    name: nameOf(member),
    description: stringsAt(member.data, "package", "description")[0],
  }));

export const dependencies: ListItems = async (call) => {
  const kind = lineHas(call, "--dev") ? "dev-" : lineHas(call, "--build") ? "build-" : "";
  return (await chosen(call)).flatMap((member) =>
    dependenciesOf(member, `${kind}dependencies`).map(([name]) => ({ name })),
  );
};

export const features: ListItems = async (call) => {
  const given = [call.term.replace(/[^, ]*$/, ""), ...valuesOf(call, "-F", "--features")]
    .join()
    .split(/[, ]/);
  return (await chosen(call))
    .flatMap((member) => {
      const table = valueAt(member.data, "features");
      const declared = entriesOf(table).map(([name]) => ({ name, enables: stringsAt(table, name) }));
      // An optional dependency is a feature too, unless one names it with `dep:`.
      const implied = dependenciesOf(member, "dependencies", "build-dependencies")
        .filter(([, source]) => valueAt(source, "optional"))
        .filter(([name]) => !declared.some(({ enables }) => enables.includes(`dep:${name}`)));
      return [
        ...declared.map(({ name, enables }) => ({ name, description: enables.join(", ") })),
        ...implied.map(([name]) => ({ name, description: "Optional dependency" })),
      ];
    })
    .filter(({ name }) => !given.includes(name));
};

export const profiles: ListItems = async (call) => {
  const { root } = await manifests(call);
  const configs = await manifestsAbove(call.machine, call.state.cwd, ".cargo/config.toml").catch(() => []);
  const own = [root, ...configs]
    .flatMap((manifest) => entriesOf(valueAt(manifest?.data, "profile")))
    .map(([name, profile]) => [name, `Inherits ${stringsAt(profile, "inherits")}`]);
  return Object.entries({ ...Object.fromEntries(own), ...PROFILES }).map(([name, description]) => ({
    name,
    description: String(description),
  }));
};

/** A package's targets of one kind, each with its root file: those that it declares, and those that Cargo finds. */
async function targetsOf(
  { machine }: Call,
  member: Manifest,
  kind: TargetKind,
): Promise<Map<string, string>> {
  const folder = join(member.folder, TARGET_FOLDERS[kind]);
  const candidates = (await namesIn(machine, folder))
    .filter((name) => /^[^.].*(\.rs|\/)$/.test(name))
    .map((name) => ({ name: basename(name, ".rs"), file: join(folder, name.replace(/\/$/, "/main.rs")) }));
  if (kind === "bin") candidates.push({ name: nameOf(member), file: join(member.folder, "src/main.rs") });
  const exist = await machine.stat(candidates.map(({ file }) => file));
  const found = candidates.filter((_, at) => exist[at]);
  const declared = listAt(member.data, kind).map((target) => {
    const [name = ""] = stringsAt(target, "name");
    const path = stringsAt(target, "path")[0] ?? found.find((other) => other.name === name)?.file;
    return { name, file: resolve(member.folder, path ?? "") };
  });
  const finds = valueAt(member.data, "package", kind === "bench" ? "autobenches" : `auto${kind}s`) !== false;
  const others = found.filter(({ file }) => finds && !declared.some((target) => target.file === file));
  return new Map([...others, ...declared].map(({ name, file }) => [name, file]));
}

export const targets =
  (kind: TargetKind): ListItems =>
  async (call) => {
    const lists = (await chosen(call)).map(async (member) =>
      Array.from((await targetsOf(call, member, kind)).keys(), (name) => ({
        name,
        description: nameOf(member),
      })),
    );
    return (await Promise.all(lists)).flat();
  };

/** The tests of the targets that `cargo test` would build. */
export const tests: ListItems = async (call) => {
  const kinds = Object.keys(TARGET_FOLDERS) as TargetKind[];
  const isNarrowed = lineHas(call, "--lib", "--bins", "--doc", ...kinds.map((kind) => `--${kind}`));
  const roots = (await chosen(call)).flatMap((member) => [
    isNarrowed && !lineHas(call, "--lib")
      ? []
      : resolve(member.folder, stringsAt(member.data, "lib", "path")[0] ?? "src/lib.rs"),
    ...kinds.map(async (kind) => {
      const takesAll = isNarrowed ? lineHas(call, `--${kind}s`) : kind === "bin" || kind === "test";
      const named = valuesOf(call, `--${kind}`);
      const all = takesAll || named.length > 0 ? await targetsOf(call, member, kind) : [];
      return [...all].flatMap(([name, file]) => (takesAll || named.includes(name) ? file : []));
    }),
  ]);
  const found = await testsFrom(call.machine, (await Promise.all(roots)).flat());
  return found.map(({ name, file }) => ({ name, description: basename(file), priority: VALUE_PRIORITY }));
};
