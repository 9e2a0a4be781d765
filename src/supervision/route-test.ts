// Answers "where would this go?" for a heading or a file name that a person typed. It needs no running switch.

import type { Settings } from "../config/load.js";
import { linkNamed } from "../config/lookup.js";
import { describeHeading } from "../message/designators/describe.js";
import { type Heading, readHeading } from "../message/heading.js";
import { type ItemKind, KINDS, suggestedKind } from "../message/kind.js";
import { startOfLife } from "../message/life.js";
import { headingInName } from "../message/names/heading-in-name.js";
import { hasOpaqueType } from "../message/names/opaque.js";
import { quoted } from "../message/printable.js";
import { dayTime } from "../message/time.js";
import { namesBulletin } from "../message/unpack.js";
import { asWritten, type Rule } from "../routing/rule.js";
import type { Route } from "../routing/table.js";
import { isoTime, SECOND_MS } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import { Router } from "../switch/router.js";

export interface RouteQuestion {
  readonly subject: string;
  readonly from?: string;
  readonly kind?: string;
  readonly format?: string;
  /** One or more, with commas or blanks between. */
  readonly station?: string;
  readonly language?: "en" | "zh";
}

export interface RouteAnswer extends Omit<Route, "rules" | "life"> {
  readonly rules: readonly Rule[];
  /** How the subject was understood. */
  readonly kind: ItemKind;
  readonly description: string | null;
  /** Those of the links that are processors, whose products are routed in turn. */
  readonly processors: readonly string[];
  /** The links on which `expires=` limits its life, if it arrived now. */
  readonly expiries: readonly { link: string; lifeSeconds: number; expiresAt: string; isExpired: boolean }[];
  /** A rule for it has `format=` or `station=`. */
  readonly dependsOnContent: boolean;
}

export function testRoute(settings: Settings, question: RouteQuestion, nowMs: number): RouteAnswer {
  const from = question.from === undefined ? null : linkNamed(settings.config, question.from).name;
  const typed = typedHeading(question.subject, nowMs);
  const name = typed ? null : question.subject.slice(question.subject.lastIndexOf("/") + 1);
  const fields = name === null ? null : new Router(settings).fieldsOf(name);
  const isBulletinName =
    fields &&
    (namesBulletin(fields) || (fields.convention === "heading" && !hasOpaqueType(fields))) &&
    !new Router(settings).travelsWhole(from, name, fields);
  const heading = typed ?? (isBulletinName ? headingInName(fields, nowMs)?.heading : null) ?? null;
  const kind = heading ? kindFor(heading, question.kind) : "file";
  const subject = { from, kind, heading, name, fields };
  const { life, ...route } = settings.table.route({
    ...subject,
    formats: question.format?.split(/[,\s]+/),
    stations: question.station?.split(/[,\s]+/),
  });
  return {
    ...route,
    rules: route.rules.map(asWritten),
    kind,
    processors: route.links.filter((link) => linkNamed(settings.config, link).out?.traits.isProcessor),
    expiries: route.links.flatMap((link) => {
      const spanMs = life?.spansMs.get(link);
      if (!life || spanMs === undefined) return [];
      const at = startOfLife(life, nowMs) + spanMs;
      return { link, lifeSeconds: spanMs / SECOND_MS, expiresAt: isoTime(at), isExpired: at <= nowMs };
    }),
    dependsOnContent: settings.table.dependsOnContent(subject),
    description: heading && describeHeading(heading, question.language).summary,
  };
}

/** The time may be left out, and is then the present. */
function typedHeading(subject: string, nowMs: number): Heading | null {
  const withTime = subject.trim().replace(/^(\w{4} ?\d{0,2}\s+[A-Z]{4})(?=$|\s+[A-Z]{3}$)/i, `$1 ${dayTime(nowMs)}`);
  return readHeading(withTime)?.heading ?? null;
}

function kindFor({ ttaaii }: Heading, given: string | undefined): ItemKind {
  if (given === undefined) return suggestedKind(ttaaii);
  const kind = KINDS.find((known) => known === given.toLowerCase());
  if (!kind) throw new UsageError(`the kind must be one of ${KINDS.join(", ")}, not ${quoted(given)}`);
  return kind;
}
