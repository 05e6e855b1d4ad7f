import { onTestFinished } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { localMachine } from "../../src/machine/local.ts";
import { Engine } from "../../src/suggest/engine.ts";
import { applyEdit, tabAction, tabEdit } from "../../src/suggest/types.ts";
import { createSuggestClient } from "../../src/suggest/worker/client.ts";
import { Scratch } from "../support/scratch.ts";

/** The engine in this thread, behind the calls that the worker's client has. */
function inProcess(log, machine = localMachine(), journal = undefined) {
  let open: { id: number; onResult(result): void } | undefined;
  let nextId = 0;
  const owner = {
    log: (error) => log(error?.stack ?? String(error)),
    answer: (id, result) => id === open?.id && open.onResult(JSON.parse(JSON.stringify(result))),
    enterSpec: () => {},
    trackProcessGroup: () => () => {},
  };
  const engine = new Engine(owner, machine);
  if (journal) engine.restore(journal);
  return {
    journal: () => engine.journal(),
    update: (state, settings) => engine.update(structuredClone(state), structuredClone(settings)),
    suggest(line, onResult, options = {}) {
      open = { id: nextId++, onResult };
      engine.suggest({ id: open.id, line, ...options });
    },
    cancel: () => engine.cancel(),
    ran: (...what) => engine.ran(...what),
    close: async () => engine.cancel(),
  };
}

/** The engine in a scratch HOME. In a line, `‸` marks the cursor. */
export class Tab {
  logs: string[] = [];
  client;
  settings = defaultConfig();
  state;

  constructor(
    readonly home = new Scratch(),
    state = {},
    { worker = false, machine = undefined, journal = undefined, hasState = true } = {},
  ) {
    const log = (message) => this.logs.push(message);
    this.client = worker ? createSuggestClient(log) : inProcess(log, machine, journal);
    const lists = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
    this.state = { shell: "bash", executable: "bash", cwd: home.home, env: home.env, ...lists };
    // What these add depends on the machine, so a test that wants them says so.
    Object.assign(this.settings.suggest.providers, { shell: false, man: false, help: false });
    if (hasState) this.prompt(state);
  }

  /** A new prompt, with these changes to the shell's state and to `suggest`. */
  prompt(state = {}, { providers = {}, ...suggest } = {}) {
    Object.assign(this.settings.suggest, suggest);
    Object.assign(this.settings.suggest.providers, providers);
    this.state = { ...this.state, ...state };
    this.client.update(this.state, this.settings);
  }

  /** A new prompt in a shell that draws its own grey text, where every likely line is a row. */
  promptWithoutGreyText(suggest = {}) {
    this.settings.hidesGreyText = true;
    this.prompt({}, suggest);
  }

  /** Resolves with the first result that passes `until`: by default, the last. */
  ask(text, { until = (result) => !result.loading, ...options } = {}) {
    return new Promise((resolve) => {
      this.client.suggest(lineOf(text), (result) => until(result) && resolve(result), options);
    });
  }

  async names(text, kind?) {
    const { items } = await this.ask(text);
    return items.filter((item) => !kind || item.kind === kind).flatMap(({ names }) => names);
  }

  async top(text) {
    return (await this.names(text))[0];
  }

  /** The line after accepting the top row, or the row of this name. The cursor shows unless it is at the end. */
  async accept(text, name?) {
    const { items } = await this.ask(text);
    const item = items.find(({ names }) => name === undefined || names.includes(name));
    return item && edited(text, item.edit);
  }

  /** The line after Tab, or what Tab does in place of an edit: `(stay)` or `(shell)`. */
  async tab(text, { double = false } = {}) {
    const result = await this.ask(text);
    const action = tabAction(result, double ? "double" : "single");
    const edit = tabEdit(result, action);
    return edit ? edited(text, edit) : `(${action.kind})`;
  }

  /** Saves a custom spec: an object as JSON, or the source of a JavaScript object. */
  spec(name, spec) {
    const isCode = typeof spec === "string";
    const text = isCode ? `export default { name: "${name}", ${spec} };` : JSON.stringify({ name, ...spec });
    return this.home.write(`.config/ghostline/specs/${name}.${isCode ? "js" : "json"}`, text);
  }

  async close() {
    await this.client.close();
    this.home.remove();
  }
}

function edited(text, edit) {
  const { before, after } = applyEdit(lineOf(text), edit);
  return after ? `${before}‸${after}` : before;
}

export function lineOf(text) {
  const [before, after = ""] = text.split("‸");
  return { before, after };
}

/** A tab that is closed when the current test ends. With `worker`, it is the built worker behind a real client. */
export function tab(state = {}, home?, options = {}) {
  const opened = new Tab(home, state, options);
  onTestFinished(() => opened.close());
  return opened;
}
