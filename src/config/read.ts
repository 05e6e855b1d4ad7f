import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Conflict, findConflict } from "./conflicts.ts";
import { defaultConfig } from "./defaults.ts";
import { readConfigFile } from "./file.ts";
import { Mistake } from "./mistake.ts";
import type { ConfigProblem, LoadedConfig } from "./problem.ts";
import { IGNORED_KEYS, includeSchema, SETTINGS } from "./schema.ts";
import { type Assignment, readStatements } from "./statements.ts";
import { isTable, unknownKeyMessage, unknownTableMessage, validate } from "./validate.ts";
import { getValue, setValue } from "./values.ts";

/** Far more than a shared file plus a few local ones. Files that include each other twice multiply without it. */
const MOST_FILES = 32;

export interface Origin {
  file: string;
  line: number;
}

export interface Reading extends LoadedConfig {
  /** Where each setting that is not a default was set, earliest first. */
  origins: Map<string, Origin>;
}

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

class Reader {
  readonly reading: Reading = { config: defaultConfig(), problems: [], files: [], origins: new Map() };
  readonly #home: string;

  constructor(home: string) {
    this.#home = home;
  }

  /** `ancestors` are the files that led to this one, for noticing a cycle. */
  readText(file: string, text: string, ancestors: string[]): void {
    const assignments = this.#assignmentsIn(file, text);
    for (const assignment of assignments) {
      if (assignment.key !== "include") this.#attempt(file, assignment, () => this.#assign(file, assignment));
    }
    const include = assignments.findLast(({ key }) => key === "include");
    if (!include) return;
    this.#attempt(file, include, () => {
      for (const written of validate(includeSchema, include.value)) {
        this.#attempt(file, include, () => this.#include(file, written, [...ancestors, identityOf(file)]));
      }
    });
  }

  /** The setting made last gives way. Defaults never conflict, so this ends. */
  settleConflicts(): void {
    const { config, origins, problems } = this.reading;
    const { popup } = config;
    if (!origins.has("popup.min_width")) popup.min_width = Math.min(popup.min_width, popup.max_width);
    if (!origins.has("popup.max_width")) popup.max_width = Math.max(popup.min_width, popup.max_width);

    // Someone who has moved the trigger off Ctrl+/ wants that key for something else, most likely the shell's undo.
    const nextConflict = (): Conflict | undefined => {
      const { keybindings } = config;
      if (!origins.has("keybindings.search"))
        keybindings.search = keybindings.trigger.filter(
          (key) => key !== "tab" && !keybindings.accept.includes(key),
        );
      return findConflict(config);
    };
    for (let conflict = nextConflict(); conflict; conflict = nextConflict()) {
      const { keys, explain } = conflict;
      const [key, origin] = [...origins].findLast(([set]) => keys.includes(set)) ?? [];
      if (!key || !origin) return;
      problems.push({ ...origin, key, message: explain(key === keys[0] ? keys[1] : keys[0]) });
      setValue(config, key, getValue(defaultConfig(), key));
      origins.delete(key);
    }
  }

  #assignmentsIn(file: string, text: string): Assignment[] {
    const assignments = new Map<string, Assignment>();
    for (const statement of readStatements(text)) {
      const { line, table } = statement;
      const report = (key: string | undefined, message: string): void =>
        this.#report({ file, line, key, message });
      if (statement.kind === "broken") report(statement.key, statement.message);
      else if (table !== "" && !isTable(table)) {
        if (statement.kind === "header") report(table, unknownTableMessage(table));
      } else if (statement.kind === "assignment") {
        const earlier = assignments.get(statement.key);
        if (earlier)
          report(statement.key, `is also set on line ${earlier.line}; remove one. This one is used.`);
        assignments.set(statement.key, statement);
      }
    }
    return [...assignments.values()];
  }

  #assign(file: string, { key, value, line }: Assignment): void {
    if (IGNORED_KEYS.includes(key) || (isTable(key) && JSON.stringify(value) === "{}")) return;
    const schema = SETTINGS.get(key);
    if (!schema) throw new Mistake(unknownKeyMessage(key));
    const valid = validate(schema, value);
    const { config, origins } = this.reading;
    setValue(config, key, valid);
    if (key === "paths.spec_dirs") {
      config.paths.spec_dirs = config.paths.spec_dirs.map((folder) => this.#resolve(file, folder));
    }
    origins.delete(key);
    origins.set(key, { file, line });
  }

  #include(file: string, written: string, ancestors: string[]): void {
    const path = this.#resolve(file, written.replace(/^\?/, ""));
    const { files } = this.reading;
    if (ancestors.includes(identityOf(path))) {
      throw new Mistake(`${path} is already being read, which makes a cycle; remove it from this list.`);
    }
    if (files.length >= MOST_FILES)
      throw new Mistake(`${path} is past the limit of ${MOST_FILES} files; merge some.`);
    files.push(path);
    const contents = readConfigFile(path);
    if (contents.kind === "text") this.readText(path, contents.text, ancestors);
    else if (contents.kind === "unusable") throw new Mistake(`${path} ${contents.reason}`);
    else if (!written.startsWith("?")) {
      throw new Mistake(`${path} does not exist; create it, or write "?${written}" if it may be absent.`);
    }
  }

  #resolve(file: string, path: string): string {
    return resolve(
      dirname(file),
      path.replace(/^~(?=\/|$)/, () => this.#home),
    );
  }

  #attempt(file: string, { key, line }: Assignment, step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.#report({ file, line, key, message: error.message });
    }
  }

  #report(problem: ConfigProblem): void {
    this.reading.problems.push(problem);
  }
}

/** The settings that `text` gives as the content of `file`, with the files that it includes. */
export function readConfig(file: string, text: string, home: string): Reading {
  const reader = new Reader(home);
  const { reading } = reader;
  reading.files.push(file);
  reader.readText(file, text, []);
  reader.settleConflicts();
  const files = [...new Set(reading.files)];
  const problems = reading.problems.sort(
    (one, other) =>
      files.indexOf(one.file) - files.indexOf(other.file) || (one.line ?? 0) - (other.line ?? 0),
  );
  return { ...reading, files, problems };
}
