// On a Mac without Apple's Command Line Tools, /usr/bin/git, make, python3 and many more are shims that open a dialog
// which offers to install them. With DEVELOPER_DIR set they only fail, also when a script or a second shell runs them.
import { spawnSync } from "node:child_process";

/** Where the tools will be if the person installs them while the tab is open. */
const TOOLS_FOLDER = "/Library/Developer/CommandLineTools";

let hasTools: boolean | undefined;

/** The variables that keep the shims quiet. None is needed on another system, or once the tools are there. */
export function quietShimVariables(): { DEVELOPER_DIR?: string } {
  if (process.platform !== "darwin") return {};
  // This asks without opening the dialog.
  hasTools ??= spawnSync("/usr/bin/xcode-select", ["-p"], { env: {}, stdio: "ignore" }).status === 0;
  return hasTools ? {} : { DEVELOPER_DIR: TOOLS_FOLDER };
}
