/** One word for sh, on one line: channel.sh keeps a newline in `$newline`. */
function quote(text: string): string {
  if (text.includes("\0")) throw new Error("an argument cannot hold a NUL");
  return `'${text.replaceAll("'", "'\\''").replaceAll("\n", "'\"$newline\"'")}'`;
}

export const callOf = (words: readonly string[]): string => `${words.map(quote).join(" ")}\n`;

/** The bytes of a name that are not UTF-8 stand in it as lone surrogates. */
export function bytesOf(text: string): Buffer {
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))),
  );
}
