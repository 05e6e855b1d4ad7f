import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { isInside, readTrusted, writeTrusted } from "../../machine/trust.ts";
import { printable } from "./print.ts";

function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function trust(given: string, { remove }: { remove?: boolean }): void {
  const exists = existsSync(given);
  // Trust in a directory that is gone can still be taken back.
  const directory = exists ? realpathSync(given) : resolve(given);
  const trusted = readTrusted(process.env);
  const others = trusted.filter((other) => other !== directory);
  if (!remove) {
    if (!exists || !statSync(directory).isDirectory())
      throw new Error(`no such directory: ${printable(given)}`);
    writeTrusted(process.env, [...others, directory]);
    say(`Trusted ${directory} and everything under it, from the next prompt on.`);
    return;
  }
  if (others.length < trusted.length) writeTrusted(process.env, others);
  const parent = others.find((other) => isInside(directory, other));
  if (parent)
    throw new Error(printable(`${directory} is still trusted, as it lies under ${parent}: remove that one`));
  say(others.length < trusted.length ? `No longer trusted: ${directory}` : `${directory} was not trusted.`);
}
