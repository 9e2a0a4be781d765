// A real FTP server on loopback, run as the user who runs the tests. It lets an anonymous user do anything in its folder.

import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { freePort } from "./scratch.js";
import { Daemon } from "./sshd.js";

export class Vsftpd extends Daemon {
  /** `tls` is "explicit" or "implicit". `more` holds lines of vsftpd.conf, which override ours. */
  static async start(tls = undefined, more = []) {
    const server = Object.assign(new Vsftpd(), { tls });
    server.port = await freePort();
    mkdirSync(server.path("files"));
    const on =
      "listen run_as_launching_user anonymous_enable write_enable anon_upload_enable anon_mkdir_write_enable anon_other_write_enable";
    const settings = [
      ...on.split(" ").map((key) => `${key}=YES`),
      ...["background", "seccomp_sandbox", "isolate", "isolate_network", "anon_world_readable_only"].map(
        (key) => `${key}=NO`,
      ),
      "listen_address=127.0.0.1",
      `listen_port=${server.port}`,
      `anon_root=${server.root}`,
    ];
    if (tls) {
      const [key, certificate] = [server.path("key.pem"), server.path("certificate.pem")];
      const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
      execFileSync(
        "openssl",
        ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate, ...subject],
        { stdio: "ignore" },
      );
      const forced = "ssl_enable allow_anon_ssl force_anon_logins_ssl force_anon_data_ssl"
        .split(" ")
        .map((name) => `${name}=YES`);
      settings.push(...forced, `rsa_cert_file=${certificate}`, `rsa_private_key_file=${key}`, "ssl_ciphers=HIGH");
      if (tls === "implicit") settings.push("implicit_ssl=YES");
    }
    server.put("vsftpd.conf", `${[...settings, ...more].join("\n")}\n`);
    return server.restart();
  }

  restart = () => this.spawn("/usr/sbin/vsftpd", [this.path("vsftpd.conf")]);

  side(more) {
    const security = this.tls
      ? { type: "ftps", ca: this.path("certificate.pem"), implicit: this.tls === "implicit" }
      : { type: "ftp" };
    return {
      ...security,
      host: "127.0.0.1",
      port: this.port,
      user: "anonymous",
      password: "test",
      path: this.path("files"),
      ...more,
    };
  }
}
