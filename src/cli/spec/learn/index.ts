import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { isRecord } from "../../../base/collections.ts";
import { counted } from "../../../base/text.ts";
import { findProgram } from "../../../machine/files.ts";
import { localMachine } from "../../../machine/local.ts";
import { specDirectories, specFilesIn } from "../../../specs/custom/directories.ts";
import { notASpec } from "../../../specs/custom/load/index.ts";
import { parseJson } from "../../../specs/custom/load/json.ts";
import { SourceFiles } from "../../../specs/custom/source-files.ts";
import { parserIn } from "../../../specs/learn/detect.ts";
import { knownTool } from "../../../specs/learn/tools.ts";
import { formatJson, SCHEMA_FILE, writeShared, writeSpec } from "../files.ts";
import { advise, adviseOfNewSpec, print } from "../messages.ts";
import { destination, specPlaces } from "../places.ts";
import { withHooks } from "./details.ts";
import { programRunner } from "./run.ts";
import { type Learnt, learnSpec } from "./to-spec.ts";
import { updateSpec } from "./update.ts";

interface Options {
  depth?: number;
  update?: boolean;
  stdout?: boolean;
  project?: boolean;
}

/** What was learnt last time, before any edit. */
interface Baseline {
  depth: number;
  spec: Fig.Subcommand;
}

const BASELINE_VERSION = 1;
const DEFAULT_DEPTH = 3;

const isJson = (file: string): boolean => extname(file).startsWith(".json");
const baselineFile = (file: string): string => join(dirname(file), ".learnt", basename(file));
const readJson = (file: string): unknown => parseJson(new SourceFiles().read(file), file);

function readBaseline(spec: string): Baseline | undefined {
  const file = baselineFile(spec);
  if (!existsSync(file)) return undefined;
  const stored = readJson(file);
  if (isRecord(stored) && stored.version === BASELINE_VERSION && isRecord(stored.spec))
    return stored as unknown as Baseline;
  throw new Error(`${file} is damaged, or from a later ghostline. Restore it, or delete it`);
}

const writeBaseline = (spec: string, baseline: Baseline): void =>
  writeShared(baselineFile(spec), `${formatJson({ version: BASELINE_VERSION, ...baseline })}\n`);

async function askEverything(word: string, depth: number): Promise<Learnt> {
  const [machine, name] = [localMachine(), basename(word)];
  const file = word.includes("/") ? resolve(word) : await findProgram(machine, word, process.env.PATH);
  const [info] = file ? await machine.stat([file]) : [];
  if (!file || !info) throw new Error(`${word}: no such program. Aliases and functions do not count`);
  const parser = await parserIn({ file, size: info.size }, { machine, signal: new AbortController().signal });
  // A script in a project may have a well-known tool's name.
  const tool = word === name ? knownTool(name) : {};
  const learnt = await learnSpec(
    { style: parser === "cobra" ? "cobra" : "help", ...tool, name, file },
    depth,
    {
      ask: programRunner(file, withHooks(process.env), process.cwd()),
      tryOut: programRunner(file, process.env),
      parser,
    },
  );
  for (const warning of learnt.warnings) advise(`warning: ${warning}`);
  return learnt;
}

async function update(word: string, file: string, options: Options): Promise<void> {
  if (!isRecord(readJson(file))) throw notASpec(file);
  const before = readBaseline(file);
  const depth = options.depth ?? before?.depth ?? DEFAULT_DEPTH;
  const learnt = await askEverything(word, depth);
  // Read again, since asking takes a while and the file may be open in an editor.
  const old = new SourceFiles().read(file);
  parseJson(old, file);
  const { text, changes, baseline } = updateSpec(old, before?.spec, learnt);
  for (const { kind, what } of changes) (options.stdout ? advise : print)(`${kind.padEnd(7)}  ${what}`);
  if (options.stdout) return void process.stdout.write(text);
  const mark = readFileSync(file, "utf8").startsWith("\ufeff") ? "\ufeff" : "";
  if (text !== old) writeShared(realpathSync(file), mark + text, statSync(file).mode);
  writeBaseline(file, { depth, spec: baseline });
  print(text === old ? `Nothing to add to ${file}` : `Updated ${file}`);
  if (changes.some(({ kind }) => kind === "gone"))
    advise("What is gone from the program's help is still in the spec. Delete it if it no longer works.");
}

export async function learn(word: string, options: Options): Promise<void> {
  const name = basename(word);
  const directory = destination(options.project);
  // An update only reads the spec as data, so its project need not be trusted.
  const everywhere = specDirectories({ ...specPlaces(process.env, process.cwd()), isTrusted: () => true });
  const searched = options.update && !options.project ? everywhere : [directory];
  const existing = searched.flatMap((folder) => specFilesIn(folder, name)).find(isJson);
  if (existing && options.update) return update(word, existing, options);
  if (existing && !options.stdout)
    throw new Error(`${existing} exists. To add to it and keep your edits, run this with --update`);

  const depth = options.depth ?? DEFAULT_DEPTH;
  const { spec } = await askEverything(word, depth);
  if (options.stdout) return print(formatJson(spec));
  const [code] = specFilesIn(directory, name);
  const file = writeSpec(directory, `${name}.json`, `${formatJson({ $schema: SCHEMA_FILE, ...spec })}\n`);
  writeBaseline(file, { depth, spec });
  print(file);
  advise(
    `Learned ${counted(spec.subcommands?.length ?? 0, "subcommand")} and ${counted(spec.options?.length ?? 0, "option")} of ${name}.`,
  );
  if (code) advise(`${code} comes first, and hides it unless it sets "extend" to true.`);
  adviseOfNewSpec(name, options);
}
