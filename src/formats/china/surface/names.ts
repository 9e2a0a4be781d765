// The names of QX/T 119 files (clauses 3.1, 4.1 and 5.1, and table 6), and those that we give them under QX/T 129.

export type SurfaceFileKind = "a" | "j" | "y" | "picture";
type Parallel = "manual" | "automatic" | "secondSite";

export interface SurfaceFileName {
  readonly kind: SurfaceFileKind;
  readonly station: string;
  readonly year: number;
  readonly month: number | null;
  readonly parallel: Parallel | null;
  /** Of a picture. */
  readonly number: number | null;
}

const PARALLELS: Readonly<Record<string, Parallel>> = { 0: "manual", 1: "automatic", 9: "secondSite" };

const OWN_NAMES = [
  /^(?<letter>[AJ])(?<station>[A-Z\d]{2}\d{3})-(?<year>\d{4})(?<month>\d\d)(?:-(?<series>[019]))?\.TXT$/,
  /^(?<letter>Y)(?<station>[A-Z\d]{2}\d{3})-(?<year>\d{4})(?:\.TXT|(?<number>\d\d)\.(?:JPE?G|TIFF?|GIF))$/,
];
const GIVEN_NAME =
  /^Z_SURF_[IC]_[A-Z\d]{4,5}_\d{14}_[A-Z]_QXT119-(?<letter>[AJY])(?<station>[A-Z\d]{5})-(?<year>\d{4})(?<month>\d\d)?(?:-X(?<series>[019]))?(?:-P(?<number>\d\d))?(?:-\d+)?\.[A-Z]{3}$/;

export function readName(name: string | null): SurfaceFileName | null {
  const upper = name?.toUpperCase() ?? "";
  const parts = [...OWN_NAMES, GIVEN_NAME].map((pattern) => pattern.exec(upper)?.groups).find(Boolean);
  if (!parts) return null;
  const { letter, station = "", year, month, series = "", number } = parts;
  if (Number(year) < 1800 || (letter !== "Y" && !(Number(month) >= 1 && Number(month) <= 12))) return null;
  return {
    kind: number ? "picture" : letter === "A" ? "a" : letter === "J" ? "j" : "y",
    station,
    year: Number(year),
    month: month ? Number(month) : null,
    parallel: PARALLELS[series] ?? null,
    number: number ? Number(number) : null,
  };
}

type Known = Pick<SurfaceFileName, "kind"> & {
  readonly [Key in Exclude<keyof SurfaceFileName, "kind">]?: SurfaceFileName[Key] | null;
};

/** All that the old name told. The letters X and P keep its last parts apart from a serial number. */
export function freeformatOf({ kind, station, year, month, parallel, number }: Known): string {
  const twoFigures = (value: number): string => String(value).padStart(2, "0");
  const series = Object.keys(PARALLELS).find((figure) => PARALLELS[figure] === parallel);
  return [
    "QXT119",
    `${kind === "picture" ? "Y" : kind.toUpperCase()}${station ?? ""}`,
    year && `${year}${month ? twoFigures(month) : ""}`,
    series && `X${series}`,
    typeof number === "number" && `P${twoFigures(number)}`,
  ]
    .filter(Boolean)
    .join("-");
}
