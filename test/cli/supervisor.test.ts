import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { watched, written } from "../support/centre.js";
import { PROGRAM, runCommand, startProcess } from "../support/program.js";
import { freePort, until } from "../support/scratch.js";

function background(cwd, ...args) {
  const child = Object.assign(spawn(process.execPath, [PROGRAM, ...args], { cwd }), { printed: "" });
  child.stdout.on("data", (chunk) => (child.printed += chunk));
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

test("a night's work from the shell", async () => {
  const centre = await startProcess({
    links: { inbox: watched("in"), out: written("out"), spare: written("spare") },
    routes: "heading S* * -> out\n",
  });
  const said = async (...args) => (await centre.command(...args)).stdout;
  const tail = background(centre.root, "tail", "SM");
  expect(await said("hold", "out")).toBe("out is held, with 0 items queued\n");
  for (const [index, heading] of ["SMCI01", "SACI31", "FTCI31"].entries()) {
    centre.put(`in/${index}`, `${heading} BABJ 211200\n\x1b[2J=`);
    await until(() => centre.list("in").length === 0);
  }
  expect(await said("queue", "out")).toMatch(/^#1 +2 .* SMCI01 BABJ 211200 .* queued\n#2 /m);
  expect(await centre.command("purge", "out", "2")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Add --yes"),
  });
  expect(await said("purge", "out", "#2", "--yes")).toBe("1 item purged\n");
  expect(await said("divert", "out", "spare")).toBe("1 item diverted to spare\n");
  await until(async () => (await centre.status()).links.spare.queued === 0);
  expect(await said("trace", "SMCI01", "12Z")).toMatch(
    /received from inbox\n.*out: diverted.*\n.*spare: delivered as number 001\nRules\n/,
  );
  expect(await said("show", "1")).toContain("\n\\x1b[2J=\n");
  expect((await centre.command("find", "WTPQ20")).code).toBe(1);
  expect(await said("unrouted")).toContain("FTCI31 BABJ 211200");
  centre.put("main.routes", "heading * * -> out\n");
  expect(await said("check", "--impact")).toMatch(/out +gains +FTCI31 BABJ +1\n/);
  await said("reload");
  await said("unrouted", "reroute");
  await said("resend", "3", "--to", "spare");
  await until(async () => (await centre.status()).links.spare.queued === 0);
  expect(await said("divert", "out", "spare")).toContain("0 items diverted to spare\n  not #3: spare has had it");
  expect(await said("divert", "out", "spare", "--again")).toBe("1 item diverted to spare\n");
  expect(await said("trace", "3")).toMatch(
    /unrouted: no heading rule.*\n.*routed again by .*: queued for out\n.*resent to spare by .*\n.*spare: delivered.*\n.*out: diverted/,
  );

  const adding = background(centre.root, "user", "add", "day", "--role", "supervisor");
  adding.stdin.end("a long password\n");
  await once(adding, "close");
  expect(await said("user")).toMatch(/^day +supervisor +password$/m);
  centre.put("in/last", "SMCI09 BABJ 211200\nX=");
  await until(() => tail.printed.includes("SMCI09"));
  expect(tail.printed).not.toContain("SACI31");
});

test("the demo runs three centres that exchange marked traffic, and leaves nothing behind", async () => {
  const demo = background(".", "demo", "--json", "--port", String(await freePort(3)));
  const { centres } = JSON.parse(await until(() => demo.printed));
  const atOffenbach = (...args) => runCommand(".", ...args, "--json", "-c", centres[2].config);
  const [{ id }] = (await atOffenbach("find", "SAJP31")).json().items;
  expect((await atOffenbach("show", String(id))).json()).toMatchObject({
    from: "beijing",
    content: { data: expect.stringContaining("MADE-UP") },
  });
  demo.kill("SIGINT");
  expect([(await once(demo, "exit"))[0], existsSync(centres[0].config)]).toEqual([0, false]);
});

test("the queue commands and resend select as find does, and ask first", async () => {
  const centre = await startProcess({
    links: { inbox: watched("in"), out: written("out"), spare: written("spare") },
    routes: "heading * * -> out\n",
  });
  const said = async (...args) => {
    const { stdout, stderr } = await centre.command(...args);
    return stdout + stderr;
  };
  await said("hold", "out");
  for (const heading of ["SMCI01", "SMCI02", "SACI31", "FTCI31"])
    centre.put(`in/${heading}`, `${heading} BABJ 211200\nX=`);
  await until(() => centre.list("in").length === 0);
  expect((await said("queue", "out", "SM", "12Z", "--since", "1h")).match(/^#/gm)).toHaveLength(2);
  const resending = ["resend", "SM", "--since", "1h", "--to", "spare"];
  expect(await said(...resending)).toContain("Send 2 items to spare? Add --yes");
  expect(await said(...resending, "--yes")).toBe("2 items queued again\n");
  expect(await said("divert", "out", "spare", "S")).toContain(
    "Divert 1 item from out to spare (2 others will be skipped)?",
  );
  expect(await said("purge", "out", "", "--yes")).toContain("is no item number");
  expect(await said("purge", "out", "1", "--since", "1h", "--yes")).toContain("name the items, or else");
  expect(await said("purge", "out", "FT", "--yes")).toBe("1 item purged\n");
  await until(async () => (await centre.status()).links.spare.queued === 0);
  expect((await said("find", "--sent")).match(/S[AM]CI\d\d/g).sort()).toEqual(["SMCI01", "SMCI02"]);
});
