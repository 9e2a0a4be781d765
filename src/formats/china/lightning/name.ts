// The names of QX/T 484 §4.3.1, §5.3.1 and §6.3.1, and the QX/T 129 names that stand for them.

import type { NameParts } from "../../format.js";
import { stampMs } from "../common/beijing-time.js";

export type LightningFileKind = "metadata" | "status" | "stroke";

export interface LightningFileName {
  readonly kind: LightningFileKind;
  /** A station, or a centre. */
  readonly originator: string | null;
  /** yyyyMM or yyyyMMdd, in Beijing time. */
  readonly period: string | null;
  /** The free field AAA. */
  readonly extension: string | null;
}

const WORDS: Readonly<Record<LightningFileKind, string>> = {
  metadata: "STATIONMETADATA",
  status: "STATUSDATA",
  stroke: "FLASHDATA",
};

const NAMES = [
  /^UPAR-LLS-(STATIONMETADATA)_I_([A-Z\d]{5})_(\d{6})(?:_(.+))?\.XML$/,
  /^UPAR-LLS-(STATUSDATA|FLASHDATA)_C_([A-Z\d]{4})_(\d{8})(?:_(.+))?\.BIN$/,
  // The extension is closed by END, to set it apart from a number that the switch may add.
  /^Z_UPAR_[IC]_\w{4,5}_\d{14}_[OCR]_QXT484-([A-Z]+)(?:-([A-Z\d]{4,5})-(\d{6}|\d{8})(?:-([A-Z\d-]+)-END)?)?[-_.]/,
];

export function readName(name: string | null): LightningFileName | null {
  const upper = name?.toUpperCase() ?? "";
  const [, word, originator = null, period = null, free] = NAMES.map((shape) => shape.exec(upper)).find(Boolean) ?? [];
  const kind = (Object.keys(WORDS) as LightningFileKind[]).find((one) => WORDS[one] === word);
  const extension =
    free
      ?.match(/[A-Z\d]+/g)
      ?.join("-")
      .slice(0, 40)
      .replace(/-$/, "") ?? null;
  return kind ? { kind, originator, period, extension } : null;
}

/** `station` and `time` are the content's, for a file whose name does not give them. */
export function namePartsOf(
  kind: LightningFileKind,
  named: LightningFileName | null,
  station: string | null,
  time: string | null,
): NameParts {
  const { originator = null, period = null, extension = null } = named ?? {};
  const periodMs = period === null ? null : stampMs(period.padEnd(8, "01"));
  return {
    product: "UPAR",
    originator: originator ?? station,
    timeMs: periodMs ?? (time === null ? null : Date.parse(time)),
    ftype: ({ metadata: "C", status: "R", stroke: "O" } as const)[kind],
    freeformat: ["QXT484", WORDS[kind], originator, period, extension && `${extension}-END`].filter(Boolean).join("-"),
    type: kind === "metadata" ? "XML" : "BIN",
  };
}
