export function quote(text: string): string {
  if (text.includes("\0")) throw new Error("an argument cannot hold a NUL");
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A command for sh. The braces keep it from running if the link drops after some of its words. */
export const callOf = (words: readonly (string | number)[]): string =>
  `{ ${words.map((word) => quote(String(word))).join(" ")}; }\n`;

/** The bytes of a name that are not UTF-8 stand in it as lone surrogates. */
export function bytesOf(text: string): Buffer {
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}
