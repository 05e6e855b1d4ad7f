const EXPORT = /^(?:declare -\w+|export) (\w+)=(?:"((?:[^"\\]|\\[\s\S])*)"|\$'((?:[^'\\]|\\[\s\S])*)')$/gm;
const C_ESCAPES: Record<string, string> = {
  a: "\x07",
  b: "\b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

function decodeCString(text: string): string {
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/\\([0-7]{3}|[\s\S])/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (C_ESCAPES[code] ?? code),
    );
  return Buffer.from(bytes, "latin1").toString();
}

/** Reads what `export -p` prints. */
export function parseExports(text: string): [string, string][] {
  return Array.from(text.matchAll(EXPORT), ([, name = "", quoted, escaped = ""]) => [
    name,
    quoted === undefined ? decodeCString(escaped) : quoted.replace(/\\([$`"\\])/g, "$1"),
  ]);
}
