// A person's own spec may run programs that the table has never heard of. Once it is merged with a built-in spec,
// only the identity of a script or a function still says whose it is.
const ownCode = new WeakSet<object>();

export const isOwnCode = (code: unknown): boolean => ownCode.has(code as object);

/** Notes everything in a custom spec, or in what its code returned, as the person's own. */
export function noteOwnCode(spec: unknown): void {
  const unseen = [spec];
  while (unseen.length > 0) {
    const part = unseen.pop();
    if (part !== Object(part) || isOwnCode(part)) continue;
    ownCode.add(part as object);
    for (const inner of Object.values(part as object)) unseen.push(inner);
  }
}
