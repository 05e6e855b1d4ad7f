import { isAbsolute } from "node:path";

type Variables = Record<string, string>;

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

/** A relative entry in one of these would let the project supply any program or library. */
const SEARCH_PATHS = "PATH PYTHONPATH NODE_PATH RUBYLIB PERL5LIB LD_LIBRARY_PATH DYLD_LIBRARY_PATH".split(
  " ",
);

const withGitSettings = (env: Variables, settings: string[]): string =>
  [env.GIT_CONFIG_PARAMETERS, ...settings.map((setting) => `'${setting}'`)].filter(Boolean).join(" ");

/** The shell's live environment, made fit for a program that has no terminal and was not asked for. */
export function quietEnvironment(live: Variables, allowed: { network: boolean }): Variables {
  const env: Variables = { ...live, ...QUIET, ...(allowed.network ? {} : OFFLINE) };
  for (const name of COLOUR) delete env[name];
  return { ...env, GIT_CONFIG_PARAMETERS: withGitSettings(env, ["color.ui=never"]) };
}

/** The variables to set on top of `env`, so that a harmless program takes no code from an untrusted folder. */
export function untrustedVariables(env: Variables): Variables {
  const absoluteOnly = (name: string): string => (env[name] ?? "").split(":").filter(isAbsolute).join(":");
  return {
    ...Object.fromEntries(SEARCH_PATHS.filter((name) => env[name]).map((name) => [name, absoluteOnly(name)])),
    PATH: absoluteOnly("PATH") || "/usr/bin:/bin",
    GIT_CONFIG_PARAMETERS: withGitSettings(env, GIT_OVERRIDES),
    GIT_ALLOW_PROTOCOL: "none",
    // A compose file may include one from any git or OCI address.
    COMPOSE_EXPERIMENTAL_GIT_REMOTE: "0",
    COMPOSE_EXPERIMENTAL_OCI_REMOTE: "0",
  };
}
