import { z } from "zod";
import { ALARM_HISTORY } from "../../supervision/alarms/alarms.js";
import { learnExpectations } from "../../supervision/expected/learn.js";
import { alarmStatus } from "../../supervision/status.js";
import { isoTime, SECOND_MS } from "../../support/clock.js";
import { HttpError } from "../http-error.js";
import { endpoint, inputs } from "./endpoint.js";
import { knownLink } from "./links.js";
import * as shapes from "./shapes.js";

export const monitoringEndpoints = [
  endpoint({
    route: "GET /status",
    summary: "The switch at a glance",
    answer: shapes.status,
    handle: ({ parts }) => parts.monitor.status(),
  }),
  endpoint({
    route: "GET /history",
    summary: "Traffic and backlog over the last hour or day, for one link or all",
    input: { span: z.enum(["hour", "day"]).default("hour"), link: inputs.link.optional() },
    answer: shapes.history,
    async handle({ parts, input }) {
      const { stepMs, points } = await parts.history.read(
        input.span,
        input.link && (await knownLink(parts, input.link)),
      );
      return { stepSeconds: stepMs / SECOND_MS, points: points.map((point) => ({ ...point, at: isoTime(point.at) })) };
    },
  }),
  endpoint({
    route: "GET /alarms",
    summary: "The alarms that stand, and their latest history",
    input: { limit: inputs.limit },
    answer: z.object({ alarms: z.array(shapes.alarm).readonly(), history: z.array(shapes.alarmEvent) }),
    async handle({ parts, input }) {
      const { alarms } = await parts.monitor.status();
      const entries = await parts.store.entries(ALARM_HISTORY, input.limit);
      return {
        alarms,
        history: entries.map(({ at, value }) => ({
          at: isoTime(at),
          event: value.event,
          alarm: alarmStatus(value.alarm),
        })),
      };
    },
  }),
  endpoint({
    route: "POST /alarms/acknowledge",
    summary: "Acknowledge an alarm. One for an event ends; one for a condition stays while the condition does",
    input: { id: z.string() },
    answer: shapes.alarm,
    async handle({ parts, input, user }) {
      const alarm = parts.alarms.acknowledge(input.id, user);
      if (!alarm) throw new HttpError(404, `there is no alarm "${input.id}"; it may have cleared`);
      return alarmStatus(alarm);
    },
  }),
  endpoint({
    route: "GET /expected",
    summary: "Expected traffic, hour by hour",
    answer: shapes.expected,
    async handle({ parts }) {
      const { hours, rows } = parts.expected.grid();
      return {
        hours: hours.map(isoTime),
        rows: rows.map(({ expectation: { pattern, station, type, grace }, slots }) => ({
          pattern,
          station,
          type,
          graceSeconds: Math.round(grace / SECOND_MS),
          slots: slots.map(
            (slot) => slot && { ...slot, receivedAt: slot.receivedAt === null ? null : isoTime(slot.receivedAt) },
          ),
        })),
      };
    },
  }),
  endpoint({
    route: "GET /expected/proposal",
    summary: "Expected traffic, as the stored traffic suggests it",
    answer: shapes.proposal,
    handle: async ({ parts }) => ({ expect: await learnExpectations(parts.store) }),
  }),
];
