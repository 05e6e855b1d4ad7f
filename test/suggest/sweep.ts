import { asArray } from "../../src/suggest/offer.ts";
import { builtInSpec } from "../../src/suggest/specs/builtin.ts";
import { namesOf } from "../../src/suggest/specs/merge.ts";
import { packedNames } from "../../src/suggest/specs/pack.ts";

/** The name of every packed spec, those that others load included. */
export const allSpecNames = () => [
  ...new Set(
    [...packedNames("fig"), ...packedNames("ghostline")]
      .filter((name) => !/\/\d[\d.]*$/.test(name))
      .map((name) => name.replace(/\/index$/, "")),
  ),
];

/** Every subcommand, option and argument of a spec, with the words that lead to it. */
export function* partsOf(name, node = builtInSpec(name), words = [name], seen = new Set()) {
  if (seen.has(node)) return;
  seen.add(node);
  yield { kind: "subcommand", part: node, words };
  for (const arg of asArray(node.args)) yield { kind: "argument", part: arg, words };
  for (const option of asArray(node.options)) {
    const withOption = [...words, namesOf(option)[0]];
    yield { kind: "option", part: option, words: withOption };
    for (const arg of asArray(option.args)) yield { kind: "argument", part: arg, words: withOption };
  }
  for (const child of asArray(node.subcommands))
    yield* partsOf(name, child, [...words, namesOf(child)[0]], seen);
}
