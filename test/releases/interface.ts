// Lists what the built program offers, one name a line. It asks only as a user could, so the source may move freely.

import { runCommand } from "../support/program.js";
import { Scratch } from "../support/scratch.js";

const sorted = (names) => [...new Set(names)].sort();

/** Each command with its flags, its arguments' places and their choices. */
export async function commandNames() {
  const help = async (...command) => (await runCommand(".", ...command, "--help")).stdout;
  const flags = (text) => [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, ...both]) => both);
  const top = await help();
  const names = flags(top).filter(Boolean);
  const common = new Set(names);
  for (const [, command] of top.matchAll(/^ {2}(?!help )([a-z][a-z-]*) /gm)) {
    const text = await help(command);
    const [usage] = text.replace("[options]", "").split("\n");
    const places = [...usage.matchAll(/[<[]\S+/g)].flatMap(([word], index) => {
      const place = `argument ${index + 1}`;
      return [place, word.startsWith("[") && `${place} is optional`, word.includes("...") && `${place} repeats`];
    });
    const choices = [...text.matchAll(/\(choices:([^)]*)/g)].flatMap(([, list]) => list.match(/"[^"]+"/g));
    const own = [...flags(text).filter((flag) => !common.has(flag)), ...places, ...choices].filter(Boolean);
    names.push(command, ...own.map((name) => `${command} ${name}`));
  }
  return sorted(names);
}

const UNKNOWN = "zzzzzzzzzzzz";
const probe = () => ({ [UNKNOWN]: 1 });

/**
 * Each key of the configuration, for each type of link, with its choices. `check` lists the keys of a mapping that has
 * an unknown one, so every key found is given such a mapping in turn, until no new ones appear.
 */
export async function configurationNames() {
  const scratch = new Scratch();
  const draft = { ...probe(), links: { any: probe() } };
  const at = (path) => path.reduce((node, key) => [node?.[key]].flat()[0], draft);
  const nameOf = (path) =>
    path.map((key, depth) => {
      if (depth === 1 && path[0] === "links") return "*";
      const type = at(path.slice(0, depth + 1))?.type;
      return typeof type === "string" ? `${key}(${type})` : key;
    });
  const names = [];
  for (let before = ""; before !== JSON.stringify(draft); ) {
    before = JSON.stringify(draft);
    scratch.put("switch.yaml", before);
    for (const { message } of (await runCommand(scratch.root, "check", "--json")).json().diagnostics) {
      const [, dotted = "", complaint = ""] = /^(\S+): (.*)$/.exec(message) ?? [];
      const path = dotted.split(".");
      const [key, parent] = [path.at(-1), at(path.slice(0, -1))];
      const listed = (pattern) => pattern.exec(complaint)?.[1].split(/, | or /) ?? [];
      if (key === UNKNOWN) {
        for (const known of listed(/the keys here are (.*)/)) {
          parent[known] ??= probe();
          names.push(nameOf([...path.slice(0, -1), known]).join("."));
        }
      } else if (key === "type" && path.length === 4) {
        for (const type of listed(/one of ([\w, -]+)/))
          draft.links[`${path[2]}-${type}`] ??= { [path[2]]: { type, ...probe() } };
      } else if (complaint.startsWith("it must be a list") && !Array.isArray(parent[key])) parent[key] = [probe()];
      for (const choice of listed(/^it must be ((?:[\w-]*, )*[\w-]*(?: or [\w-]+)?)$/))
        if (choice) names.push(`${nameOf(path).join(".")} = ${choice}`);
    }
  }
  return sorted(names);
}

/** Each route with its parameters, and the fields of its request and its answer. */
export function apiNames(description) {
  const names = [];
  const resolved = ({ $ref }, root) =>
    $ref
      .split("/")
      .slice(1)
      .reduce((node, key) => node?.[key], root);

  function addFields(schema, name, isInput, root = schema, followed = []) {
    if (typeof schema !== "object") return;
    const inside = (part, step = "") => addFields(part, name + step, isInput, root, followed);
    if (schema.$ref && !followed.includes(schema.$ref))
      addFields(resolved(schema, root) ?? resolved(schema, description), name, isInput, root, [
        ...followed,
        schema.$ref,
      ]);
    for (const part of [schema.anyOf, schema.oneOf, schema.allOf].flatMap((parts) => parts ?? [])) inside(part);
    for (const [key, field] of Object.entries(schema.properties ?? {})) {
      inside(field, `.${key}`);
      if (isInput && !schema.required?.includes(key)) names.push(`${name}.${key} is optional`);
    }
    for (const part of [schema.items, schema.prefixItems].flat()) inside(part, "[]");
    inside(schema.additionalProperties, ".*");
    // An answer that is never null any more breaks no caller.
    for (const type of [schema.type ?? []].flat()) if (isInput || type !== "null") names.push(`${name}: ${type}`);
    if (isInput) for (const choice of schema.enum ?? []) names.push(`${name} = ${choice}`);
    if (!schema.type && !schema.anyOf && !schema.oneOf && !schema.$ref) names.push(name);
  }

  for (const [path, methods] of Object.entries(description.paths)) {
    for (const [method, { parameters = [], requestBody, responses }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${path}`;
      names.push(route);
      for (const { name, in: place, required, schema } of parameters) {
        addFields(schema, `${route} ${place} ${name}`, true);
        if (!required) names.push(`${route} ${place} ${name} is optional`);
      }
      addFields(requestBody?.content["application/json"]?.schema, `${route} request`, true);
      addFields(responses[200].content["application/json"]?.schema, `${route} answer`, false);
    }
  }
  // A value of any type is still offered once its type has been stated.
  return sorted(names.flatMap((name) => [name, name.replace(/: \w+$/, "")]));
}

/** Each metric with its type and the names of its labels. A label shows only once traffic has given it a value. */
export async function metricNames(centre) {
  const text = await (await fetch(centre.url("/metrics"))).text();
  const types = [...text.matchAll(/^# TYPE (\w+) (\w+)/gm)].map(([, name, type]) => `${name}: ${type}`);
  const labels = [...text.matchAll(/^(\w+)\{(.*)\}/gm)].flatMap(([, name, all]) =>
    [...all.matchAll(/(\w+)="[^"]*"/g)].map(([, label]) => `${name}{${label}}`),
  );
  return sorted([...types, ...labels]);
}

export async function interfaceOf(centre) {
  const api = apiNames(await (await centre.api("openapi.json")).json());
  return { commands: await commandNames(), configuration: await configurationNames(), api };
}
