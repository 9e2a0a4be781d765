import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectText, openBrowser } from "../support/browser.js";
import { neighbour } from "../support/peers.js";
import { PROGRAM, startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";
import { dayTime, lines } from "../support/traffic.js";

const PASSWORD = "a long enough password";
const NOW = dayTime();
const synop = (ii) => `SMCI0${ii} BABJ ${NOW}`;

/** A switch that relays from seoul to tokyo, and a browser signed in to it. */
async function signedIn(role = "supervisor") {
  const [tokyo, seoul, spare] = await Promise.all(["RJTD", "RKSL", undefined].map((centre) => neighbour({ centre })));
  const links = { tokyo: tokyo.link, seoul: seoul.link, spare: spare.link };
  const centre = await startProcess({ routes: "heading SM* * -> tokyo\n", links, alarms: { linkDown: "1s" } });
  execFileSync(process.execPath, [PROGRAM, "user", "add", "night", "--role", role], {
    cwd: centre.root,
    input: `${PASSWORD}\n`,
  });
  const { page, complaints } = await openBrowser(centre.url(""));
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  const follow = (name) => page.getByRole("link", { name }).first().click();
  const panel = (name) => page.getByRole("region", { name, exact: true });
  const dialog = page.getByRole("dialog");
  async function signIn(password = PASSWORD) {
    await page.getByLabel("User").fill("night");
    await page.getByLabel("Password").fill(password);
    await press("Sign in");
  }
  await page.goto(centre.url("/"));
  await signIn();
  await panel("Links").waitFor();
  const [sender, title] = [await seoul.connect(), page.getByRole("heading", { level: 1 })];
  return { centre, tokyo, seoul, spare, sender, page, complaints, press, follow, panel, dialog, title, signIn };
}

test("a supervisor sees a link go down and its queue grow, holds it and releases it", async () => {
  const { centre, tokyo, sender, page, complaints, press, follow, panel, title } = await signedIn();
  await expectText(title).toBe("All is well");
  tokyo.receiver.close();
  await expectText(title).toBe("Action needed");
  const worst = panel("Links").locator("tbody tr").first();
  await expectText(worst).toMatch(/^Down tokyo RJTD/);
  const queued = worst.getByRole("cell").nth(4);
  for (const ii of [1, 2]) {
    sender.send(synop(ii), `AAXX ${ii}=`);
    await expectText(queued).toBe(String(ii));
  }
  await press("Acknowledge");
  await expectText(panel("Active alarms")).toContain("Acknowledged by night");

  await follow("tokyo");
  await expectText(panel("Queue").getByRole("link")).toBe(`${synop(1)} ${synop(2)}`);
  await press("Hold");
  await expectText(page.getByRole("main")).toContain("Held by night");
  await tokyo.receiver.listen();
  await press("Retry now");
  expect((await centre.status()).links.tokyo).toMatchObject({ queued: 2, held: { by: "night" } });
  await press("Release");
  expect(await tokyo.receiver.texts(2)).toEqual(["AAXX 1=", "AAXX 2="]);
  await expectText(panel("Queue")).toContain("Nothing is waiting.");
  await follow("Overview");
  await expectText(title).toBe("All is well");
  await follow("Audit");
  await expectText(page.getByRole("table")).toMatch(/night .*release.* night .*hold/);
  expect(complaints).toEqual([]);
});

test("a supervisor purges what is ticked, after confirming, and diverts the rest", async () => {
  const { spare, sender, page, complaints, press, follow, panel, dialog } = await signedIn();
  await follow("tokyo");
  await press("Hold");
  await expectText(page.getByRole("main")).toContain("Held by night");
  for (const ii of [1, 2]) sender.send(synop(ii), `AAXX ${ii}=`);
  await page.getByLabel(`Select ${synop(1)}`).check();
  await press("Purge…");
  await expectText(dialog).toContain("1 message will not be sent to tokyo.");
  await press("Purge", dialog);
  await expectText(panel("Queue").getByRole("link")).toBe(synop(2));

  await press("Divert…");
  await dialog.getByRole("combobox").selectOption("spare");
  await press("Divert", dialog);
  await expectText(page.getByRole("status")).toContain("Diverted: 1 message.");
  expect(await spare.receiver.texts(1)).toEqual(["AAXX 2="]);
  expect(complaints).toEqual([]);
});

test("a diversion says beforehand what would stay, and the journey says who did what", async () => {
  const { spare, sender, page, complaints, press, follow, panel, dialog } = await signedIn();
  await follow("tokyo");
  await press("Hold");
  await expectText(page.getByRole("main")).toContain("Held by night");
  sender.send(synop(1), "AAXX 1=");
  await follow(synop(1));
  await press("Resend…");
  await dialog.getByRole("combobox").selectOption("spare");
  await press("Resend", dialog);
  await expectText(panel("Journey (UTC)")).toMatch(/Resent → spare by night.*Delivered → spare/);

  await follow("tokyo");
  await press("Divert…");
  await dialog.getByRole("combobox").selectOption("spare");
  await expectText(dialog).toMatch(/0 messages will leave .* 1 message cannot be diverted there/);
  await dialog.getByRole("checkbox").check();
  await expectText(dialog).toContain("1 message will leave");
  await press("Divert", dialog);
  expect(await spare.receiver.texts(2)).toEqual(["AAXX 1=", "AAXX 1="]);
  expect(complaints).toEqual([]);
});

test("a supervisor finds a message by keyboard, traces it, downloads it and resends it", async () => {
  const { centre, tokyo, sender, page, complaints, press, follow, panel, dialog } = await signedIn();
  for (const ii of [1, 1, 2]) sender.send(synop(ii), lines("AAXX", `5451${ii}=`));
  await until(async () => (await centre.status()).links.tokyo.deliveredLastMinute === 2);
  await tokyo.receiver.take(2);
  await page.keyboard.press("/");
  await page.keyboard.type(`SMCI01 ${NOW.slice(2, 4)}Z\n`);
  const { items } = await (await centre.api("items?pattern=SMCI01&fate=routed")).json();
  await expectText(page.locator("tbody tr").last()).toContain(
    `tokyo Delivered ${items[0].deliveries[0].settledAt.slice(11, 19)}`,
  );

  await page
    .getByRole("link", { name: synop(1) })
    .last()
    .click();
  for (const step of ["Received from seoul", "Delivered → tokyo", "Duplicate", "no. 001"]) {
    await expectText(panel("Journey (UTC)")).toContain(step);
  }
  await expectText(panel("Rules that routed it")).toContain("main.routes:1 heading SM* * -> tokyo");
  expect(await page.locator(".control").evaluateAll((all) => all.map((one) => one.dataset.name))).toEqual([
    "CR",
    "CR",
    "LF",
  ]);
  const [download] = await Promise.all([page.waitForEvent("download"), follow("Download")]);
  expect(readFileSync(await download.path(), "latin1")).toContain(lines("AAXX", "54511="));

  await press("Resend…");
  await press("Resend", dialog);
  expect(await tokyo.receiver.take(1)).toMatchObject([{ heading: synop(1), number: "003" }]);
  await expectText(panel("Journey (UTC)")).toContain("no. 003");
  expect(complaints).toEqual([]);
});

test("a supervisor corrects a quarantined bulletin, and the original is kept", async () => {
  const { tokyo, sender, page, complaints, press, follow, panel, dialog, title } = await signedIn();
  sender.send("GARBLED", lines("AAXX", "54511="));
  await follow("Quarantine 1");
  await follow("no heading");
  await press("Correct…");
  const editor = dialog.getByRole("textbox");
  expect(await editor.inputValue()).toBe("GARBLED\nAAXX\n54511=");
  await editor.fill(`${synop(1)}\nAAXX\n54511=`);
  await page.waitForResponse(/api\/v1\/items/);
  await press("Correct and release", dialog);
  expect(await tokyo.receiver.take(1)).toMatchObject([{ heading: synop(1), text: lines("AAXX", "54511=") }]);
  await expectText(title).toBe(`${synop(1)} Routed`);
  await panel("Journey (UTC)").getByRole("link", { name: "#1", exact: true }).click();
  await expectText(title).toBe("Message 1, no heading Corrected");
  await expectText(panel("Content")).toContain("GARBLED");
  expect(complaints).toEqual([]);
});

test("a supervisor answers a service message, whose markup and controls stay text", async () => {
  const { centre, seoul, sender, page, complaints, press, follow, dialog } = await signedIn();
  const markup = '<img src="x" onerror="document.title=1"><b>PLEASE CONFIRM</b>';
  sender.send(`BMBB01 BABJ ${NOW}`, lines("RKSL", `${markup}\x1b[2J\xe2\x80\xae=`));
  await follow("Inbox 1");
  await expectText(page.getByRole("article")).toContain(`${markup}‹ESC›[2J‹U+202E›`);
  expect(await page.locator("article img, article b").count()).toBe(0);
  await press("Reply…");
  await page.keyboard.type("CONFIRMED");
  await press("Send", dialog);
  const [reply] = await seoul.receiver.take(1);
  expect(reply).toMatchObject({
    heading: expect.stringMatching(/^BMBB01 RKSL/),
    text: expect.stringContaining("CONFIRMED"),
  });
  await until(async () => (await centre.status()).unread === 0);

  await follow("BMBB01 BABJ");
  await page.locator('.control[data-name="U+202E"]').waitFor();
  await expectText(page.locator("pre")).toContain(markup);
  expect(complaints).toEqual([]);
});

test("a viewer is offered no actions, and can sign out", async () => {
  const { sender, page, complaints, press, follow, panel, signIn } = await signedIn("viewer");
  // Narrowing a queue changes nothing, so a viewer may do that.
  const controls = page.locator("main :is(button:not([aria-pressed]), [type=checkbox])", {
    hasNotText: /^Filter$/,
  });
  sender.send("GARBLED", "AAXX=");
  await panel("Active alarms").waitFor();
  expect(await controls.count()).toBe(0);
  for (const [link, sign] of [
    ["tokyo", "Nothing is waiting"],
    ["Quarantine", "no heading"],
    ["no heading", "GARBLED"],
    ["Inbox", "is empty"],
    ["Requests", "asked for nothing"],
  ]) {
    await follow(link);
    await expectText(page.getByRole("main")).toContain(sign);
    expect(await controls.count()).toBe(0);
  }
  await press("Sign out");
  await signIn("not the password");
  await expectText(page.getByRole("alert")).toContain("password");
  expect(complaints).toEqual([]);
});

test("loss of contact is announced until it ends, in the chosen language", async () => {
  const { centre, page, complaints, press, title } = await signedIn();
  await press("中文");
  await page.reload();
  await expectText(title).toBe("运行正常");
  // A switch that hangs is harder to notice than one that refuses connections.
  centre.child.kill("SIGSTOP");
  await expectText(page.getByRole("alert")).toContain("与交换机失去联系");
  await expect.poll(() => page.title()).toBe("失去联系 · BABJ · gts-switch");
  centre.child.kill("SIGCONT");
  await expectText(page.getByRole("alert")).toBe("");
  expect(complaints).toEqual([]);
});

test("a supervisor mends a table, routes what waited, asks for a bulletin and adds a user", async () => {
  const { centre, tokyo, sender, page, complaints, press, follow, panel, dialog } = await signedIn();
  sender.send(`FTKO31 RKSL ${NOW}`, "TAF=");
  await until(async () => (await centre.status()).unrouted === 1);
  await follow("Routing");
  await page.getByLabel("Heading or name").fill(`FTKO31 RKSL ${NOW}`);
  await press("Test");
  await expectText(panel("Route tester")).toContain("No route");
  centre.put("main.routes", "heading FT* * -> nowhereland\n");
  await press("Reload");
  await expectText(page.getByRole("alert")).toContain("main.routes:1");
  centre.put("main.routes", "heading FT* * -> tokyo\n");
  await press("Check impact");
  await expectText(panel("Edited files")).toContain("tokyo + FTKO31 RKSL ×1");
  await press("Reload");
  await expectText(panel("Route tester")).toContain("Forwarded To tokyo");
  await follow("Unrouted");
  await press("Route all again");
  expect(await tokyo.receiver.texts(1)).toEqual(["TAF="]);

  await follow("Requests");
  await page.getByLabel("To centre").fill("rjtd");
  await page.getByLabel("Headings").fill(`SMJP01 RJTD ${NOW}`);
  await press("Send");
  expect(await tokyo.receiver.texts(1)).toEqual([lines("BABJ", `AHD SMJP01 RJTD ${NOW}=`)]);
  await expectText(panel("Our requests")).toContain("Open RJTD By heading (RR)");

  await follow("Users");
  await press("Add user…");
  await dialog.getByRole("textbox", { name: "User" }).fill("day");
  await dialog.getByLabel("Password").fill(PASSWORD);
  await press("Save", dialog);
  await expectText(page.getByRole("table")).toContain("day Viewer Yes");
  expect(complaints).toEqual([]);
});
