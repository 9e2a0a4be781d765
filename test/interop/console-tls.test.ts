import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { expect, onTestFinished, test } from "vitest";
import { startConsole } from "../../src/console/server.js";
import { Centre, written } from "../support/centre.js";
import { runCommand } from "../support/program.js";
import { freePort } from "../support/scratch.js";

test("with TLS the cookie is secure, and the commands trust the switch's certificate under any name", async () => {
  const centre = new Centre();
  const files = ["-keyout", centre.path("key.pem"), "-out", centre.path("certificate.pem")];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=gts.example", ...files], {
    stdio: "ignore",
  });
  const console = { listen: `127.0.0.1:${await freePort()}`, tls: { certificate: "certificate.pem", key: "key.pem" } };
  await (await centre.configure({ console, links: { out: written("out") }, routes: "" })).start();
  const server = await startConsole(centre.parts);
  onTestFinished(() => server.close());

  const [reply] = await once(
    get(server.firstSignIn, { ca: readFileSync(centre.path("certificate.pem")), servername: "gts.example" }),
    "response",
  );
  expect(reply.resume().headers["set-cookie"][0]).toMatch(/; HttpOnly; Secure; SameSite=Strict$/);
  expect((await runCommand(centre.root, "status", "--json")).json().centre).toBe("BABJ");
});
