import { keepFromChildren } from "../machine/private-descriptor.ts";
import { createSuggestClient } from "../suggest/worker/client.ts";
import { systemClock } from "./clock.ts";
import { Driver } from "./driver.ts";
import { keepHeapsSmall } from "./heap.ts";
import { LocalLink } from "./local-link.ts";
import type { Popup, PopupParts, RelayPort } from "./port.ts";

/** The parts for a shell on this machine. */
export function localParts(port: RelayPort): PopupParts {
  const client = createSuggestClient(port.log);
  client.start();
  return { link: new LocalLink(port), client, clock: systemClock };
}

export function createPopup(port: RelayPort, parts?: PopupParts): Popup {
  keepHeapsSmall();
  keepFromChildren(port.ptyDescriptor);
  return new Driver(port, parts ?? localParts(port));
}
