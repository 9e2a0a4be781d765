import { expect, test } from "vitest";
import { expectText, openBrowser } from "../../support/browser.js";
import { watched, written } from "../../support/centre.js";
import { usePostgres } from "../../support/postgres.js";
import { startProcess } from "../../support/program.js";
import { until } from "../../support/scratch.js";

const postgres = usePostgres();

test("any node's console and shell show the cluster, forget a node that has gone, and outwait the database", async () => {
  const store = await postgres.newDatabase();
  const links = { stations: watched("in"), east: { ...written("east"), nodes: ["a"] }, west: written("west") };
  const b = await startProcess({ store, node: "b", links, routes: "heading * * -> west\n" });
  const a = await startProcess({ store, node: "a", links, routes: "heading * * -> east\n" });
  const { page, complaints } = await openBrowser(a.url(""));
  const panel = (name) => page.getByRole("region", { name, exact: true });
  const row = (name, index) => panel(name).locator("tbody tr").nth(index);
  const banner = page.locator(".lost-contact");
  await page.goto((await a.command("user", "link")).stdout.trim());

  await expectText(row("Nodes", 0)).toMatch(/^Running a this node \S+ \d\S+ Up since \S+ \w+ Sends: east/);
  await expectText(row("Nodes", 1)).toMatch(/^Running b .* Differ/);
  await expectText(panel("Nodes")).toContain("Runs the background tasks");
  await expectText(row("Links", 0)).toMatch(/east directory · a/);
  // Node b hears of it a heartbeat or two later.
  await until(async () => (await b.status()).links.east.out.node === "a");
  const [nodes, status, refused, unknown] = await Promise.all([
    b.command("cluster"),
    b.command("status"),
    a.command("cluster", "--forget", "b"),
    a.command("cluster", "--forget", "c"),
  ]);
  expect(nodes.stdout).toMatch(/^b \(this\) +running .* DIFFER$.*^a +sends +east/ms);
  expect(status.stdout).toMatch(/^NODE b has other routing tables.*^east .* on a /ms);
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining("node b is running")]);
  expect([unknown.code, unknown.stderr]).toEqual([1, expect.stringContaining('there is no node "c"')]);

  await b.stop();
  await panel("Nodes").getByRole("link", { name: "east" }).click();
  await expectText(panel("Out · directory")).toContain("Node a");
  await page.getByRole("link", { name: "Routing" }).click();
  await expectText(page.getByRole("main")).toContain("those of node a alone");
  await page.getByRole("link", { name: "Overview" }).first().click();
  await expectText(row("Nodes", 1)).toMatch(/^Stopped b .* Last seen/);
  await page.getByRole("button", { name: "Forget…" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Forget" }).click();
  await expectText(row("Nodes", 1)).toBe("");

  await postgres.stop();
  const away = /^This node cannot use the database the database postgres:\S+ is away/;
  await expectText(banner).toMatch(away);
  await expect
    .poll(async () => (await a.command("status")).stdout, { timeout: 20_000 })
    .toMatch(/^NODE a IS NOT WORKING: the database/m);
  await page.reload();
  await expectText(banner).toMatch(away);
  await postgres.start();
  await expectText(panel("Nodes")).toMatch(/Running a this node/);
  await expectText(banner).toBe("");
  expect(complaints).toEqual([]);
});
