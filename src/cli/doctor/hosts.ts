import type { Environment } from "../../base/paths.ts";
import type { Config } from "../../config/schema.ts";
import { failuresFile, REMEMBERED_DAYS, recentFailures } from "../../remote/failures.ts";
import { type Finding, fine, warning } from "./finding.ts";

/** Why a host or a container has no popups. It connects to none of them. */
export function checkHosts({ remote }: Config, env: Environment): Finding[] {
  const fix =
    `Mend that, or add it to remote.skip_hosts. An ssh host is tried again after ${REMEMBERED_DAYS} days, ` +
    `or once you delete ${failuresFile(env)}.`;
  const failed = recentFailures(env).map(({ host, reason, retry }) =>
    retry
      ? warning("remote", `${host} had no popups at the last login: ${reason}`, "The next login tries again.")
      : warning("remote", `${host} has no popups: ${reason}`, fix),
  );
  if (remote.skip_hosts.length === 0) return failed;
  return [
    ...failed,
    fine("remote.skipped", `remote.skip_hosts leaves alone ${remote.skip_hosts.join(", ")}`),
  ];
}
