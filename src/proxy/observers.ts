import { Announcer } from "./announcer.ts";
import { ProcessTitle } from "./process-title.ts";
import type { Pty } from "./pty.ts";
import type { Relay } from "./relay.ts";
import { WorkingFolder } from "./working-folder.ts";

interface Tab {
  relay: Relay;
  pty: Pty;
  onFolder?: (folder: string) => void;
}

/** Every observer of prompts, in the order in which their text is written. */
export function observePrompts({ relay, pty, onFolder }: Tab): { title: ProcessTitle } {
  const title = new ProcessTitle(pty);
  relay.observers.push(new WorkingFolder(onFolder), title, new Announcer());
  return { title };
}
