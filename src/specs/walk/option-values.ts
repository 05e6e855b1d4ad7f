/** The values that these words give to an option, as `-C dir`, `-Cdir` or `--directory=dir`, up to any `--`. */
export function optionValues(words: readonly string[], names: readonly string[]): string[] {
  const options = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  return options.flatMap((word, at) => {
    if (names.includes(word)) return options[at + 1] ?? [];
    const prefix = names
      .flatMap((name) => (name.length > 2 ? `${name}=` : [`${name}=`, name]))
      .find((start) => word.startsWith(start));
    return prefix ? word.slice(prefix.length) : [];
  });
}
