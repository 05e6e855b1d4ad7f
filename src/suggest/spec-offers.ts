// Fig's subcommands, options and suggestions as offers.

import { asArray, compareText, memoize } from "../base/collections.ts";
import { hasUnprintable } from "../shells/quoting.ts";
import { namesOf } from "../specs/walk/merge.ts";
import { argsOf, requiredSeparator } from "../specs/walk/position.ts";
import { DEFAULT_PRIORITY, type Offer, OfferList } from "./offer.ts";
import type { SuggestionKind } from "./types.ts";

const KINDS: Record<string, SuggestionKind | undefined> = {
  file: "file",
  folder: "folder",
  option: "option",
  subcommand: "subcommand",
  branch: "branch",
  host: "host",
  variable: "variable",
};
/** A name that ends like this is the start of a longer word. */
const UNFINISHED = /[=:,/@]$/;

/** Ten times the branches of a very large repository. */
const MAX_ITEMS = 100_000;

const text = (value: unknown): string | undefined => (typeof value === "string" && value ? value : undefined);

function hintFor(args: Fig.Arg[]): string {
  return args
    .filter((arg) => text(arg.name))
    .map(({ name, isOptional, isVariadic }) => {
      const label = `${name}${isVariadic ? "..." : ""}`;
      return isOptional ? `[${label}]` : `<${label}>`;
    })
    .join(" ");
}

function baseOffer(item: Fig.Suggestion, kind: SuggestionKind): Offer {
  const names = namesOf(item);
  const priority = Number(item.priority) || DEFAULT_PRIORITY;
  return {
    names,
    kind,
    description: text(item.description),
    displayName: text(item.displayName),
    priority: Math.max(0, Math.min(100, item.deprecated ? priority - 10 : priority)),
    hidden: item.hidden,
    dangerous: item.isDangerous,
    suffix: kind !== "file" && UNFINISHED.test(text(item.insertValue) ?? names[0] ?? "") ? "" : undefined,
  };
}

/** A spec's author wrote this, so its insertValue is shell text. A newline there would run the line. */
function authored(item: Fig.Suggestion, kind: SuggestionKind): Offer {
  const offer = baseOffer(item, kind);
  const snippet = text(item.insertValue)?.replace(/\n+$/, "") ?? offer.names[0]?.match(/^~[\w./-]*$/)?.[0];
  if (snippet && !hasUnprintable(snippet)) offer.snippet = snippet;
  return offer;
}

/** A generator made this from some program's output, so its insertValue is data unless plainly harmless. */
function generated(item: Fig.Suggestion, kind: SuggestionKind): Offer {
  const offer = baseOffer(item, kind);
  const value = text(item.insertValue);
  const isPath = kind === "file" || kind === "folder";
  // Generators that cut a table into columns leave its padding on.
  offer.names = offer.names
    .map((name) => (isPath ? name.replaceAll("\0", "\n") : name.trim()))
    .filter(Boolean);
  if (!isPath && value && !offer.names.includes(value)) {
    const bare = value.replace(/(["']?)\{cursor\}\1/, "");
    if (/^[\w@%+=:,./ -]*$/.test(bare) && !offer.names.some((name) => /\s/.test(name))) offer.snippet = value;
    else offer.value = bare.trim().replace(/^(["'])(.*)\1$/s, "$2");
  }
  return offer;
}

function listOf(items: unknown, convert: typeof authored, kind: SuggestionKind = "argument"): OfferList {
  const offers = [...new Set(Array.isArray(items) ? items : [])]
    .slice(0, MAX_ITEMS)
    .map((item): Fig.Suggestion => (typeof item === "string" ? { name: item } : item))
    // Some have only a label and the text to insert.
    .map((item) =>
      item?.displayName && namesOf(item).length === 0 ? { ...item, name: item.displayName } : item,
    )
    .filter((item) => namesOf(item).length > 0)
    .map((item) => convert(item, KINDS[item.type ?? ""] ?? kind));
  return OfferList.of(offers);
}

export const generatedList = (items: unknown, kind?: SuggestionKind): OfferList =>
  listOf(items, generated, kind);

export const suggestionList = memoize((items: (string | Fig.Suggestion)[]) => listOf(items, authored));

function withArguments(item: Fig.Subcommand | Fig.Option, kind: SuggestionKind): Offer {
  const args = argsOf(item);
  const offer = authored(item, kind);
  offer.hint = hintFor(args);
  offer.needsArgument = args[0] ? !args[0].isOptional : false;
  return offer;
}

function alphabetical(offers: Offer[]): OfferList {
  // `--`, `-?` and `-4` go last.
  const key = (offer: Offer): string =>
    (offer.names[0] as string)
      .toLowerCase()
      .replace(/^-*/, "")
      .replace(/^(?![a-z])/, "~");
  const named = offers.filter((offer) => offer.names.length > 0).map((offer) => ({ offer, key: key(offer) }));
  return OfferList.of(named.sort((a, b) => compareText(a.key, b.key)).map(({ offer }) => offer));
}

export const subcommandList = memoize((subcommands: Fig.Subcommand[]) =>
  alphabetical(
    asArray(subcommands)
      .filter(Boolean)
      .map((subcommand) => {
        const offer = withArguments(subcommand, "subcommand");
        offer.needsArgument ||= subcommand.requiresSubcommand;
        return offer;
      }),
  ),
);

export function optionOffer(option: Fig.Option, separator: string): Offer {
  const offer = withArguments(option, "option");
  offer.option = option;
  // tar lists `f` before `-f`, which alone works anywhere on the line.
  if (!offer.names[0]?.startsWith("-"))
    offer.names.sort((a, b) => Number(b[0] === "-") - Number(a[0] === "-"));
  if (offer.needsArgument && offer.suffix === undefined) offer.suffix = requiredSeparator(option, separator);
  return offer;
}

const optionLists = memoize((_options: Fig.Option[]) => new Map<string, OfferList>());

export function optionList(options: Fig.Option[], separator: string): OfferList {
  const lists = optionLists(options);
  if (!lists.has(separator)) {
    lists.set(
      separator,
      alphabetical(options.filter(Boolean).map((option) => optionOffer(option, separator))),
    );
  }
  return lists.get(separator) as OfferList;
}
