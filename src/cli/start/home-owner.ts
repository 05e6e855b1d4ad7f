import { type Stats, statSync } from "node:fs";
import { userInfo } from "node:os";
import { attempt } from "../../base/attempt.ts";
import type { Environment } from "../../base/paths.ts";

const FOLDERS = ["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"];

/**
 * After `sudo -E` or `su -m`, root has another user's folders. Anything that root made there, even `~/.cache`
 * itself, would block that user's programs. Root's own home may have any owner, as in a container.
 */
export function otherOwner(env: Environment): Pick<Stats, "uid" | "gid"> | undefined {
  if (process.geteuid?.() !== 0) return undefined;
  const folders = FOLDERS.map((name) => env[name] ?? "");
  const isOwn = (folder: string): unknown => attempt(() => `${folder}/`.startsWith(`${userInfo().homedir}/`));
  return folders
    .map((folder) => (isOwn(folder) ? undefined : attempt(() => statSync(folder))))
    .find((stats) => stats?.uid);
}

/** Makes a command that root runs in another user's home act as that user. */
export function becomeOwner(env: Environment): void {
  const owner = otherOwner(env);
  if (!owner) return;
  process.setgroups?.([]);
  process.setgid?.(owner.gid);
  process.setuid?.(owner.uid);
}
