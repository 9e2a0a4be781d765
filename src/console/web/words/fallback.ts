import { both, phrase } from "./both.js";

export const fallback = {
  fallback: {
    title: both("Fallback", "迂回路由"),
    start: both("Fall back", "启用迂回"),
    end: both("End fallback", "结束迂回"),
    started: both("The fallback is in force", "迂回已启用"),
    ended: both("The fallback has ended", "迂回已结束"),
    handedOver: both(
      "The link is still down, so its configured fallback takes over",
      "线路仍然中断，改用配置的迂回路由",
    ),
    about: phrase(
      (link: string) =>
        `What waits for ${link}, and what comes later, will go by the other link, unless that link has had it, is denied it or cannot carry it.`,
      (link) => `${link} 的排队报文和后续报文将经另一条线路发送；该线路已有、被禁止接收或无法传送的报文除外。`,
    ),
    after: phrase(
      (count: number) => `After ${count} h`,
      (count) => `${count} 小时后`,
    ),
    via: both("Goes by", "迂回线路"),
    goesBy: phrase(
      (link: string) => `Falling back on ${link}`,
      (link) => `经 ${link} 迂回`,
    ),
    blocked: phrase(
      (link: string) => `The fallback, ${link}, cannot send`,
      (link) => `迂回线路 ${link} 无法发送`,
    ),
    startedBy: both("Started by", "启用者"),
    automatic: both("The switch", "系统自动"),
    ends: both("Ends", "结束时间"),
    whenBack: both("When the link is back", "线路恢复后"),
    whenEnded: both("When a supervisor ends it", "由值班员结束"),
    queue: both("This link's queue", "本线路队列"),
    kept: both("Keeps the traffic too", "同时保留报文"),
    notKept: both("Gives up what the other link takes", "不保留已迂回的报文"),
    step: both("Fallback →", "迂回 →"),
    inPlaceOf: phrase(
      (link: string) => `for ${link}`,
      (link) => `原发往 ${link}`,
    ),
  },
};
