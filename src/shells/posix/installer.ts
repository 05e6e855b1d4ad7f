import { quoteForSh } from "../quoting.ts";

export const quotePosixPath = (path: string, inHome: boolean): string =>
  `"${inHome ? "$HOME" : ""}${path.replace(/["$\\`]/g, "\\$&")}"`;

export const posixAssignment = (name: string, value: string): string => `${name}=${quoteForSh(value)}`;

export const hexEscaped = (bytes: string): string =>
  Buffer.from(bytes).toString("hex").replace(/../g, "\\x$&");
