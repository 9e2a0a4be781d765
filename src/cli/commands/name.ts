import { existsSync } from "node:fs";
import { basename } from "node:path";
import { loadSettings } from "../../config/load.js";
import { buildName } from "../../message/names/build.js";
import { checkName, NO_CONVENTION } from "../../message/names/check.js";
import { explainName } from "../../message/names/explain.js";
import type { FileName } from "../../message/names/file-name.js";
import { parseName } from "../../message/names/parse.js";
import { describeProblem } from "../../message/problem.js";
import { timeStamp } from "../../message/time.js";
import { explain, UsageError } from "../../support/errors.js";
import { Router } from "../../switch/router.js";
import { answer, type CommonOptions, printError, table } from "../output.js";

type Options = CommonOptions & { [Field in keyof FileName]?: NonNullable<FileName[Field]> };

const CONVENTIONS = {
  qxt129: "a QX/T 129 name",
  wmo: "a WMO name",
  legacy: "a WMO batch file's name",
  heading: "a heading as a name",
};

/** A name that departs from its standard, or follows none, is a negative answer. */
export async function main(options: Options, names: string[]): Promise<boolean> {
  const knownCentres = centresOf(options.config);
  const reports = (names.length > 0 ? names.map((name) => basename(name)) : [build(options)]).map((name) => {
    const fields = parseName(name, knownCentres);
    return {
      name,
      fields,
      meanings: fields ? explainName(fields) : [],
      problems: fields ? checkName(name, fields) : [NO_CONVENTION],
    };
  });
  if (names.length === 0)
    for (const problem of reports[0]?.problems ?? []) printError(`warning: ${describeProblem(problem)}`);
  answer(options, reports.length === 1 ? reports[0] : reports, () =>
    reports.flatMap(({ name, fields, meanings, problems }) =>
      names.length === 0
        ? [name]
        : [
            `${name}${fields ? `: ${CONVENTIONS[fields.convention]}` : ""}`,
            ...table(
              meanings.map(({ field, value, meaning }) => [field, value, meaning]),
              "  ",
            ),
            ...(problems.length > 0
              ? problems.map((problem) => `  departure: ${describeProblem(problem)}`)
              : ["  It conforms."]),
          ],
    ),
  );
  return names.length === 0 || reports.every(({ problems }) => problems.length === 0);
}

function build(options: Options): string {
  if (options.product === undefined && options.originator === undefined) {
    throw new UsageError("give a name to explain, or --product, --originator, --ftype and --type to build one");
  }
  const isQxt = (options.convention ?? (options.ftype ? "qxt129" : "wmo")) === "qxt129";
  const cased = (value: string | undefined): string | undefined => (isQxt ? value?.toUpperCase() : value);
  const { convention, product, originator, ftype, freeformat, destination, type, compression } = options;
  try {
    return buildName({
      convention,
      pflag: options.pflag?.toUpperCase(),
      product: cased(product),
      oflag: /^[A-Z][A-Z\d]{3}$/i.test(originator ?? "") ? "C" : "I",
      originator: originator?.toUpperCase(),
      time: options.time ?? timeStamp(Date.now()),
      ftype: cased(ftype),
      freeformat: cased(freeformat),
      destination: cased(destination),
      type: cased(type),
      compression,
    });
  } catch (thrown) {
    throw new UsageError(`cannot build the name: ${explain(thrown)}`);
  }
}

/** The centres in a configuration can be destinations, but the command needs none. */
function centresOf(config: string): ReadonlySet<string> | undefined {
  try {
    return existsSync(config) ? new Router(loadSettings(config)).knownCentres : undefined;
  } catch {
    return undefined;
  }
}
