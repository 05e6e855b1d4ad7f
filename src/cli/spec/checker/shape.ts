import specSchema from "../../../../config/spec.schema.json" with { type: "json" };
import { typeOf } from "../../../base/collections.ts";
import type { FieldPath } from "../../../specs/custom/problem.ts";
import { likelyMeant } from "./spelling.ts";

/** The part of JSON Schema that config/spec.schema.json uses. */
interface Schema {
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  /** Stands for a function, which no JSON value is. */
  not?: object;
  title?: string;
  type?: string | string[];
  enum?: string[];
  minimum?: number;
  minLength?: number;
  minItems?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** A value, and the way to it from the top of the spec. */
export interface Field {
  value: unknown;
  key?: string | number;
  parent?: Field;
}

export interface ShapeListener {
  problem(field: Field, message: string, warning?: boolean): void;
  /** Called for each object, with what the schema calls it, such as "a generator". */
  object(field: Field, title: string): void;
  callback(field: Field): void;
}

const DEFINITIONS = specSchema.definitions as Record<string, Schema>;
// The deepest spec in Fig's corpus has under 20 levels, each a field and an index.
const MAX_DEPTH = 200;

export const pathOf = ({ key, parent }: Field): FieldPath =>
  parent && key !== undefined ? [...pathOf(parent), key] : [];

export const fieldOf = (parent: Field, key: string | number): Field => ({
  value: Reflect.get(parent.value as object, key),
  key,
  parent,
});

/** The forms that a schema allows, each with one type or several. */
function formsOf(schema: Schema): Schema[] {
  if (schema.$ref) return formsOf(DEFINITIONS[schema.$ref.replace("#/definitions/", "")] as Schema);
  if (schema.allOf)
    return schema.allOf.flatMap(formsOf).map((base) => ({ ...base, ...schema, allOf: undefined }));
  return schema.anyOf?.flatMap(formsOf) ?? [schema.not ? { type: "function" } : schema];
}

const typesOf = (form: Schema): string[] => [form.type ?? []].flat();

function fits(value: unknown, form: Schema): boolean {
  const types = typesOf(form);
  // `filepaths` and `folders` from Fig's library are functions that are also generators.
  if (typeof value === "function" && form.title === "a generator" && "custom" in value) return true;
  return types.includes(typeOf(value)) || (types.includes("integer") && Number.isInteger(value));
}

const TYPE_NAMES: Record<string, string> = {
  string: "text in quotes",
  boolean: "true or false",
  number: "a number",
  integer: "a whole number",
  array: "a list in [ ]",
  object: "an object in { }",
  function: "a function",
};

function describeMismatch({ value, key }: Field, forms: Schema[]): string {
  const types = [...new Set(forms.flatMap(typesOf))].filter((type) => type !== "null");
  if (typeof value === "string" && (key === "script" || key === "script_template")) {
    const words = JSON.stringify(value.trim().split(/\s+/)).replaceAll('","', '", "');
    const list = /[|&;<>$`"'*]/.test(value) ? `["sh", "-c", ${JSON.stringify(value)}]` : words;
    return `is run with no shell, so it cannot be one string. Write ${list}`;
  }
  if (types.join() === "function")
    return "must be a function, which needs a .js or .ts spec. In JSON, use transforms";
  if (
    typeof value === "string" &&
    /^(?:true|false|\d+)$/.test(value) &&
    forms.some((form) => fits(JSON.parse(value.replace(/^0+\B/, "")), form))
  ) {
    return `is text. Write ${value} without the quotes`;
  }
  const found =
    typeof value === "string" ? "text" : (TYPE_NAMES[typeOf(value)]?.replace(/ in .*/, "") ?? String(value));
  return `is ${typeof value === "boolean" ? value : found}. Write ${types.map((type) => TYPE_NAMES[type]).join(", or ")}`;
}

/** Compares a spec with the schema, and tells `listener` of all that it meets. */
export function checkShape(spec: unknown, listener: ShapeListener): void {
  const visited = new Map<unknown, Set<unknown>>();
  const formsBySchema = new Map<Schema, Schema[]>();

  const checkObject = (field: Field, form: Schema, depth: number): void => {
    const { properties, required = [], title = "" } = form;
    if (!properties) return;
    const written = Object.keys(field.value as object);
    const meant = new Set<string>();
    for (const key of written) {
      const child = fieldOf(field, key);
      const schema = Object.hasOwn(properties, key) ? properties[key] : undefined;
      // Programs that write specs put null for a field with no value.
      if (child.value === undefined || child.value === null || key.startsWith("_")) continue;
      if (schema) {
        check(child, schema, depth + 1);
        continue;
      }
      const guess = likelyMeant(key, Object.keys(properties));
      if (guess && !written.includes(guess)) {
        meant.add(guess);
        listener.problem(child, `is not a field of ${title}. Did you mean "${guess}"?`);
      } else listener.problem(child, `is not a field of ${title}, and has no effect. Remove it`, true);
    }
    for (const key of required) {
      const child = fieldOf(field, key);
      if ((child.value ?? undefined) === undefined && !meant.has(key)) {
        listener.problem(child, `is missing. Give ${title} a "${key}"`);
      }
    }
    listener.object(field, title);
  };

  const check = (field: Field, schema: Schema, depth: number): void => {
    const { value } = field;
    const forms = formsBySchema.get(schema) ?? formsOf(schema);
    formsBySchema.set(schema, forms);
    const form = forms.find((candidate) => fits(value, candidate));
    if (depth > MAX_DEPTH) listener.problem(field, "is nested too deeply. Split the spec with loadSpec");
    else if (value === undefined) listener.problem(field, "is undefined, and is left out. Remove it", true);
    else if (!form) listener.problem(field, describeMismatch(field, forms));
    else if (typeof value === "string") checkText(field, value, form, listener);
    else if (typeof value === "number" && value < (form.minimum ?? value)) {
      listener.problem(field, `is too small. Write ${form.minimum} or more`);
    } else if (form.type === "function") listener.callback(field);
    else if (value && (typeof value === "object" || typeof value === "function")) {
      // A spec may use one part in many places, or hold itself.
      const checkedAs = visited.get(value) ?? new Set();
      if (checkedAs.has(form.properties ?? form.items)) return;
      visited.set(value, checkedAs.add(form.properties ?? form.items));
      if (!Array.isArray(value)) checkObject(field, form, depth);
      else if (value.length < (form.minItems ?? 0))
        listener.problem(field, "is an empty list. Put something in it");
      else for (const index of value.keys()) check(fieldOf(field, index), form.items as Schema, depth + 1);
    }
  };

  check({ value: spec }, specSchema as Schema, 0);
}

function checkText(field: Field, text: string, form: Schema, listener: ShapeListener): void {
  if (text.length < (form.minLength ?? 0))
    listener.problem(field, "is empty. Give it a name", typeof field.key === "number");
  if (!form.enum || form.enum.includes(text)) return;
  const guess = likelyMeant(text, form.enum);
  const fix = guess ? `Did you mean "${guess}"?` : `Use one of ${form.enum.join(", ")}`;
  // A suggestion's type only picks its glyph.
  listener.problem(field, `"${text}" is not known. ${fix}`, form.enum.includes("special"));
}
