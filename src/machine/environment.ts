type Variables = Record<string, string>;

/** A PATH for ghostline's own helpers, such as xz, which no project can add to. The last two are Homebrew's and NixOS's. */
export const SYSTEM_FOLDERS = "/usr/bin:/bin:/usr/local/bin:/opt/homebrew/bin:/run/current-system/sw/bin";

const QUIET: Variables = {
  NO_COLOR: "1",
  TERM: "dumb",
  HISTFILE: "",
  PAGER: "cat",
  GIT_PAGER: "cat",
  AWS_PAGER: "",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  GHOSTLINE_DISABLE: "1",
};
const COLOUR = ["CLICOLOR", "CLICOLOR_FORCE", "FORCE_COLOR", "COLORTERM", "GREP_OPTIONS"];
/** These would make a new shell read files, or tell it where the live one is and has been. */
const INHERITED = ["BASH_ENV", "SHELLOPTS", "BASHOPTS", "OLDPWD", "PWD", "_"];

/** Tools that would download something on their own account. */
const OFFLINE: Variables = {
  CARGO_NET_OFFLINE: "true",
  RUSTUP_AUTO_INSTALL: "0",
  GOTOOLCHAIN: "local",
  COREPACK_ENABLE_NETWORK: "0",
  GIT_NO_LAZY_FETCH: "1",
  HOMEBREW_NO_AUTO_UPDATE: "1",
  HOMEBREW_NO_ANALYTICS: "1",
  PIP_DISABLE_PIP_VERSION_CHECK: "1",
  npm_config_update_notifier: "false",
};

/** The settings through which a repository's config makes a reading command run a program. */
const GIT_OVERRIDES = [
  "core.fsmonitor=",
  "core.hooksPath=/dev/null",
  "log.showSignature=false",
  "gpg.program=false",
  "gpg.ssh.program=false",
  "gpg.x509.program=false",
  "diff.ignoreSubmodules=dirty",
  "protocol.allow=never",
];

const withGitSettings = (env: Variables, settings: string[]): string =>
  [env.GIT_CONFIG_PARAMETERS, ...settings.map((setting) => `'${setting}'`)].filter(Boolean).join(" ");

/** The shell's live environment, made fit for a program that has no terminal and was not asked for. */
export function quietEnvironment(live: Variables, allowed: { network: boolean }): Variables {
  const env: Variables = { ...live, ...QUIET, ...(allowed.network ? {} : OFFLINE) };
  for (const name of [...COLOUR, ...INHERITED]) delete env[name];
  return { ...env, GIT_CONFIG_PARAMETERS: withGitSettings(env, ["color.ui=never"]) };
}

/** The variables to set on top of `env`, so that a program that reads an untrusted folder takes no code from it. */
export function untrustedVariables(env: Variables): Variables {
  return {
    GIT_CONFIG_PARAMETERS: withGitSettings(env, GIT_OVERRIDES),
    GIT_ALLOW_PROTOCOL: "none",
    // A compose file may include one from any git or OCI address.
    COMPOSE_EXPERIMENTAL_GIT_REMOTE: "0",
    COMPOSE_EXPERIMENTAL_OCI_REMOTE: "0",
  };
}
