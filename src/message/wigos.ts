// A WIGOS station identifier is series-issuer-issue-local, such as 0-20000-0-54511. Its local part alone is not unique,
// because each country numbers its own stations.

const WHOLE = /^\d{1,2}-\d{1,5}-\d{1,5}-(.+)$/;

/** Null if the station is not named by a whole WIGOS identifier. */
export function localPartOf(station: string): string | null {
  return station.includes("-") ? (WHOLE.exec(station)?.[1] ?? null) : null;
}
