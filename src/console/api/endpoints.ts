// Every endpoint of the API. One that is listed here is served, described and known to the client.

import { z } from "zod";
import { clusterEndpoints } from "./cluster.js";
import { correspondenceEndpoints } from "./correspondence.js";
import { endpoint } from "./endpoint.js";
import { fallbackEndpoints } from "./fallback.js";
import { instrumentEndpoints } from "./instruments.js";
import { itemEndpoints } from "./items.js";
import { linkEndpoints } from "./links.js";
import { monitoringEndpoints } from "./monitoring.js";
import { descriptionOf } from "./openapi.js";
import { tableEndpoints } from "./tables.js";
import { userEndpoints } from "./users.js";

export const ENDPOINTS = [
  ...monitoringEndpoints,
  ...linkEndpoints,
  ...fallbackEndpoints,
  ...instrumentEndpoints,
  ...itemEndpoints,
  ...correspondenceEndpoints,
  ...tableEndpoints,
  ...clusterEndpoints,
  ...userEndpoints,
  endpoint({
    route: "GET /openapi.json",
    summary: "This description",
    answer: z.unknown(),
    handle: async ({ request }) => descriptionOf(request.server),
  }),
];
