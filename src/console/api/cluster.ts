import { z } from "zod";
import { quoted } from "../../message/printable.js";
import { HttpError } from "../http-error.js";
import { endpoint } from "./endpoint.js";

export const clusterEndpoints = [
  endpoint({
    route: "DELETE /cluster/nodes/:name",
    summary: "Forget a lost or stopped node, which ends its alarm. It may join again",
    input: { name: z.string() },
    answer: z.object({ name: z.string() }),
    async handle({ parts, input: { name } }) {
      const { membership } = parts.store;
      if (!membership) throw new HttpError(404, "this switch is no node of a cluster");
      if (await membership.forget(name)) return { name };
      const nodes = (await parts.monitor.status()).cluster?.nodes ?? [];
      if (nodes.some((node) => node.name === name && node.state === "running"))
        throw new HttpError(409, `node ${name} is running; only a lost or stopped node can be forgotten`);
      throw new HttpError(404, `there is no node ${quoted(name)}`);
    },
  }),
];
