import { expect, test } from "vitest";
import { expectText, openBrowser } from "../support/browser.js";
import { watched, written } from "../support/centre.js";
import { startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";

test("the page purges a queue by pattern, and resends all that a search finds", async () => {
  const centre = await startProcess({
    links: { inbox: watched("in"), out: written("out"), customer: written("customer") },
    routes: "heading * * -> out\ndeny heading SMCI40 * -> customer\n",
  });
  await centre.command("hold", "out");
  for (const heading of ["SMCI01", "SMCI02", "SMCI40", "SACI31"])
    centre.put(`in/${heading}`, `${heading} BABJ 211200\nX=`);
  await until(() => centre.list("in").length === 0);
  const { page, complaints } = await openBrowser(centre.url(""));
  const [main, dialog] = [page.getByRole("main"), page.getByRole("dialog")];
  await page.goto((await centre.command("user", "link")).stdout.trim());
  await expectText(main).toContain("customer");

  await page.goto(centre.url("/#/links/out"));
  await page.getByLabel("Heading or name").fill("SA");
  await page.getByRole("button", { name: "Filter" }).click();
  await expectText(main).toMatch(/^(?!.*SMCI01).*SACI31/);
  await page.getByRole("button", { name: "Purge…" }).click();
  await dialog.getByRole("button", { name: "Purge" }).click();
  await until(async () => (await centre.status()).links.out.queued === 3);

  await page.goto(centre.url("/#/search?pattern=SM&link=inbox&direction=received"));
  await page.getByRole("button", { name: "Resend all that match…" }).click();
  await dialog.getByRole("combobox").selectOption("customer");
  await expectText(dialog).toContain("2 messages will be sent again. 1 message cannot be sent");
  await dialog.getByRole("button", { name: "Resend" }).click();
  await until(async () => (await centre.status()).links.customer.lastNumberSent === "002");
  expect(complaints).toEqual([]);
});
