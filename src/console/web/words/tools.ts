import { both, figure, phrase, plural } from "./both.js";

export const tools = {
  expected: {
    title: both("The last 24 hours (UTC)", "最近 24 小时 (UTC)"),
    pattern: both("Pattern", "匹配模式"),
    grace: both("Grace", "宽限"),
    none: both("No traffic is listed as expected.", "尚未配置应到报。"),
    learn: both("To propose a list from the stored traffic, run", "如需根据已存报文生成清单，请运行"),
  },
  routing: {
    tester: both("Route tester", "路由测试"),
    test: both("Test", "测试"),
    testHint: both(
      "See where a heading or file name would go. Nothing is sent.",
      "查看某个报头或文件名会发往何处，不会实际发送。",
    ),
    dependsOnContent: both(
      "A rule for it looks at the content, so the answer depends on the format and stations given above.",
      "有规则按内容匹配，因此结果取决于上面填写的格式和站号。",
    ),
    productsFrom: phrase(
      (link: string) => `${link}: to see where its products go, test them as coming from it.`,
      (link) => `${link}：如需查看其生成的报文发往何处，请以它为来源再测试。`,
    ),
    expiry: both("Expiry", "时效"),
    expiresOn: phrase(
      (link: string, life: string, time: string) => `${link}: its life of ${life} ends at ${time} UTC`,
      (link, life, time) => `${link}：时效 ${life}，至 ${time} UTC`,
    ),
    tooOldFor: phrase(
      (link: string, life: string, time: string) =>
        `${link}: too old, so not sent; its life of ${life} ended at ${time} UTC`,
      (link, life, time) => `${link}：已过期，不发送；时效 ${life}，已于 ${time} UTC 结束`,
    ),
    withheld: both("Withheld from", "不发往"),
    tables: both("Tables as loaded", "已加载的路由表"),
    filter: both("Filter rules", "筛选规则"),
    place: both("File and line", "文件和行号"),
    rule: both("Rule", "规则"),
    hits: both("Hits", "命中次数"),
    none: both("No rule to show.", "没有可显示的规则。"),
    loaded: phrase(
      (count: number, time: string) => `${plural(count, "rule")}, loaded ${time} UTC`,
      (count, time) => `${figure(count)} 条规则，加载于 ${time} UTC`,
    ),
    edits: both("Edited files", "已修改的文件"),
    editsHint: both(
      "After editing the tables on disk, check what would change, then reload.",
      "修改磁盘上的路由表后，先检查影响，再重新加载。",
    ),
    impact: both("Check impact", "检查影响"),
    reload: both("Reload", "重新加载"),
    gains: both("Would gain", "将增加"),
    loses: both("Would lose", "将减少"),
    examined: phrase(
      (count: number, links: number) =>
        `${plural(count, "stored message")} examined: ${plural(links, "link")} would change.`,
      (count, links) => `已检查 ${figure(count)} 份报文：${links} 条线路会有变化。`,
    ),
    reloaded: phrase(
      (rules: number, links: number) => `Reloaded: ${plural(rules, "rule")}, ${plural(links, "link")} changed.`,
      (rules, links) => `已重新加载：${figure(rules)} 条规则，${links} 条线路有变化。`,
    ),
  },
  audit: {
    about: both("Every action, with who and when.", "每一项操作及其操作人和时间。"),
    address: both("Address", "地址"),
    outcome: both("Outcome", "结果"),
    none: both("Nobody has done anything yet.", "尚无操作记录。"),
  },
  users: {
    about: both("A viewer can look. A supervisor can also act.", "只读用户只能查看，值班主管还可以操作。"),
    role: both("Role", "角色"),
    token: both("Token", "令牌"),
    newPassword: both("New password, if it is to change", "新密码（不修改则留空）"),
    add: both("Add user", "添加用户"),
    change: both("Change", "修改"),
    save: both("Save", "保存"),
    remove: both("Remove", "删除"),
    taken: both("There is already a user of that name.", "已有同名用户。"),
    none: both("No users yet. Add one, to sign in with a password.", "还没有用户。添加用户后即可用密码登录。"),
    removeWhat: phrase(
      (name: string) => `${name} will no longer be able to sign in.`,
      (name) => `${name} 将无法再登录。`,
    ),
  },
};
