// Ghost Complete's specs were converted from Fig's, and keep only the text of the generators that need
// JavaScript. Such a generator is left out, and the same argument of the built-in spec fills the hole.
import { asArray } from "../../base/collections.ts";
import { namesOf } from "../walk/merge.ts";
import { argsOf } from "../walk/position.ts";

/** An argument that lost a generator when its spec was read. */
export type ArgWithHole = Fig.Arg & { hasHole?: boolean };

type Part = Fig.Subcommand & Fig.Option;
/** Looked up only when its argument is reached: each of a cloud CLI's parts is slow to load. */
type Twin = () => Part | undefined;

const sourcesOf = ({ template, generators }: Fig.Arg = {}): Fig.Generator[] =>
  template ? [{ template }] : asArray(generators);

function filledArg(arg: ArgWithHole, twin: () => Fig.Arg | undefined): Fig.Arg {
  if (!arg.hasHole) return arg;
  let generators: Fig.Generator[] | undefined;
  return {
    ...arg,
    template: undefined,
    get generators() {
      generators ??= [...sourcesOf(twin()), ...sourcesOf(arg)];
      return generators;
    },
  };
}

/** A copy of a custom spec with its holes filled. `builtIn` finds a built-in spec, or one that a spec loads. */
export function fillHoles(
  spec: Fig.Subcommand,
  name: string,
  builtIn: (name: string) => Fig.Subcommand | undefined,
): Fig.Subcommand {
  const copies = new Map<Part, Part>();
  const fill = (part: Part, twin: Twin): Part => {
    if (!part || typeof part !== "object") return part;
    // A spec may use one part in many places, or hold itself.
    if (copies.has(part)) return copies.get(part) as Part;
    const copy = { ...part };
    copies.set(part, copy);
    if (argsOf(part).some((arg: ArgWithHole) => arg.hasHole))
      copy.args = argsOf(part).map((arg, at) => filledArg(arg, () => argsOf(twin() ?? {})[at]));
    for (const list of ["subcommands", "options"] as const) {
      if (!Array.isArray(part[list])) continue;
      copy[list] = part[list].map((child) =>
        fill(child, () => {
          const found: Part | undefined = asArray<Part>(twin()?.[list]).find((other) =>
            namesOf(other).some((shared) => namesOf(child).includes(shared)),
          );
          return typeof found?.loadSpec === "string" ? builtIn(found.loadSpec) : found;
        }),
      );
    }
    return copy;
  };
  return fill(spec, () => builtIn(name));
}
