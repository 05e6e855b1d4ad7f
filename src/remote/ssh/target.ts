import { wordsWithout } from "../options.ts";
import type { Connection, Target } from "../target.ts";
import { type Master, openMaster, viaMaster } from "./master.ts";
import { accountOf, type Login, readLogin, setting } from "./settings.ts";

/**
 * The login shell reads the command, whichever it is. Our words begin with `sh`, and hold no single quote.
 * It gets its whole path, since a router that takes abbreviations could read `exec sh` as `execute shutdown`.
 */
const commandOf = (words: string[]): string =>
  `exec /bin/${words.map((word) => (/^[\w/.-]+$/.test(word) ? word : `'${word}'`)).join(" ")}`;

/** Of `[user@]host`, or of `ssh://[user@]host[:port]`. */
const hostIn = (destination: string): string =>
  destination.replace(/^ssh:\/\/(.*?)(:\d+)?\/?$/, "$1").replace(/^.*@/, "");

/** `EscapeChar` may also be `none` or a control character, which are left to ssh. */
const disconnectKeysOf = (key: string): string | undefined => (key.length === 1 ? `${key}.` : undefined);

function connectionOver({ socket, stop, isShared }: Master, login: Login): Connection {
  const { options, destination, settings } = login;
  // As a setting, the command is not seen by `Match sessiontype shell` or `Match command ""`.
  const withCommand = (command: string): string[] =>
    settings.dependOnSession
      ? ["-o", `RemoteCommand=${command.replaceAll("%", "%%")}`, "--", destination]
      : ["--", destination, command];
  const shared = ["ssh", "-o", "ControlMaster=no", ...socket];
  return {
    withoutTerminal: (words) => [...viaMaster(socket, "-T"), commandOf(words)],
    // If the master refused the session, ssh would connect and authenticate again. This proxy prevents that.
    onTerminal: (words) => [
      ...[...shared, "-t", "-o", "ProxyCommand=false", ...wordsWithout(options, "M", "S", "J")],
      ...withCommand(commandOf(words)),
    ],
    plain: [...shared, ...wordsWithout(options, "M", "S"), "--", destination],
    isShared,
    close: stop,
  };
}

export function sshTarget(args: string[]): Target | undefined {
  const login = readLogin(args);
  return (
    login && {
      host: accountOf(login.settings),
      names: [hostIn(login.destination), setting(login.settings, "hostname")],
      disconnectKeys: disconnectKeysOf(setting(login.settings, "escapechar")),
      async connect() {
        const master = await openMaster(login);
        return typeof master === "number" ? master : connectionOver(master, login);
      },
    }
  );
}
