import { wordsWithout } from "../options.ts";
import type { Connection, Route } from "../route.ts";
import { accountOf, type Login, readLogin } from "./login.ts";
import { type Master, openMaster, viaMaster } from "./master.ts";

/** The login shell reads the command, whichever it is. Our words hold no quote, backslash or `!`. */
const commandOf = (words: string[]): string =>
  `exec ${words.map((word) => (/^[\w/.-]+$/.test(word) ? word : `'${word}'`)).join(" ")}`;

/** Of `[user@]host`, or of `ssh://[user@]host[:port]`. */
const hostIn = (destination: string): string =>
  destination.replace(/^ssh:\/\/(.*?)(:\d+)?\/?$/, "$1").replace(/^.*@/, "");

function connectionOver({ socket, stop }: Master, { options, destination }: Login): Connection {
  const shared = ["ssh", "-o", "ControlMaster=no", ...socket];
  return {
    withoutTerminal: (words) => [...viaMaster(socket, "-T"), commandOf(words)],
    // If the master refused the session, ssh would connect and authenticate again. This proxy prevents that.
    onTerminal: (words) => [
      ...[...shared, "-t", "-o", "ProxyCommand=false", ...wordsWithout(options, "M", "S", "J")],
      ...["--", destination, commandOf(words)],
    ],
    plain: [...shared, ...wordsWithout(options, "M", "S"), "--", destination],
    close: async () => stop(),
  };
}

export function sshRoute(args: string[]): Route | undefined {
  const login = readLogin(args);
  return (
    login && {
      host: accountOf(login.settings),
      names: [hostIn(login.destination), login.settings.get("hostname") ?? ""],
      avoidsRetries: true,
      async connect() {
        const master = await openMaster(login);
        return "status" in master ? master : connectionOver(master, login);
      },
    }
  );
}
