import { expect, test } from "vitest";
import { CONVERTING, downlink } from "../processors/contract.js";
import { expectText, openBrowser } from "../support/browser.js";
import { startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";

test("the page shows a processor, its products and where they go, in both languages", async () => {
  const centre = await startProcess(CONVERTING);
  centre.put("in/downlink.txt", downlink());
  await until(() => centre.finished("out").length === 1);
  const { page, complaints } = await openBrowser(centre.url(""));
  const main = page.getByRole("main");
  await page.goto((await centre.command("user", "link")).stdout.trim());
  await expectText(main).toMatch(/bufr Processor convert/);

  await page.goto(centre.url("/#/items/2"));
  await expectText(main).toMatch(/Made by bufr .*Made from #1/);
  await page.goto(centre.url("/#/routing?subject=downlink.txt"));
  await expectText(main).toContain("bufr: to see where its products go");
  expect(await page.locator("select[name=from] option").allInnerTexts()).toContain("bufr");
  await page.goto(centre.url("/#/links/bufr"));
  await expectText(main).toMatch(/Processor · convert .*Last product/);
  await page.getByRole("button", { name: "中文" }).click();
  await expectText(main).toMatch(/处理器 · convert .*最近生成/);
  expect(complaints).toEqual([]);
});
