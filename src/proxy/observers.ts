import { TintSwitch } from "../tint/switch.ts";
import { Announcer } from "./announcer.ts";
import { ProcessTitle } from "./process-title.ts";
import type { Pty } from "./pty.ts";
import type { Relay } from "./relay.ts";
import type { Terminal } from "./terminal.ts";
import { WorkingFolder } from "./working-folder.ts";

interface Tab {
  relay: Relay;
  pty: Pty;
  terminal: Terminal;
  /** The name of the machine that the shell runs on, if it is not this one. */
  remoteName?: string;
  onFolder?: (folder: string) => void;
}

/** Every observer of prompts, in the order in which their text is written. */
export function observePrompts({ relay, pty, terminal, remoteName, onFolder }: Tab): { title: ProcessTitle } {
  const title = new ProcessTitle(pty);
  // A host's prompts are not trusted, so nothing that acts on this machine hears of them.
  if (remoteName === undefined) {
    const tint = new TintSwitch(relay, (text) => terminal.write(text));
    relay.observers.push(new WorkingFolder(onFolder), title, tint);
  }
  relay.observers.push(new Announcer(remoteName));
  return { title };
}
