export const say = (line: string): void => void process.stdout.write(`${line}\n`);

/** Text that cannot control the terminal or reorder its line. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "?");
