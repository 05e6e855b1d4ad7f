import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { format } from "node:util";
import { compileFunction } from "node:vm";
import { loadBundle } from "../../../base/bundle.ts";
import { isRecord } from "../../../base/collections.ts";
import { SPEC_EXTENSIONS } from "../directories.ts";
import { locationOf, messageOf, SpecError, type SpecProblem } from "../problem.ts";
import type { SourceFiles } from "../source-files.ts";
import { parseJson } from "./json.ts";
import { Endless, withTimeLimit } from "./time-limit.ts";

/** The packages that sources in Fig's repository import. Each has a bundle, so that none needs installing. */
const LIBRARIES = new Set([
  "@fig/autocomplete-generators",
  "@fig/autocomplete-helpers",
  "semver",
  "strip-json-comments",
  "yaml",
]);

// Enough to follow a few runs of a generator, and bounded for one that logs on every key.
const MAX_LOG_LINES = 50;
const MAX_LOG_LINE_LENGTH = 500;

/** A spec's output would land on the person's screen, so it is kept for `complete --explain`. */
function consoleInto(log: string[]): object {
  const write = (...values: unknown[]): void => {
    const lines = format(...values).split("\n", MAX_LOG_LINES);
    log.push(...lines.map((line) => line.slice(0, MAX_LOG_LINE_LENGTH)));
    log.splice(0, log.length - MAX_LOG_LINES);
  };
  return new Proxy({}, { get: () => write });
}

/** A spec shares its thread with all the others, so it may not end it. */
const GUARDED_PROCESS = new Proxy(process, {
  get(target, key) {
    if (key !== "exit" && key !== "abort") return Reflect.get(target, key);
    return () => {
      throw new Error(`a spec may not call process.${key}()`);
    };
  },
});

/** Sees each file on its way in, to note where its parts are written. */
export interface Instruments {
  /** Names that the code which `code` returns relies on. */
  globals: object;
  code(code: string, file: string): string;
  json(value: unknown, text: string, file: string): void;
}

interface Module {
  exports: unknown;
  /** Absent once it has run. */
  run?: (...values: unknown[]) => void;
}

/**
 * Loads a spec's modules afresh. Node's own loader cannot: it keeps an ES module for good, and knows no
 * TypeScript in the versions that ghostline supports.
 */
export class Modules {
  readonly log: string[] = [];
  private readonly modules = new Map<string, Module>();
  private readonly sources: SourceFiles;
  private readonly instruments: Instruments | undefined;

  constructor(sources: SourceFiles, instruments?: Instruments) {
    this.sources = sources;
    this.instruments = instruments;
  }

  get files(): string[] {
    return [...this.modules.keys()];
  }

  /** What the file exports. Compiling comes first, so that the time limit counts only the spec's own code. */
  load(file: string): unknown {
    this.compile(file);
    try {
      return withTimeLimit(() => this.run(file));
    } catch (error) {
      if (error instanceof SpecError) throw error;
      const fix = error instanceof Endless ? "" : ". Correct it, or move that work into a generator";
      throw new SpecError({ file, ...locationOf(error, this.files), message: messageOf(error) + fix });
    }
  }

  /** The file that an import names. TypeScript authors leave the extension out, or write `.js` for `.ts`. */
  resolve(specifier: string, importer: string): string | undefined {
    const path = resolve(dirname(importer), specifier);
    const real = resolve(dirname(realpathSync(importer)), specifier);
    return [...new Set([path, real])]
      .flatMap((base) => [
        base,
        base.replace(/\.([cm]?)js$/, ".$1ts"),
        ...SPEC_EXTENSIONS.flatMap((extension) => [base + extension, join(base, `index${extension}`)]),
      ])
      .find((candidate) => this.sources.isFile(candidate));
  }

  private compile(file: string): Module {
    const known = this.modules.get(file);
    if (known) return known;
    const module: Module = { exports: {} };
    let code = "";
    try {
      const source = this.sources.read(file);
      if (extname(file).startsWith(".json")) {
        module.exports = parseJson(source, file);
        this.instruments?.json(module.exports, source, file);
      } else {
        code = loadBundle<typeof import("./transpile.ts")>("custom/transpile").transpile(source, file);
        const parameters = ["exports", "require", "module", "__filename", "__dirname"];
        module.run = compileFunction(this.instruments?.code(code, file) ?? code, parameters, {
          filename: file,
          contextExtensions: [
            { console: consoleInto(this.log), process: GUARDED_PROCESS, ...this.instruments?.globals },
          ],
        }) as Module["run"];
      }
    } catch (error) {
      throw error instanceof SpecError ? error : new SpecError(describeSyntaxError(error, file));
    }
    this.modules.set(file, module);

    for (const [, specifier = ""] of code.matchAll(/\brequire\(['"]([^'"\n]+)['"]\)/g)) {
      try {
        this.prepare(specifier, file);
      } catch {
        // The text may be in a string, or in a branch never taken. If it is run, it fails again there.
      }
    }
    return module;
  }

  /** Does the slow part of an import, and returns the rest. */
  private prepare(specifier: string, importer: string): () => unknown {
    if (LIBRARIES.has(specifier)) {
      const library = loadBundle(`custom/library-${specifier.replace("@fig/", "")}`);
      return () => library;
    }
    if (specifier === "process" || specifier === "node:process") return () => GUARDED_PROCESS;
    if (!specifier.startsWith(".") && !isAbsolute(specifier))
      return () => requirePackage(specifier, importer);
    const file = this.resolve(specifier, importer);
    if (file === undefined) throw new MissingImport(`"${specifier}" was not found. Copy that file here too`);
    this.compile(file);
    return () => this.run(file);
  }

  private run(file: string): unknown {
    const module = this.compile(file);
    const { run } = module;
    module.run = undefined;
    const require = (specifier: string): unknown => {
      try {
        return this.prepare(specifier, file)();
      } catch (error) {
        if (!(error instanceof MissingImport)) throw error;
        throw new SpecError({ file, ...locationOf(error, [file]), message: error.message });
      }
    };
    run?.call(module.exports, module.exports, require, module, file, dirname(file));
    return module.exports;
  }
}

class MissingImport extends Error {}

function requirePackage(specifier: string, importer: string): unknown {
  const require = createRequire(importer);
  try {
    require.resolve(specifier);
  } catch {
    throw new MissingImport(
      `"${specifier}" is not installed. Run npm install ${specifier} in ${dirname(importer)}`,
    );
  }
  return require(specifier);
}

function describeSyntaxError(error: unknown, file: string): SpecProblem {
  const message = messageOf(error).replace(/ \(\d+:\d+\)$/, "");
  if (error instanceof RangeError)
    return { file, line: 1, message: "is nested too deeply. Split it with loadSpec" };
  if (!isRecord(error) || error.name !== "SyntaxError") return { file, message };
  const line = isRecord(error.loc) ? Number(error.loc.line) : locationOf(error, [file])?.line;
  if (message.startsWith("await is only valid")) {
    return {
      file,
      line,
      message: "await is not allowed outside a function. Move that work into generateSpec",
    };
  }
  if (message.includes("import.meta"))
    return { file, line, message: "import.meta is not available. Use __dirname" };
  return { file, line, message: `${message}. Correct the syntax` };
}
