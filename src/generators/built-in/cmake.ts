// A configured build folder says exactly what there is. Before that, the project's lists give the plain names.
import { dirname, join, resolve } from "node:path";
import { expandPattern, readText } from "../../machine/files.ts";
import { presetFolder, sourceFolder } from "./cmake-presets.ts";
import { fileLimit, readParsed } from "./manifests.ts";
import {
  asPattern,
  type Call,
  followIncludes,
  type Item,
  type ListItems,
  lastValueOf,
  lineHas,
  operandsOf,
  VALUE_PRIORITY,
} from "./source.ts";

/** A comment, a bracket argument, a quoted one, a parenthesis or a plain word. */
const TOKEN =
  /#\[(=*)\[[\s\S]*?(?:\]\1\]|$)|#.*|\[(=*)\[([\s\S]*?)(?:\]\2\]|$)|"([^"\\]*(?:\\[\s\S][^"\\]*)*)"?|([()])|([^\s()#"]+)/g;
const WANTED =
  /^(add_(executable|library|custom_target|test|subdirectory)|subdirs|include|project|\w*option)$/;
const BUILD_TYPES = ["Release", "Debug", "RelWithDebInfo", "MinSizeRel"];
const COMMON_VARIABLES = [
  ["CMAKE_BUILD_TYPE", "STRING", "The configuration to build"],
  ["CMAKE_INSTALL_PREFIX", "PATH", "Where to install"],
  ["CMAKE_PREFIX_PATH", "PATH", "Where to look for packages"],
  ["CMAKE_TOOLCHAIN_FILE", "FILEPATH", "The compilers and the system to build for"],
  ["CMAKE_EXPORT_COMPILE_COMMANDS", "BOOL", "Write compile_commands.json"],
  ["CMAKE_C_COMPILER", "FILEPATH", "The C compiler"],
  ["CMAKE_CXX_COMPILER", "FILEPATH", "The C++ compiler"],
  ["BUILD_TESTING", "BOOL", "Build the tests"],
  ["BUILD_SHARED_LIBS", "BOOL", "Build shared libraries"],
];

/** The commands that name something, each as its name in lower case and its arguments. */
function parseCommands(text: string): string[][] {
  const commands: string[][] = [];
  let [words, depth] = [[] as string[], 0];
  for (const [, , , bracketed, quoted, parenthesis, plain] of text.matchAll(TOKEN)) {
    const word = bracketed ?? quoted ?? plain;
    if (word !== undefined && depth === 0) words = [word.toLowerCase()];
    else if (word !== undefined) words.push(word);
    if (parenthesis) depth = Math.max(0, depth + (parenthesis === "(" ? 1 : -1));
    if (parenthesis && depth === 0 && (WANTED.test(words[0] ?? "") || words.includes("CACHE")))
      commands.push(words);
  }
  return commands;
}

/** The commands of a folder's list of this name, and of the lists that it leads to. */
async function commandsFrom({ machine }: Call, top: string, list: string): Promise<string[][]> {
  // `include(Name)` looks along a path that the project computes. This is where nearly all projects point it.
  const modules = (name: string): string[] =>
    ["cmake", "CMake", "cmake/*"].map((folder) => join(top, folder, `${name}.cmake`));
  return followIncludes([join(top, list)], fileLimit(machine), async (file) => {
    const commands = (await readParsed(machine, file, parseCommands)) ?? [];
    const project = commands.find(([name]) => name === "project")?.[1] ?? "$";
    const expand = (word: string): string =>
      word
        .replace(/\$\{CMAKE_CURRENT_(SOURCE|LIST)_DIR\}/, () => dirname(file))
        .replace(/\$\{(CMAKE|PROJECT)_SOURCE_DIR\}/, () => top)
        .replace("${PROJECT_NAME}", () => project);
    const found = commands.map((words) => words.map(expand));
    const paths = found.flatMap(([name, path = "$"]) => {
      if (path.includes("$")) return [];
      if (name === "include") return /[./]/.test(path) ? resolve(dirname(file), path) : modules(path);
      return name === "add_subdirectory" || name === "subdirs" ? resolve(dirname(file), path, list) : [];
    });
    const includes = await Promise.all(
      paths.map((path) => (path.includes("/*/") ? expandPattern(machine, path) : path)),
    );
    return { found, includes: includes.flat() };
  });
}

const sourceCommands = (call: Call, folder = sourceFolder(call)): Promise<string[][]> =>
  commandsFrom(call, folder, "CMakeLists.txt");

async function buildFolder(call: Call): Promise<string> {
  const named = lineHas(call, "--build") ? call.position.operands[0] : lastValueOf(call, "--test-dir");
  return resolve(call.state.cwd, named ?? (await presetFolder(call)) ?? ".");
}

const isPlain = (name = ""): boolean => /^[^$@]+$/.test(name);

export const targets: ListItems = async (call) => {
  const listed = await readText(
    call.machine,
    join(await buildFolder(call), "CMakeFiles/TargetDirectories.txt"),
  );
  const declared = (listed ? [] : await sourceCommands(call))
    .filter(([command = ""]) => /^add_(executable|library|custom_target)$/.test(command))
    .filter((words) => !words.some((word) => /^(ALIAS|IMPORTED|INTERFACE)$/.test(word)))
    .map(([, name = ""]) => name);
  const built = Array.from(listed.matchAll(/\/CMakeFiles\/(.+)\.dir$/gm), ([, name = ""]) => name);
  // Those that CMake and CTest add go last.
  const isCMakes =
    /^(all|clean|test|package\w*|install\b.*|\w+_cache|list_install_components|(Nightly|Continuous|Experimental)\w*)$/;
  const names = [...declared, ...built].filter(isPlain);
  return (names.length > 0 ? [...names, "all", "clean"] : []).map((name) => ({
    name,
    priority: VALUE_PRIORITY - (isCMakes.test(name) ? 5 : 0),
  }));
};

export const tests: ListItems = async (call) => {
  const built = await commandsFrom(call, await buildFolder(call), "CTestTestfile.cmake");
  return (built.length > 0 ? built : await sourceCommands(call))
    .flatMap(([command, first = "", second = ""]) =>
      command === "add_test" ? (first === "NAME" ? second : first) : [],
    )
    .filter((name) => built.length > 0 || isPlain(name))
    .map((name) => asPattern({ name, priority: VALUE_PRIORITY }));
};

/** What `-D` sets, as `NAME=`, and after that its values. */
export const variables: ListItems = async (call) => {
  // In a build folder the project is named last, as in `cmake -DX=1 ..`, and is most often the folder above.
  const folders = [
    ...operandsOf(call).map((path) => resolve(call.state.cwd, path)),
    sourceFolder(call),
    dirname(call.state.cwd),
  ];
  const exist = await call.machine.stat(folders.map((folder) => join(folder, "CMakeLists.txt")));
  const commands = await sourceCommands(call, folders[exist.findIndex(Boolean)]);
  const own = commands.flatMap(([command = "", name = "", ...rest]) => {
    if (command.endsWith("option")) return /^[A-Z]/i.test(name) ? [[name, "BOOL", rest[0] ?? ""]] : [];
    const [type = "", description = ""] = rest.slice(rest.indexOf("CACHE") + 1);
    return command === "set" && type !== "INTERNAL" && !rest.includes("FORCE")
      ? [[name, type, description]]
      : [];
  });
  const all = [...own, ...COMMON_VARIABLES].filter(([name]) => isPlain(name));
  const typed = /^(\w+)(:\w+)?=/.exec(call.term)?.[1];
  if (!typed)
    return all.map(
      ([name, , description], at): Item => ({
        name: `${name}=`,
        description,
        priority: VALUE_PRIORITY - Number(at >= own.length),
      }),
    );
  const isFlag = all.some(([name, type]) => name === typed && type === "BOOL");
  return (typed === "CMAKE_BUILD_TYPE" ? BUILD_TYPES : isFlag ? ["ON", "OFF"] : []).map((name) => ({ name }));
};
