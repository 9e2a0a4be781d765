import { expect, test } from "vitest";
import { expectText, openBrowser } from "../support/browser.js";
import { watched } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { startProcess } from "../support/program.js";
import { dayTime } from "../support/traffic.js";

test("the link's page starts, shows and ends a fallback, in both languages", async () => {
  const tokyo = await neighbour({ centre: "RJTD", isListening: false });
  const offenbach = await neighbour({ centre: "EDZW" });
  const links = { local: watched("in"), tokyo: tokyo.link, offenbach: offenbach.link };
  const centre = await startProcess({ links, routes: "heading * * -> tokyo\n" });
  centre.put("in/one.txt", `SMCI01 BABJ ${dayTime()}\nTEXT=\n`);
  const { page, complaints } = await openBrowser(centre.url(""));
  const main = page.getByRole("main");
  await page.goto((await centre.command("user", "link")).stdout.trim());
  await expectText(main).toContain("tokyo");

  await page.goto(centre.url("/#/links/tokyo"));
  await page.getByRole("button", { name: "Fall back…" }).click();
  await page.locator("select[name=to]").selectOption("offenbach");
  await page.locator("select[name=hours]").selectOption("6");
  await page.getByRole("dialog").getByRole("button", { name: "Fall back" }).click();
  await offenbach.receiver.take(1);
  await expectText(main).toMatch(/Goes by offenbach/);
  await page.goto(centre.url("/#/items/1"));
  await expectText(main).toMatch(/Fallback → offenbach for tokyo/);

  await page.goto(centre.url("/#/links/tokyo"));
  await page.getByRole("button", { name: "中文" }).click();
  await expectText(main).toMatch(/迂回线路 offenbach/);
  await page.getByRole("button", { name: "结束迂回" }).click();
  await expectText(main).not.toMatch(/迂回线路/);
  expect(complaints).toEqual([]);
});
