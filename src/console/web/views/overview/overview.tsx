import type { VNode } from "preact";
import { HistoryPanel } from "../../parts/history.js";
import { useStatus } from "../../state/status.js";
import { ActiveAlarms } from "../alarms.js";
import { HealthBanner } from "./health-banner.js";
import { LinkTable } from "./link-table.js";
import { NodesPanel } from "./nodes.js";

export function Overview(): VNode {
  const { alarms, cluster } = useStatus();
  return (
    <>
      <HealthBanner />
      {alarms.length > 0 && <ActiveAlarms alarms={alarms} limit={5} />}
      {cluster && <NodesPanel cluster={cluster} />}
      <LinkTable />
      <HistoryPanel />
    </>
  );
}
