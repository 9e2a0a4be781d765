// A circuit between two centres that can be cut, and that loses a frame now and then, as a real one may.

import { randomInt } from "node:crypto";
import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { MAX_BINARY_OCTETS } from "../../message/bulletin.js";
import { FrameReader } from "../../message/frames.js";

const ONE_LOST_IN = 150;

export class Circuit {
  readonly #port: number;
  readonly #sockets = new Set<Socket>();
  readonly #server = createServer((from) => this.#carry(from));
  readonly #farPort: number;

  constructor(port: number, farPort: number) {
    this.#port = port;
    this.#farPort = farPort;
  }

  async restore(): Promise<void> {
    await once(this.#server.listen(this.#port, "127.0.0.1"), "listening");
  }

  cut(): void {
    this.#server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #carry(from: Socket): void {
    const to = connect(this.#farPort, "127.0.0.1").resume();
    const reader = new FrameReader(MAX_BINARY_OCTETS);
    for (const [socket, other] of [
      [from, to],
      [to, from],
    ] as const) {
      this.#sockets.add(socket);
      socket.on("error", () => {}).on("close", () => this.#sockets.delete(socket) && other.end());
    }
    from.on("data", (chunk: Buffer) => {
      for (const { type, message } of reader.push(chunk).frames) {
        if (randomInt(ONE_LOST_IN) > 0)
          to.write(Buffer.concat([Buffer.from(`${String(message.length).padStart(8, "0")}${type}`), message]));
      }
    });
  }
}
