import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { defaultConfig } from "../../src/config/defaults.ts";
import type { Settings } from "../../src/config/settings.ts";
import { localMachine } from "../../src/machine/local.ts";
import type { ShellState } from "../../src/shells/state.ts";
import { Engine, type Owner } from "../../src/suggest/engine.ts";
import type { Scorer } from "../../src/suggest/score/model.ts";
import type { Suggestions } from "../../src/suggest/types.ts";

/** The real engine, in this process, beside an imagined bash whose only programs are stubs that do nothing. */
export class ImaginedShell {
  readonly root = mkdtempSync(join(tmpdir(), "ghostline-keys-"));
  readonly home = join(this.root, "home");
  readonly historyFile = join(this.home, ".bash_history");
  readonly settings: Settings = defaultConfig();
  readonly bin = join(this.root, "bin");
  private nextId = 0;
  private onAnswer: (id: number, result: Suggestions) => void = () => {};
  readonly engine: Engine;

  constructor(programs: Iterable<string>, scorer?: Scorer) {
    const owner: Owner = {
      answer: (id, result) => this.onAnswer(id, result),
      log: (error) => console.error(error),
      enterSpec: () => {},
      trackProcessGroup: () => () => {},
    };
    this.engine = new Engine(owner, localMachine(), scorer);
    for (const folder of [this.home, this.bin]) mkdirSync(folder);
    for (const name of programs) {
      if (name === basename(name) && !/^\.*$/.test(name))
        writeFileSync(join(this.bin, name), "#!/bin/sh\n", { mode: 0o755 });
    }
    // What these add depends on the machine.
    Object.assign(this.settings.suggest.providers, { shell: false, man: false, help: false });
  }

  /** `variables` can give it a real PATH. */
  prompt(cwd: string, variables: Record<string, string> = {}, more: Partial<ShellState> = {}): void {
    const env = {
      HOME: this.home,
      PATH: this.bin,
      MANPATH: process.env.MANPATH ?? "/usr/share/man",
      ...variables,
    };
    const names = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
    const { historyFile } = this;
    this.engine.update(
      { shell: "bash", executable: "bash", cwd, env, historyFile, ...names, ...more },
      this.settings,
    );
  }

  /** The last answer for the line. As in a tab, an empty line gets only a prediction. `muted` names a command whose generators must not run. */
  ask(before: string, muted?: string): Promise<Suggestions> {
    const id = this.nextId++;
    return new Promise((resolve) => {
      this.onAnswer = (answered, result) => answered === id && !result.loading && resolve(result);
      const question = { id, line: { before, after: "" }, muted, predictOnly: before === "" };
      this.engine.suggest(question);
    });
  }

  close(): void {
    this.engine.cancel();
    rmSync(this.root, { recursive: true, force: true });
  }
}
