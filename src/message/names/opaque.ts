// Tells the files that are never a bulletin, whatever heading their name holds: metadata, and archives that we do not open.

import type { FileName } from "./file-name.js";
import { UNOPENED_ARCHIVES } from "./vocabulary.js";

/** Our own compressions are among them, because an archive inside an archive is not opened either. */
const SIGNATURES = [
  /^Rar!\x1a\x07/,
  /^\xfd7zXZ\0/,
  /^7z\xbc\xaf\x27\x1c/,
  /^\x28\xb5\x2f\xfd/, // Zstandard
  /^(?:\x04\x22\x4d|\x02\x21\x4c)\x18/, // LZ4
  /^\x5d\0\0[\s\S]\0/, // LZMA
  /^LZIP[\0\x01]/,
  /^\x89LZO\0/,
  /^MSCF\0{4}/, // Cabinet
  /^[\s\S]{2}-lh[\dd]-/,
  /^[\s\S]{257}ustar[\0 ]/, // tar
  /^(?:\x1f\x8b\x08|\x1f\x9d(?![\0\x01A-Z])|BZh[1-9]1AY|PK(?:\x03\x04|\x05\x06|\x07\x08))/,
];
const SIGNATURE_OCTETS = 263;

export function hasOpaqueType({ type, compression }: Pick<FileName, "type" | "compression">): boolean {
  return [type, compression].some((written) => {
    const extension = written?.toUpperCase() ?? "";
    return extension === "MET" || UNOPENED_ARCHIVES.has(extension);
  });
}

/** For an archive whose name does not say that it is one. */
export function startsLikeArchive(content: Buffer): boolean {
  const start = content.toString("latin1", 0, SIGNATURE_OCTETS);
  return SIGNATURES.some((signature) => signature.test(start));
}
