import { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { FrameReader } from "../../../src/message/frames.js";
import { SharedWriter } from "../../../src/transports/socket/shared-writer.js";
import { frame } from "../../support/traffic.js";

test.each([1, 7, 10, 33, 500])(
  "frames cut every %i octets keep replies out, and are counted without them",
  async (step) => {
    let stream = "";
    const write = (chunk, _, done) => {
      stream += chunk.toString("latin1");
      done();
    };
    const writer = new SharedWriter(new Writable({ write }), {});
    const frames = Array.from({ length: 20 }, (_, index) => frame("001", "SMCI01 BABJ 211200", "X".repeat(index + 1)));
    const data = Buffer.from(frames.join(""), "latin1");
    const sent = [];
    for (let at = 0; at < data.length; at += step) {
      await writer.writeFrames(data.subarray(at, at + step));
      sent.push(sent.length % 3 === 0 ? "NA" : "AK");
      writer.addReplies([sent.at(-1) === "AK"]);
    }
    await nextTurn();

    const replies = [];
    const read = new FrameReader(1000, (type) => replies.push(type)).push(Buffer.from(stream, "latin1"));
    expect([read.damage, read.frames.length, replies]).toEqual([null, 20, sent]);
    const masked = stream.replace(/0{8}(?:AK|NA)/g, "~".repeat(10));
    let frameOctets = 0;
    const expected = [...masked].map((octet) => (frameOctets += Number(octet !== "~")));
    expect(expected.map((_, index) => writer.frameOctetsIn(index + 1))).toEqual(expected);
  },
);
