import { Announcer } from "./announcer.ts";
import { ProcessTitle } from "./process-title.ts";
import type { Pty } from "./pty.ts";
import type { Relay } from "./relay.ts";
import { WorkingFolder } from "./working-folder.ts";

interface Tab {
  relay: Relay;
  pty: Pty;
  /** The name of the machine that the shell runs on, if it is not this one. */
  remoteName?: string;
  onFolder?: (folder: string) => void;
}

/** Every observer of prompts, in the order in which their text is written. */
export function observePrompts({ relay, pty, remoteName, onFolder }: Tab): { title: ProcessTitle } {
  const title = new ProcessTitle(pty);
  // A host's prompts are not trusted, so nothing that acts on this machine hears of them.
  if (remoteName === undefined) relay.observers.push(new WorkingFolder(onFolder), title);
  relay.observers.push(new Announcer(remoteName));
  return { title };
}
