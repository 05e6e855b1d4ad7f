import { Announcer } from "./announcer.ts";
import { CommandPoll } from "./command-poll.ts";
import { ProcessTitle } from "./process-title.ts";
import type { Relay } from "./relay.ts";
import type { Terminal } from "./terminal.ts";
import { TintSwitch } from "./tint-switch.ts";
import { WorkingFolder } from "./working-folder.ts";

interface Tab {
  relay: Relay;
  shell: { pid: number; file: string };
  terminal: Terminal;
  /** The name of the machine that the shell runs on, if it is not this one. */
  remoteName?: string;
  onFolder?: (folder: string) => void;
}

/** Every observer of prompts, in the order in which their text is written. */
export function observePrompts({ relay, shell, terminal, remoteName, onFolder }: Tab): {
  title: ProcessTitle;
} {
  const title = new ProcessTitle(shell);
  // A host's prompts are not trusted, so nothing that acts on this machine hears of them.
  if (remoteName === undefined) {
    const tint = new TintSwitch(relay, (text) => terminal.write(text));
    const folder = new WorkingFolder(onFolder);
    const poll = new CommandPoll(() => {
      folder.follow();
      title.update();
    });
    relay.observers.push(folder, title, poll, tint);
  }
  relay.observers.push(new Announcer(remoteName));
  return { title };
}
