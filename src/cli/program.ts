// The commands and their options. Each command's module is loaded only when it is called, so that the quick ones start quickly.

import { Argument, Command } from "commander";
import { VERSION } from "../support/version.js";

export const program = new Command("gts-switch")
  .description("A message switch for the WMO Global Telecommunication System")
  .version(VERSION)
  .option("-c, --config <file>", "the configuration", process.env.GTS_SWITCH_CONFIG ?? "switch.yaml")
  .option("--json", "print JSON")
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('(see "gts-switch --help")')
  .exitOverride();

/** A module's `main` takes the options, then the arguments, and resolves to false for a negative answer. */
type CommandModule = { main(options: object, ...values: unknown[]): Promise<boolean> };

function command(usage: string, description: string, module = usage.split(" ")[0]): Command {
  return program
    .command(usage)
    .description(description)
    .action(async function (this: Command) {
      const { main }: CommandModule = await import(`./commands/${module}.js`);
      process.exitCode = (await main({ ...this.optsWithGlobals(), command: this.name() }, ...this.processedArgs))
        ? 0
        : 1;
    });
}

const action = (description: string, ...choices: string[]): Argument =>
  new Argument("[action]", description).choices(["list", ...choices]).default("list");

function matching(base: Command): Command {
  return base
    .option("--since <time>", "only what was received since then, such as 2h, 00Z or 2026-12-21T12:00 in UTC")
    .option("--until <time>", "only what was received until then")
    .option("--station <id>", "only what holds a report from this station, ship or aircraft")
    .option("--format <format>", "only content in this format, such as temp")
    .option("--invalid", "only content in which errors were found");
}

function selecting(base: Command): Command {
  return matching(base)
    .option("--priority <1-4>", "only this priority")
    .option("--older-than <time>", "only what has waited this long, such as 2h")
    .option("--set-aside", "what has been set aside, in place of what is queued");
}

function filtering(base: Command): Command {
  return base
    .option("--link <link>", "only what came from or goes to this link")
    .option("--fate <fate>", "such as delivered, queued, duplicate, unrouted or quarantined");
}

function searching(base: Command): Command {
  return matching(filtering(base))
    .option("--number <number>", "the number that it came or left under")
    .option("--received", "only what came in; --link and --number then mean its arrival")
    .option("--sent", "only what was delivered; --link and --number then mean that delivery");
}

program.commandsGroup("Running:");
command("init", "write a starter configuration")
  .option("--centre <CCCC>", "your centre's location indicator", "BABJ")
  .option("--keep", "succeed, changing nothing, if there is one already");
command("run", "run the switch");
command("demo", "run three centres with made-up traffic").option(
  "--port <port>",
  "the first of three console ports",
  "8391",
);
command("check", "check the configuration and routing tables").option(
  "--impact",
  "list what a reload would change for the stored traffic",
);
command("reload", "apply changed configuration and tables");
command("backup <folder>", "copy the store, running or not, into a new folder");
command("migrate", 'move a stopped switch from SQLite into the PostgreSQL database that "store" names');
command("user", "manage the console's users")
  .addArgument(
    action("token is for programs; link signs one browser in", "add", "password", "role", "remove", "token", "link"),
  )
  .argument("[name]")
  .option("--role <role>", "viewer (the default for a new user) or supervisor");

program.commandsGroup("Watching:");
command("status", "show the running switch at a glance");
command("cluster", "list the nodes of the cluster, and what each runs").option(
  "--forget <name>",
  "drop a lost or stopped node from the list",
);
command("alarms", "list the alarms")
  .option("--ack <id...>", 'acknowledge these, or "all"')
  .option("--history", "list what was raised and cleared");
command("expect", "show the expected traffic, hour by hour").option(
  "--learn",
  "propose expected traffic from what is stored",
);
filtering(command("tail [pattern...]", "follow the traffic as it comes"));
searching(command("find [pattern...]", 'search by heading, such as "SMCI01 12Z", or by part of a name'))
  .option("--limit <count>", "how many to list", "50")
  .option("--csv", "print CSV");
command("show <item>", "show an item and its content")
  .option("--decoded", "print the decoded data in place of the text")
  .option("--raw", "write its bytes");
command("trace <item-or-pattern...>", "show an item's journey");
command("audit", "list who did what").option("--limit <count>", "how many to list");

program.commandsGroup("Queues:");
selecting(command("queue [link] [pattern...]", "list the queues, or what waits on one link")).option(
  "--limit <count>",
  "how many to list",
);
command("hold <link>", "stop sending on a link", "link-control");
command("release <link>", "let a held link send again", "link-control");
command("retry <link>", "try a failing link again now", "link-control");
command("fallback <link> [to]", "send a link's traffic by another link too, from now on")
  .option("--until <time>", "when it ends by itself, such as 6h, 06Z or 2026-12-21T12:00 in UTC")
  .option("--end", "end the link's fallback");
selecting(
  command("divert <link> <to> [item-or-pattern...]", "move what waits on a link, by default all of it, to another"),
)
  .option("--again", "also what the other link has had, or has in its queue")
  .option("--yes", "do not ask");
selecting(command("purge <link> [item-or-pattern...]", "give up what waits on a link"))
  .option("--all", "the whole queue")
  .option("--yes", "do not ask");
command("requeue <link> [item...]", "put what was set aside back in the queue");
searching(command("resend [item-or-pattern...]", "send items again, or all that a search finds"))
  .option("--yes", "do not ask")
  .option("--to <links>", "links, with commas; by default those that each went to");
for (const list of ["quarantine", "unrouted"]) {
  command(list, `list what is ${list === "unrouted" ? list : "in quarantine"}, or act on it`, "quarantine")
    .addArgument(
      action(
        "text prints a bulletin to edit; correct reads it back from standard input",
        "text",
        "correct",
        "reroute",
        "discard",
      ),
    )
    .argument("[item...]")
    .option("--limit <count>", "how many to list");
}
command("send <file...>", "hand files to the running switch").option(
  "--from <link>",
  "route them as if they came from this link",
);

program.commandsGroup("Other centres:");
command("request <centre> [heading...]", "ask a centre for bulletins, and show its answer")
  .option("--numbers <list>", "repeat nnn, nnn-nnn or nnn/nnn/nnn; where a centre has several links, name the link")
  .option("--query <text>", 'a query, such as "LIST SM//// RJTD"')
  .option("--wait <time>", "how long to wait for the answer", "30s");
command("message <centre> [text...]", "write to a centre's supervisor; without text, reads standard input").option(
  "--type <type>",
  "AA for administrative, BB for a service message, which is urgent",
  "AA",
);
command("inbox [item]", "list the messages for our supervisor, or read one");

program.commandsGroup("Instruments:");
command("instrument [link] [command...]", "send a GB/T 33695 command, and explain the reply; alone, list the commands");

program.commandsGroup("Files and tables:");
command("route <heading-or-name...>", "explain where a bulletin or file would go")
  .option("--from <link>", "the link that it comes from")
  .option("--kind <kind>", "text, bufr, grib or binary; by default, what the heading suggests")
  .option("--format <format>", "the format of its content, such as temp")
  .option("--station <ids>", "the stations in it, with commas between");
command("inspect <file>", "unpack a file, and check and decode what it holds")
  .option("--csv", "print the decoded data as CSV")
  .option("--all", "print every table in full, and JSON of any size")
  .option("--sheet <text>", "only the tables whose title has this text")
  .option("--tables <folder>", "your own BUFR tables");
command("convert <file...>", "turn AMDAR downlinks into BUFR bulletins")
  .option("--output <path>", "a folder, or one new file for them all; by default the current folder")
  .option("--centre <CCCC>", "for the headings; by default that of the configuration")
  .option("--received <time>", "when old downlinks came, such as 2026-11-30, which gives them their month");
command("name [name...]", "explain file names field by field, or build one from options")
  .option("--convention <convention>", "qxt129 or wmo; by default qxt129 if there is an ftype")
  .option("--pflag <pflag>", "T, A, W or Z", "Z")
  .option("--product <product>", "such as SURF")
  .option("--originator <originator>", "a CCCC or a station number")
  .option("--time <yyyyMMddhhmmss>", "by default, now")
  .option("--ftype <ftype>", "B, O, P, C, R or W")
  .option("--freeformat <text>", "the free field")
  .option("--destination <destination>", "a CCCC or a station number")
  .option("--type <type>", "such as TXT")
  .option("--compression <compression>", "such as gz");
command("catalogue", "write the WMO routing catalogue from the tables and the traffic seen").option(
  "--output <path>",
  "a file, or a folder for CCCCROCA.TXT; by default standard output",
);
command("import <file>", "turn a routing catalogue or a Sundew pxRouting.conf into a table")
  .option("--format <format>", "catalogue or sundew; by default, what the content shows")
  .option("--output <file>", "a new file; by default standard output");
