import { keepFromChildren } from "../machine/private-descriptor.ts";
import { createSuggestClient } from "../suggest/worker/client.ts";
import { systemClock } from "./clock.ts";
import { Driver } from "./driver.ts";
import { LocalLink } from "./local-link.ts";
import type { Popup, PopupParts, RelayPort } from "./port.ts";
import { RowsByNumber } from "./rows-by-number.ts";

function partsFor(port: RelayPort): PopupParts {
  const client = createSuggestClient(port.log, port.remote?.host);
  client.start();
  return { link: port.remote?.link ?? new LocalLink(port), client, clock: systemClock };
}

export function createPopup(port: RelayPort): Popup {
  keepFromChildren(port.ptyDescriptor);
  return new RowsByNumber(port, (watched) => new Driver(watched, partsFor(port)));
}
