import { both, figure, phrase, plural } from "./both.js";

export const links = {
  verdict: {
    good: both("All is well", "运行正常"),
    warn: both("Keep watch", "需要留意"),
    bad: both("Action needed", "需要处理"),
    lost: both("No contact", "失去联系"),
    away: both("No database", "数据库不可用"),
    down: phrase(
      (count: number) => `${plural(count, "link")} down`,
      (count) => `${count} 条线路中断`,
    ),
    fresh: phrase(
      (count: number) => plural(count, "new alarm"),
      (count) => `${count} 条新告警`,
    ),
    acknowledged: phrase(
      (count: number) => plural(count, "acknowledged alarm"),
      (count) => `${count} 条已确认告警`,
    ),
    held: phrase(
      (count: number) => `${plural(count, "link")} held`,
      (count) => `${count} 条线路已暂停`,
    ),
    gaps: phrase(
      (count: number) => `gaps on ${plural(count, "link")}`,
      (count) => `${count} 条线路缺号`,
    ),
    calm: phrase(
      (count: number) => `${plural(count, "link")}, none down, no alarms`,
      (count) => `共 ${count} 条线路，无中断，无告警`,
    ),
  },
  link: {
    all: both("Links", "线路"),
    filter: both("Filter links", "筛选线路"),
    none: both("No link to show.", "没有可显示的线路。"),
    unknown: both("No link has this name.", "没有这条线路。"),
    showAll: phrase(
      (count: number) => `Show all ${count} links`,
      (count) => `显示全部 ${count} 条线路`,
    ),
    more: phrase(
      (count: number) => `and ${count} more`,
      (count) => `另有 ${count} 条`,
    ),
    in: both("In", "接收"),
    out: both("Out", "发送"),
    processor: both("Processor", "处理器"),
    aboutProcessor: both(
      "This switch itself. What it makes is routed as if it had come in on this link.",
      "本交换系统自身。生成的报文视同从本线路收到，再按路由表转发。",
    ),
    lastMade: both("Last product (UTC)", "最近生成 (UTC)"),
    queued: both("Queued", "排队"),
    oldest: both("Oldest", "最久等待"),
    expired: both("Expired since start", "启动以来过期"),
    inRate: both("In / min", "收 / 分"),
    outRate: both("Out / min", "发 / 分"),
    lastIn: both("Last no. in", "末收流水号"),
    lastOut: both("Last no. out", "末发流水号"),
    nextIn: both("Next no. in", "下一应收号"),
    lastReceived: both("Last received (UTC)", "最近收报 (UTC)"),
    ago: phrase(
      (time: string) => `${time} ago`,
      (time) => `${time}前`,
    ),
    peer: both("Peer", "对端"),
    lastError: both("Last error", "最近错误"),
    remark: both("Trouble or last error", "故障或最近错误"),
    heldBy: phrase(
      (user: string, time: string) => `Held by ${user} since ${time} UTC`,
      (user, time) => `${user} 于 ${time} UTC 暂停`,
    ),
    missing: phrase(
      (numbers: string) => `Missing numbers ${numbers}`,
      (numbers) => `缺号 ${numbers}`,
    ),
    traffic: both("Its messages", "本线路报文"),
    hold: both("Hold", "暂停"),
    release: both("Release", "恢复"),
    retry: both("Retry now", "立即重试"),
    did: {
      hold: both("Held: nothing is sent until you release the link.", "已暂停：恢复之前不再发送。"),
      release: both("Released.", "已恢复发送。"),
      retry: both("Trying again now.", "正在重试。"),
    },
  },
  queue: {
    title: both("Queue", "队列"),
    filter: both("Filter", "筛选"),
    olderThan: both("Older than", "等待超过"),
    age: both("Waiting", "已等待"),
    attempts: both("Attempts", "尝试次数"),
    empty: both("Nothing is waiting.", "没有等待发送的报文。"),
    noMatch: both("Nothing in the queue matches.", "队列中没有符合条件的报文。"),
    everyMatch: both("All that match", "全部符合条件的报文"),
    laterToo: both(
      "This is everything that matches, including what arrives before you confirm.",
      "范围是全部符合条件的报文，包括确认之前新到的。",
    ),
    again: both("Also what that link has had, or has queued", "包括该线路已收到或已在排队的报文"),
    staying: phrase(
      (count: number) => `${plural(count, "message")} cannot be diverted there, and will stay.`,
      (count) => `另有 ${figure(count)} 份报文不能改发到该线路，将留在原队列。`,
    ),
    verb: { purge: both("Purge", "清除"), divert: both("Divert", "改发"), requeue: both("Queue again", "重新排队") },
    did: {
      purge: both("Purged", "已清除"),
      divert: both("Diverted", "已改发"),
      requeue: both("Queued again", "已重新排队"),
    },
    confirm: {
      purge: phrase(
        (count: number, link: string) =>
          `${plural(count, "message")} will not be sent to ${link}. They stay on record.`,
        (count, link) => `${figure(count)} 份报文将不再发往 ${link}，其记录仍会保留。`,
      ),
      divert: phrase(
        (count: number, link: string) =>
          `${plural(count, "message")} will leave the queue of ${link} for another link.`,
        (count, link) => `${figure(count)} 份报文将从 ${link} 的队列转到另一条线路。`,
      ),
    },
  },
  chart: {
    traffic: both("Traffic, messages a minute", "流量（份 / 分钟）"),
    backlog: both("Backlog, messages queued", "积压（排队份数）"),
    title: both("History (UTC)", "历史曲线 (UTC)"),
    received: both("Received", "接收"),
    delivered: both("Delivered", "送达"),
    hour: both("Last hour", "最近一小时"),
    day: both("Last day", "最近一天"),
    empty: both("No history yet", "暂无历史数据"),
  },
  alarm: {
    active: both("Active alarms", "当前告警"),
    history: both("Alarm history", "告警历史"),
    name: both("Alarm", "告警"),
    event: both("Event", "事件"),
    where: both("Where", "位置"),
    none: both("No alarms.", "没有告警。"),
    noHistory: both("No alarm has been raised yet.", "尚未产生过告警。"),
    acknowledge: both("Acknowledge", "确认"),
    acknowledgedBy: phrase(
      (user: string) => `Acknowledged by ${user}`,
      (user) => `${user} 已确认`,
    ),
  },
};
