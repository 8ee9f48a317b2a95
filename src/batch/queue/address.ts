// The URL of a Redis server. It may hold a password, so no message ever repeats it.
import { SubspaceError } from "../../core/errors.js";

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: { servername?: string };
}

function tryToParse(text: string | URL): Address | undefined {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    if (!/^rediss?:$/.test(protocol) || hostname === "" || !/^(\/\d*)?$/.test(pathname) || search || hash) return;
    const host = hostname.replace(/^\[|\]$/g, "");
    const isName = /[a-z]/i.test(host) && host === hostname;
    return {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === "rediss:" ? { servername: isName ? host : undefined } : undefined,
    };
  } catch {
    return undefined;
  }
}

export function parseAddress(url: string | URL): Address {
  const address = tryToParse(url);
  if (address !== undefined) return address;
  throw new SubspaceError(
    "INVALID_OPTION",
    "The queue's URL must have the form redis://HOST:PORT/DATABASE, or rediss:// for TLS. USER:PASSWORD@ may stand " +
      'before the host, with any "/", "?", "#" or "%" in it percent-encoded.',
  );
}

/** For text that may quote a URL which was typed in the wrong place. */
export const withoutPasswords = (text: string) => text.replace(/(rediss?:\/+).*@/gi, "$1***@");
