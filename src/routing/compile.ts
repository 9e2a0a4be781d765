// Turns rule statements into entries: compiles their patterns and resolves their names.
// Each fault of a rule is reported, and a rule with an error yields no entry.

import { basename } from "node:path";
import { KINDS } from "../message/kind.js";
import { quoted } from "../message/printable.js";
import { PRIORITIES, type Priority } from "../message/priority.js";
import { DAY_MS } from "../support/clock.js";
import { interval } from "../support/setting-values.js";
import { CONDITION_VALUES, CONFIDENTIAL, type Condition, makeEntry, type RuleEntry } from "./entry.js";
import { type Glob, GlobCompiler, isLiteral, matches } from "./glob.js";
import { type Groups, NOWHERE } from "./groups.js";
import { MAX_HOP_PATTERN_LENGTH, MAX_LIFE_DAYS } from "./limits.js";
import type { LinkSet, RoutingLinks } from "./links.js";
import type { DiagnosticList } from "./report.js";
import type { LoadedRule, Rule } from "./rule.js";
import { didYouMean } from "./suggest.js";
import type { RuleOption, RuleStatement } from "./syntax/statement.js";

const CONDITION_KEYS = ["from", ...Object.keys(CONDITION_VALUES)];
const OPTION_KEYS = ["priority", "expires"];
const SPACE = 0x20;
const MAX_CITED_LENGTH = 120;

function loadedRule({ file, line, text, deny }: Rule, order: number): LoadedRule {
  // `join` makes one flat string. V8 would keep a template's pieces, and join them when the first item is stored.
  const citation = [`${basename(file)}:${line}`, text.replace(/\s+/g, " ").slice(0, MAX_CITED_LENGTH)].join(" ");
  return { file, line, text, deny, order, citation };
}

export class RuleCompiler {
  readonly #globs = new GlobCompiler();
  readonly #links: RoutingLinks;
  readonly #groups: Groups;
  readonly #report: DiagnosticList;

  constructor(links: RoutingLinks, groups: Groups, report: DiagnosticList) {
    this.#links = links;
    this.#groups = groups;
    this.#report = report;
  }

  compile(statement: RuleStatement, order: number): RuleEntry[] {
    const { type, rule, patterns } = statement;
    const errorsBefore = this.#report.errorCount;
    const globs = patterns.map((pattern) => this.#glob(pattern, rule));
    const { from, conditions } = this.#conditions(statement);
    const nowhere = statement.targets.some((name) => name.toLowerCase() === NOWHERE);
    const targets = nowhere ? this.#nowhere(statement) : this.#targets(statement);
    const { priority, lifeMs } = this.#options(statement);
    if (type === "centre" || type === "station") this.#checkNextHop(statement, targets);
    if (!statement.sound || this.#report.errorCount > errorsBefore) return [];

    const releasesConfidential = conditions.some(({ key, literals }) => key === "bbb" && literals.has(CONFIDENTIAL));
    const { deny } = rule;
    const loaded = loadedRule(rule, order);
    const entry = (written: string, glob: Glob): RuleEntry => {
      const pattern = written.toUpperCase();
      return makeEntry({
        rule: loaded,
        deny,
        targets,
        from,
        conditions,
        priority,
        lifeMs,
        order,
        type,
        pattern,
        glob,
        nowhere,
        releasesConfidential,
      });
    };
    if (type !== "heading") return patterns.map((pattern, index) => entry(pattern, globs[index] as Glob));
    // A heading has one space there and so has the glob, so neither half can match across it.
    return [entry(patterns.join(" "), (globs[0] as Glob).concat(SPACE, globs[1] as Glob))];
  }

  #glob(pattern: string, rule: Rule): Glob {
    const glob = this.#globs.compile(pattern);
    if (typeof glob !== "string") return glob;
    this.#report.error(rule, glob);
    return [];
  }

  #conditions({ rule, conditions: settings }: RuleStatement): Pick<RuleEntry, "from" | "conditions"> {
    let from: LinkSet | null = null;
    let conditions: readonly Condition[] = [];
    const seen: string[] = [];
    for (const setting of settings) {
      const { key, values } = setting;
      if (OPTION_KEYS.includes(key)) {
        this.#report.error(rule, `"${key}=" is no condition; move it after the links`);
      } else if (!CONDITION_KEYS.includes(key)) {
        const remedy = didYouMean(key, CONDITION_KEYS) || `; use one of ${CONDITION_KEYS.join(", ")}`;
        this.#report.error(rule, `${quoted(key)} is no condition${remedy}`);
      } else if (seen.includes(key)) {
        this.#report.error(rule, `"${key}=" is given twice; list its values once, as in ${key}=A,B`);
      } else {
        seen.push(key);
        if (key === "from") from = this.#sources(values, rule);
        else conditions = [...conditions, this.#condition(setting, rule)];
      }
    }
    return { from, conditions };
  }

  #sources(values: readonly string[], rule: Rule): LinkSet {
    let sources = 0n;
    for (const value of values) {
      if (/[*?[]/.test(value)) {
        const glob = this.#glob(value, rule);
        const found = this.#groups.names().filter((name) => matches(glob, name.toUpperCase()));
        if (found.length === 0 && glob.length > 0) {
          this.#report.error(rule, `${quoted(value)} matches no link or group; correct the pattern`);
        }
        sources |= this.#groups.resolve(found, rule);
      } else {
        sources |= this.#groups.resolve([value], rule);
      }
    }
    if (sources === 0n) return sources;
    // A group may well mix links that receive with links that do not.
    const silent = values.filter((name) => this.#links.named(name)?.receives === false);
    for (const name of (sources & this.#links.receiving) === 0n ? values : silent) {
      this.#report.warn(rule, `nothing comes from ${quoted(name)}, which has no "in"; name the link that receives`);
    }
    return sources;
  }

  #condition({ key, values }: RuleOption, rule: Rule): Condition {
    const literals = new Set<string>();
    const wildcards: Glob[] = [];
    for (const value of values) {
      const glob = this.#glob(value, rule);
      if (glob.every(isLiteral)) literals.add(value.toUpperCase());
      else wildcards.push(glob);
      if (key === "kind" && glob.length > 0 && !KINDS.some((kind) => matches(glob, kind.toUpperCase()))) {
        const remedy = didYouMean(value, KINDS) || `; use one of ${KINDS.join(", ")}`;
        this.#report.error(rule, `${quoted(value)} is no kind${remedy}`);
      }
    }
    const signature = `${key}=${values.map((value) => value.toUpperCase()).sort()}`;
    return { key: key as Condition["key"], literals, wildcards, signature };
  }

  #nowhere({ rule, targets }: RuleStatement): LinkSet {
    if (rule.deny) this.#report.error(rule, 'a deny cannot lead "nowhere"; name the links to keep the traffic from');
    else if (targets.length > 1) this.#report.error(rule, '"nowhere" stands alone; remove it, or remove the links');
    else if (this.#links.named(NOWHERE)) this.#report.error(rule, '"nowhere" is a keyword; rename the link so called');
    return 0n;
  }

  #targets({ rule, targets }: RuleStatement): LinkSet {
    const named = this.#groups.resolve(targets, rule);
    const sending = named & this.#links.sending;
    if (sending !== named) {
      const mute = targets.filter((name) => this.#links.named(name)?.out === null);
      for (const name of sending === 0n ? targets : mute) {
        this.#report.warn(rule, `${quoted(name)} has no "out", so it is left out; give it one, or remove it here`);
      }
    }
    return this.#links.shared(rule.deny ? named : sending);
  }

  #options({ rule, options }: RuleStatement): Pick<RuleEntry, "priority" | "lifeMs"> {
    let priority: Priority | null = null;
    let lifeMs: number | null = null;
    const seen: string[] = [];
    for (const { key, values } of options) {
      const [value = ""] = values;
      if (CONDITION_KEYS.includes(key)) {
        this.#report.error(rule, `"${key}=" is a condition; move it before the arrow`);
      } else if (!OPTION_KEYS.includes(key)) {
        const remedy = didYouMean(key, OPTION_KEYS) || '; only "priority=" and "expires=" may follow the links';
        this.#report.error(rule, `${quoted(key)} is no option${remedy}`);
      } else if (rule.deny || seen.includes(key)) {
        const what = key === "priority" ? key : "expiry";
        this.#report.error(rule, `${rule.deny ? "a deny has no" : "a rule has one"} ${what}; remove this "${key}="`);
      } else if (key === "priority") {
        priority = PRIORITIES.find((candidate) => String(candidate) === value) ?? null;
        if (!priority) this.#report.error(rule, `${quoted(value)} is no priority; use 1 (most urgent), 2, 3 or 4`);
      } else {
        lifeMs = this.#life(value, rule);
      }
      seen.push(key);
    }
    return { priority, lifeMs };
  }

  #life(written: string, rule: Rule): number | null {
    const lifeMs = interval.safeParse(written).data;
    if (lifeMs !== undefined && lifeMs <= MAX_LIFE_DAYS * DAY_MS) return lifeMs;
    const remedy = `give a time above zero and up to ${MAX_LIFE_DAYS}d with its unit, as in expires=90m or expires=2h`;
    this.#report.error(rule, `"expires=" cannot be ${quoted(written)}; ${remedy}`);
    return null;
  }

  #checkNextHop({ type, rule, patterns }: RuleStatement, targets: LinkSet): void {
    if ((targets & (targets - 1n)) !== 0n) {
      const names = quoted(this.#links.names(targets).join(" "));
      this.#report.error(rule, `a next hop is one link, but this rule names ${names}; keep one of them`);
    }
    for (const pattern of patterns.filter(({ length }) => length > MAX_HOP_PATTERN_LENGTH)) {
      const fault = `the ${type} ${quoted(pattern)} is longer than ${MAX_HOP_PATTERN_LENGTH} characters`;
      this.#report.error(rule, `${fault}; put spaces between ${type}s`);
    }
  }
}
