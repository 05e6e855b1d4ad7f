import { onTestFinished } from "vitest";
import { defaultConfig } from "../../src/config/defaults.ts";
import { applyEdit } from "../../src/suggest/types.ts";
import { createSuggestClient } from "../../src/suggest/worker/client.ts";
import { Scratch } from "../support/scratch.ts";

/** The built worker behind a real client, in a scratch HOME. In a line, `‸` marks the cursor. */
export class Tab {
  logs: string[] = [];
  client = createSuggestClient((message) => this.logs.push(message));
  settings = defaultConfig();
  state;

  constructor(
    readonly home = new Scratch(),
    state = {},
  ) {
    const lists = { aliases: [], functions: [], builtins: [], variables: [], completionPath: [] };
    this.state = { shell: "bash", executable: "bash", cwd: home.home, env: home.env, ...lists };
    // What these two add depends on the machine, so a test that wants them says so.
    Object.assign(this.settings.suggest.providers, { shell: false, man: false });
    this.prompt(state);
  }

  /** A new prompt, with these changes to the shell's state and to `suggest`. */
  prompt(state = {}, { providers = {}, ...suggest } = {}) {
    Object.assign(this.settings.suggest, suggest);
    Object.assign(this.settings.suggest.providers, providers);
    this.state = { ...this.state, ...state };
    this.client.update(this.state, this.settings);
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
    if (!item) return undefined;
    const { before, after } = applyEdit(lineOf(text), item.edit);
    return after ? `${before}‸${after}` : before;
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

export function lineOf(text) {
  const [before, after = ""] = text.split("‸");
  return { before, after };
}

/** A tab that is closed when the current test ends. */
export function tab(state = {}, home?) {
  const opened = new Tab(home, state);
  onTestFinished(() => opened.close());
  return opened;
}
