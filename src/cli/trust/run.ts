import { existsSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { isDirectory } from "../../base/directory.ts";
import { isInside, readTrusted, realFolder, trustedHosts, writeTrusted } from "../../machine/trust.ts";
import { hostNamed } from "../../remote/resolve.ts";
import { printable } from "../output.ts";

function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** One directory on each line, another machine's as `host:directory`. With a name, only that host's. */
export function listTrusted(name: string | undefined): void {
  const hosts = name === undefined ? ["", ...trustedHosts(process.env).sort()] : [hostNamed(name)];
  const lines = hosts.flatMap((host) =>
    readTrusted(process.env, host)
      .sort()
      .map((directory) => (host ? `${host}:${directory}` : directory)),
  );
  for (const line of lines) say(line);
  if (lines.length === 0) process.stderr.write("No directory is trusted.\n");
}

export function trust(given: string, { remove, host: name }: { remove?: boolean; host?: string }): void {
  const host = name === undefined ? "" : hostNamed(name);
  if (host && !isAbsolute(given))
    throw new Error("with --host, give the directory's absolute path on that host");
  const exists = !host && existsSync(given);
  // Trust in a directory that is gone can still be taken back.
  const directory = exists ? realFolder(given) : resolve(given);
  const trusted = readTrusted(process.env, host);
  const others = trusted.filter((other) => other !== directory);
  if (!remove) {
    if (!host && !(exists && isDirectory(directory)))
      throw new Error(`no such directory: ${printable(given)}`);
    writeTrusted(process.env, [...others, directory], host);
    say(`Trusted ${directory}${host && ` on ${host}`} and everything under it, from the next prompt on.`);
    return;
  }
  if (others.length < trusted.length) writeTrusted(process.env, others, host);
  const parent = others.find((other) => isInside(directory, other));
  if (parent)
    throw new Error(printable(`${directory} is still trusted, as it lies under ${parent}: remove that one`));
  say(others.length < trusted.length ? `No longer trusted: ${directory}` : `${directory} was not trusted.`);
}
