// The way into dist/popup.cjs.
import { BUNDLE_PROTOCOL } from "../base/bundle.ts";
import { createPopup as create } from "../popup/index.ts";
import type { Popup, RelayPort } from "../popup/port.ts";

/** A relay that is refused logs why, and goes on without popups. */
export function createPopup(port: RelayPort, protocol?: number): Popup {
  if (protocol !== BUNDLE_PROTOCOL) throw new Error("ghostline was upgraded: popups need a new tab");
  return create(port);
}
