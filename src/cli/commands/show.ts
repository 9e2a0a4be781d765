import { pipeline } from "node:stream/promises";
import type { ItemDetail } from "../../console/api/shapes.js";
import { describeProblem } from "../../message/problem.js";
import { UsageError } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { callSwitch, downloadFromSwitch } from "../client.js";
import { fateOf, labelOf } from "../items.js";
import { answer, type CommonOptions, itemId, shortTime, table } from "../output.js";
import { sheetLines, stationList } from "../sheets.js";

const HEX_LINES = 128;

export async function main(
  options: CommonOptions & { raw?: boolean; decoded?: boolean },
  typedId: string,
): Promise<boolean> {
  const id = itemId(typedId);
  if (options.raw) {
    if (process.stdout.isTTY) throw new UsageError("--raw writes the bytes as they are; send them to a file or a pipe");
    await pipeline(await downloadFromSwitch(options, "GET /items/:id/content", { id }), process.stdout);
    return true;
  }
  const item = await callSwitch(options, "GET /items/:id", { id });
  const form = options.json ? "data" : "tables";
  const decoded = options.decoded ? await callSwitch(options, "GET /items/:id/decoded", { id, form }) : null;
  const facts = [
    [
      "received",
      `${shortTime(item.receivedAt)} UTC from ${item.from ?? "here"}${item.number ? `, number ${item.number}` : ""}`,
    ],
    ...(item.heading && item.name ? [["in file", item.name]] : []),
    ["content", `${item.format ?? item.kind}, ${formatSize(item.size)}, priority ${item.priority}`],
    ...(item.stations.length > 0 ? [["stations", stationList(item.stations)]] : []),
    ["fate", fateOf(item)],
    ...item.problems.map((problem) => [problem.severity, describeProblem(problem)]),
  ];
  answer(options, decoded ?? item, () => [
    `#${item.id}  ${labelOf(item)}`,
    ...(item.description ? [item.description.summary] : []),
    ...table(facts, "  "),
    ...(decoded ? sheetLines(decoded, "--json gives all") : ["", ...contentLines(item)]),
  ]);
  return true;
}

function contentLines({ content }: ItemDetail): string[] {
  if (!content) return ["(the content is no longer stored)"];
  const hexLine = (hex: string, index: number): string => {
    const letters = Buffer.from(hex, "hex")
      .toString("latin1")
      .replace(/[^ -~]/g, ".");
    return `${(index * 16).toString(16).padStart(6, "0")}  ${hex.replace(/../g, "$& ").padEnd(48)} ${letters}`;
  };
  const lines =
    content.form === "text"
      ? content.data.split(/\r{0,2}\n/)
      : (content.data.match(/.{1,32}/g) ?? []).slice(0, HEX_LINES).map(hexLine);
  return content.isCut || (content.form === "hex" && content.data.length > 32 * HEX_LINES)
    ? [...lines, "(there is more; --raw gives all of it)"]
    : lines;
}
