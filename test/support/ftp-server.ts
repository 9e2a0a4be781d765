// An FTP server with the quirks of servers that cannot be installed. Text has one character for each octet.

import { once } from "node:events";
import { connect, createServer } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export class FtpServer {
  /** By path: `{ content, listed, modified }`, where `listed` is the date in LIST and `modified` is the one in MDTM. */
  files = new Map();
  commands = [];
  /** May give a reply in place of the usual one. */
  intercept = () => undefined;
  line = (name, file) =>
    `${file ? "-" : "d"}rw-r--r--   1 ftp ftp ${file?.content.length ?? 0} ${file?.listed ?? "Jan  1  2020"} ${name}`;
  moreLines = [];
  /** In active mode, runs before the server connects to the port. */
  beforeConnecting = async (_port) => {};

  static async start() {
    const ftp = new FtpServer();
    const server = createServer((socket) => ftp.#serve(socket));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return Object.assign(ftp, { port: server.address().port });
  }

  put = (path, content, listed = "Apr  1 00:10", modified = "20260401001005") =>
    this.files.set(path, { content, listed, modified });
  count = (verb) => this.commands.filter((command) => command.startsWith(verb)).length;
  side = (more) => ({ type: "ftp", host: "127.0.0.1", port: this.port, user: "u", password: "p", path: "/", ...more });

  #serve(socket) {
    let [data, from, cwd, rest] = [null, "", "", ""];
    const say = (reply) => socket.write(`${reply}\r\n`, "latin1");
    const send = async (body) => {
      const line = await data;
      say("150 Here it comes");
      await new Promise((resolve) => line.end(body, "latin1", resolve));
      return "226 Done";
    };
    const obey = async (verb, argument) => {
      const path = argument === "/" ? "" : [cwd, argument.replace(/^-a ?|^\.\//, "")].filter(Boolean).join("/");
      const file = this.files.get(path);
      const prefix = path && `${path}/`;
      const inside = [...this.files.keys()].filter((name) => name.startsWith(prefix));
      const names = [...new Set(inside.map((name) => name.slice(prefix.length).split("/")[0]))];
      const listing = (lines) => send(lines.map((line) => `${line}\r\n`).join(""));
      const quirk = this.intercept(verb, path);
      if (quirk) return quirk;
      if (/^(?:RETR|SIZE|MDTM|DELE|RNFR)$/.test(verb) && !file) return "550 Failed";
      switch (verb) {
        case "PORT": {
          const [high, low] = argument.split(",").slice(4).map(Number);
          await this.beforeConnecting(high * 256 + low);
          data = connect(high * 256 + low, "127.0.0.1").on("error", () => {});
          return "200 Done";
        }
        case "PASV":
        case "EPSV": {
          const passive = createServer().unref();
          data = once(passive, "connection").then(([line]) => passive.close() && line.on("error", () => {}));
          await once(passive.listen(0, "127.0.0.1"), "listening");
          const { port } = passive.address();
          // As behind NAT, the address is not the one that it listens on.
          return verb === "PASV" ? `227 Passive (127,0,0,2,${port >> 8},${port & 255})` : `229 Passive (|||${port}|)`;
        }
        case "LIST":
          return listing([...this.moreLines, ...names.map((name) => this.line(name, this.files.get(prefix + name)))]);
        case "NLST":
          return listing(names);
        case "RETR":
          return send(file.content);
        case "STOR":
          say("150 Go on");
          this.put(path, await text(await data));
          return "226 Done";
        case "SIZE":
          return `213 ${file.content.length}`;
        case "MDTM":
          return `213 ${file.modified}`;
        case "RNFR":
          from = path;
          return "350 Go on";
        case "RNTO":
          this.files.set(path, this.files.get(from)).delete(from);
          return "250 Done";
        case "DELE":
          this.files.delete(path);
          return "250 Done";
        case "CWD":
          if (path && names.length === 0) return "550 Failed";
          cwd = path;
          return "250 Done";
        default:
          return { USER: "230 Welcome", PWD: '257 "/"', TYPE: "200 Done" }[verb] ?? "500 Unknown";
      }
    };
    socket.setNoDelay(true).setEncoding("latin1");
    socket.on("error", () => {});
    socket.on("data", (chunk) => {
      const commands = (rest + chunk).split("\r\n");
      rest = commands.pop();
      for (const command of commands) {
        this.commands.push(command);
        obey(command.split(" ")[0], command.split(" ").slice(1).join(" ")).then(say, () => socket.destroy());
      }
    });
    say("220 Ready");
  }
}
