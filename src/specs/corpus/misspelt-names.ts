// Some of Fig's names were copied from a help text as they stood, and Tab would insert them so.
import { asArray } from "../../base/collections.ts";

/** `--input-file=FILE` and `--tag=tag`, but not `--prune=all`, whose value is meant. */
const WITH_PLACEHOLDER = /^(--([\w-]+))=([A-Z][\w:]*|\2|\.\.\.)$/;
/** A test that nearly every name fails, since the cloud CLIs have tens of thousands. */
const SUSPECT = /=.|^[\s–]/;

/** Takes a placeholder out of the item's names and makes it the argument, and mends a typeset dash or a stray space. */
export function mendNames(item: Fig.Subcommand | Fig.Option): void {
  const names = asArray(item.name);
  if (!names.some((name) => SUSPECT.test(name))) return;
  item.name = names.map((name) => {
    const [, bare, , placeholder] = WITH_PLACEHOLDER.exec(name) ?? [];
    if (bare) item.args ??= { name: placeholder };
    return bare ?? name.trim().replace(/^–/, "-");
  });
}
