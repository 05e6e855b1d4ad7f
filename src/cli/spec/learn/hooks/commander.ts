// Makes commander report what its help leaves out. ../details.ts loads this into the program and reads the report.
// A command is an EventEmitter that announces its help, so this finds it even in a bundle.
import { EventEmitter } from "node:events";
import { writeSync } from "node:fs";
import type { Command, Option } from "commander";

type OptionInternals = Option & { conflictsWith?: string[] };
type CommandInternals = Command & { _enablePositionalOptions?: boolean };

const namesOf = ({ short, long }: Option): string[] => [short ?? [], long ?? []].flat();
const conflicts = (one: OptionInternals, other: Option): boolean =>
  one.conflictsWith?.includes(other.attributeName()) === true;

function detailsOf(option: Option, command: CommandInternals): Fig.Option {
  const { parseArg, argChoices, variadic } = option;
  // A parser that collects takes the earlier value too. That of a choice, and parseInt, only seem to.
  const collects =
    parseArg && parseArg.length > 1 && !argChoices && parseArg !== (Number.parseInt as unknown);
  const excluded = command.options.filter((other) => conflicts(option, other) || conflicts(other, option));
  return {
    name: namesOf(option),
    isRepeatable: Boolean(variadic || collects),
    isPersistent: command.commands.length > 0 && !command._enablePositionalOptions,
    exclusiveOn: excluded.length > 0 ? excluded.flatMap(namesOf) : undefined,
  };
}

const { emit } = EventEmitter.prototype;
EventEmitter.prototype.emit = function (this: Command & EventEmitter, event, ...values): boolean {
  if (event === "afterHelp" && Array.isArray(this.options) && Array.isArray(this.commands)) {
    const options = this.options.map((option) => detailsOf(option, this));
    writeSync(2, `\nghostline-details ${JSON.stringify({ options, args: [] })}\n`);
  }
  return emit.call(this, event, ...values);
};
