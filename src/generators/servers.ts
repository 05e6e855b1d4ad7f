const URLS = /\b[a-z][a-z\d+.-]*:\/\/[^\s"'<>|;()]*/gi;

/** The forms under which a spec may list a URL's server: with its port, and without. */
function serversOf(text: string): string[] {
  // curl and the URL standard disagree on a backslash, which could hide another host.
  if (text.includes("\\") || !URL.canParse(text)) return [];
  const { hostname, port, protocol } = new URL(text);
  return [hostname, `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`];
}

/**
 * Whether a command keeps to the servers that its spec lists: it names one, and has no URL of any other. So a typed
 * word cannot send it elsewhere, as `https://{--host}/` or `https://api.test{current_token}` might.
 */
export function keepsToServers(argv: readonly string[], network: boolean | string[]): boolean {
  if (typeof network === "boolean") return network;
  const isListed = (server: string): boolean =>
    network.some((host) => host.toLowerCase() === server.toLowerCase());
  const urls = argv.flatMap((word) => word.match(URLS) ?? []);
  if (urls.length > 0) return urls.every((url) => serversOf(url).some(isListed));
  // As in `ssh deploy@box`, `psql --host=db` and `curl localhost:8080/hosts`.
  const words = argv.flatMap((word) => word.split(/[\s"']+/));
  return words.some((word) => serversOf(`http://${word.replace(/^--[\w-]+=/, "")}`).some(isListed));
}
