import { both, phrase, plural } from "./both.js";

export const cluster = {
  cluster: {
    nodes: both("Nodes", "节点"),
    node: both("Node", "节点"),
    state: { running: both("Running", "运行中"), lost: both("Lost", "失联"), stopped: both("Stopped", "已停止") },
    thisNode: both("this node", "本节点"),
    named: phrase(
      (node: string) => `node ${node}`,
      (node) => `节点 ${node}`,
    ),
    host: both("Host", "主机"),
    version: both("Version", "版本"),
    upSince: both("Up since", "启动于"),
    lastSeen: both("Last seen", "最后在线"),
    tables: both("Tables", "路由表"),
    differ: both("Differ", "不一致"),
    jobs: both("Work", "承担的工作"),
    sends: both("Sends:", "发送："),
    pulls: both("Pulls:", "拉取："),
    backgroundTasks: both("Runs the background tasks", "执行后台任务"),
    backgroundTasksHint: both("Retention, gap repair and answering requests", "过期清理、缺号补报和应答请求"),
    forget: both("Forget", "移除"),
    forgetWhat: phrase(
      (node: string) => `Node ${node} leaves this list, and its alarm ends. If it starts again, it joins as before.`,
      (node) => `节点 ${node} 将从列表中移除，其告警随之解除。若再次启动，它会照常加入集群。`,
    ),
    forgotten: phrase(
      (node: string) => `Node ${node} is forgotten.`,
      (node) => `已移除节点 ${node}。`,
    ),
    away: both("This node cannot use the database", "本节点无法使用数据库"),
    awayMeans: both(
      "It accepts and sends nothing for now, and resumes by itself.",
      "本节点暂停收发报文，恢复后将自动继续。",
    ),
    awayAsItStood: both("What you see is as it last stood.", "当前显示的是中断前的状态。"),
    awaySilent: both("The database does not answer.", "数据库没有应答。"),
    lostNodes: phrase(
      (count: number) => `${plural(count, "node")} lost`,
      (count) => `${count} 个节点失联`,
    ),
    differingNodes: phrase(
      (count: number) => `tables differ on ${plural(count, "node")}`,
      (count) => `${count} 个节点的路由表不一致`,
    ),
    ownTables: phrase(
      (node: string) => `Rules, hit counts and reload are those of node ${node} alone. Each node loads its own tables.`,
      (node) => `此处的规则、命中次数和重新加载仅针对节点 ${node}。各节点分别加载自己的路由表。`,
    ),
  },
};
