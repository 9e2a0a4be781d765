// A PostgreSQL address as libpq writes it, which may list several hosts. The driver takes only one at a time.

export interface DatabaseHost {
  /** The address for the driver, with its password. */
  readonly url: string;
  /** The host and port, for logs and errors. */
  readonly name: string;
}

export interface DatabaseAddress {
  readonly hosts: readonly DatabaseHost[];
  /** The address without its password or options, for logs and errors. */
  readonly place: string;
}

const PARTS = /^(postgres(?:ql)?:\/\/)([^/?#]*@)?([^/?#]*)([^?#]*)(?:\?([^#]*))?/;
const MAX_HOSTS = 16;

/** Null if it is no such address. */
export function readDatabaseAddress(text: string): DatabaseAddress | null {
  const [, scheme, user = "", authority = "", path = "", query = ""] = PARTS.exec(text) ?? [];
  // A password with a bare / ? or # ends the host early, and part of it would be shown as the host or the database.
  if (!scheme || /@.*[/:]/.test(path) || /^[^=]*@/.test(query) || (!user && /#.*@/.test(text))) return null;
  const options = query.split("&").filter(Boolean);
  const names = hostNames(authority, new URLSearchParams(query));
  if (!names || names.length > MAX_HOSTS || !names.every((name) => URL.canParse(`${scheme}${name}/`))) return null;
  const isList = names.length > 1;
  const kept = verifying(isList ? options.filter((option) => !/^(?:host|port)=/.test(option)) : options);
  const ending = `${path}${kept.length > 0 ? "?" : ""}${kept.join("&")}`;
  return {
    hosts: names.map((name) => ({ name, url: `${scheme}${user}${name}${ending}` })),
    place: `${scheme}${names.join()}${path}`,
  };
}

/** Hosts are listed before the path, or in the options `host` and `port`. One port serves for all of them. */
function hostNames(authority: string, options: URLSearchParams): string[] | null {
  const listed = options.get("host")?.split(",");
  if ((listed ?? authority.split(",")).length === 1) return authority.includes(",") ? null : [authority];
  const written = authority.split(",").map((name) => /^(.*?)(?::(\d+))?$/s.exec(name) ?? []);
  const hosts = listed?.map(asUrlHost) ?? written.map(([, host]) => host);
  const ports = options.get("port")?.split(",") ?? written.map(([, , port]) => port);
  if (hosts.some((host) => !host) || (ports.length > 1 && ports.length !== hosts.length)) return null;
  return hosts.map((host, index) => [host, ports[ports.length > 1 ? index : 0]].filter(Boolean).join(":"));
}

const asUrlHost = (host: string): string => (host.includes(":") ? `[${host}]` : encodeURIComponent(host));

/** The driver verifies the server in all these modes, but warns that its next version will not. We always will. */
function verifying(options: readonly string[]): readonly string[] {
  if (options.includes("uselibpqcompat=true")) return options;
  return options.map((option) => option.replace(/^sslmode=(?:prefer|require|verify-ca)$/, "sslmode=verify-full"));
}
