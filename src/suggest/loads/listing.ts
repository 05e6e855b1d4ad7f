import type { Listing } from "../../machine/machine.ts";
import type { Context } from "../context.ts";
import { GRACE_MS, type Load } from "./loads.ts";

/** How long a listing is taken on trust before the folder's time is looked at again. */
const RECHECK_MS = 1000;
/** A large folder crosses a thin link in seconds, and only while the terminal is quiet. */
const REMOTE_TIMEOUT_MS = 30_000;

/** With `inBackground`, no row waits for it. With `programs`, it holds only what can be run. */
export const useListing = (...args: Parameters<typeof listingLoad>): Listing | undefined =>
  listingLoad(...args).value;

export function listingLoad(
  { loads, prompt }: Context,
  path: string,
  { inBackground = false, programs = false } = {},
): Load<Listing> {
  return loads.use<Listing>(`${programs ? "programs" : "folder"} ${path}`, {
    load: ({ previous, signal }) => prompt.machine.list(path, { previous, programs, signal }),
    version: prompt.id,
    maxAgeMs: inBackground || programs ? undefined : RECHECK_MS,
    graceMs: inBackground ? 0 : GRACE_MS,
    timeoutMs: prompt.machine.host ? REMOTE_TIMEOUT_MS : prompt.settings.suggest.generator_timeout_ms,
  });
}
