// The settings of links that take or deliver files, whether the folder is here or on a server.

import { PLACEHOLDERS, unknownPlaceholders } from "../../message/names/template.js";
import { quoted } from "../../message/printable.js";
import { DEFAULT_MAX_UNPACKED_OCTETS } from "../../message/unpack.js";
import { didYouMean } from "../../routing/suggest.js";
import { MINUTE_MS, SECOND_MS } from "../../support/clock.js";
import * as value from "../../support/setting-values.js";
import { choice, flag, section } from "../../support/setting-values.js";
import type { FileReading, Report, SettingsOf } from "../link-kind.js";

export const takingFiles = {
  settle: value.duration.default(2 * SECOND_MS),
  unpack: choice("auto", "always").default("auto"),
  names: choice("lenient", "strict").default("lenient"),
  subfolders: flag.default(false),
  maxFileSize: value.size.default(8 * 2 ** 30),
  maxUnpackedSize: value.size.default(DEFAULT_MAX_UNPACKED_OCTETS),
};

export const makingFiles = {
  pack: choice("single", "batch").default("single"),
  batch: section({
    messages: value.wholeNumber(1, 100_000).default(100),
    size: value.batchLimit.default(10_000_000),
    wait: value.duration.default(MINUTE_MS),
    format: choice("00", "01").default("00"),
    closingRecord: flag.default(false),
  }).prefault({}),
  names: choice("wmo", "qxt129").default("wmo"),
  template: value.text("a path such as {yyyy}/{MM}/{name}").optional(),
  temporaryName: choice("tmp", "dot", "none").default("tmp"),
  envelope: flag.default(true),
  overwrite: flag.default(false),
  compress: choice("none", "gzip").default("none"),
  bandwidth: value.bandwidth.optional(),
};

export type FileOutSettings = SettingsOf<typeof makingFiles>;

export function fileReadingOf({ unpack, names, maxUnpackedSize }: FileReading): FileReading {
  return { unpack, names, maxUnpackedSize };
}

export function checkFileOut({ template, pack, envelope, overwrite }: FileOutSettings, report: Report): void {
  if (pack === "batch" && !envelope)
    report("envelope", 'the bulletins in a batch need their headings; remove this, or "pack: batch"');
  if (pack === "batch" && overwrite)
    report("overwrite", 'a batch would replace one that holds other bulletins; remove this, or "pack: batch"');
  if (template === undefined) return;
  for (const word of unknownPlaceholders(template)) {
    const advice = didYouMean(word, PLACEHOLDERS) || `; the fields are ${PLACEHOLDERS.join(", ")}`;
    report("template", `there is no field ${quoted(word)}${advice}`);
  }
  if (/^\/|(?:^|\/)\.\.(?:\/|$)/.test(template)) report("template", 'it must stay inside "path"');
}
