export const NATIVE_SOURCES = new Map<string, Fig.Generator>();
