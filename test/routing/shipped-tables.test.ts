import fs from "node:fs";
import { expect, test } from "vitest";
import { bulletin, file, link, tableOf } from "./tables.js";

function shipped(name, links) {
  const text = fs.readFileSync(new URL(`../../routing-tables/${name}.routes`, import.meta.url), "utf8");
  expect([...text.matchAll(/^# {3}(\w+)/gm)].map(([, listed]) => listed)).toEqual(links.map((one) => one.name));
  const table = tableOf(text, links);
  return (subject) => {
    const { links, priority, life } = table.route(subject);
    const limited = (link) => (life?.spansMs.has(link) ? `${link}:${life.spansMs.get(link) / 3_600_000}h` : link);
    return `${links.map(limited).join(" ")} at ${priority}`;
  };
}

test("the national centre's table", () => {
  const route = shipped("national-centre", [
    link("hub", "socket", "RJTD"),
    link("stations", null),
    link("forecasters", "files", null, false),
    link("aviation", "socket", null, false),
    link("archive", "files", null, false),
  ]);
  expect(route(bulletin("SMCI01 BABJ", "stations"))).toBe("hub forecasters archive at 2");
  expect(route(bulletin("SMCI41 BABJ", "stations"))).toBe("forecasters archive at 2");
  expect(route(bulletin("SMCI01 BABJ ZZZ", "stations"))).toBe("archive at 2");
  expect(route(bulletin("WTPQ20 RJTD", "hub"))).toBe("forecasters aviation archive at 1");
  expect(route(bulletin("SACI31 BABJ", "stations"))).toBe("hub:2h forecasters aviation:2h archive at 2");
  expect(route(bulletin("FTCI31 BABJ", "stations"))).toBe("hub:30h forecasters aviation:30h archive at 3");
  for (const start of ["JTEX01 BABJ", "KTEX01 BABJ"])
    expect(route(bulletin(start, "stations"))).toBe("hub forecasters archive at 1");
  expect(route(bulletin("BMRR01 EGRR"))).toBe("hub at 2");
  expect(route(file("Z_RADA_I_Z9010_20260101000000_O_DOR.bin"))).toBe("forecasters archive at 4");
});

test("the regional hub's table", () => {
  const route = shipped("regional-hub", [
    link("tokyo", "socket", "RJTD"),
    link("offenbach", "files", "EDZW"),
    link("hanoi", "socket", "VNNN"),
    link("ulaanbaatar", "socket", "MNUB"),
    link("pyongyang", "socket", "DKPY"),
    link("national"),
    link("archive", "files", null, false),
  ]);
  expect(route(bulletin("SMVS01 VNNN", "hanoi"))).toBe("tokyo offenbach ulaanbaatar pyongyang national archive at 2");
  expect(route(bulletin("WTPQ20 RJTD", "tokyo"))).toBe("hanoi ulaanbaatar pyongyang national archive at 1");
  expect(route(bulletin("SAVS31 VNNN", "hanoi"))).toBe(
    "tokyo:2h offenbach:2h ulaanbaatar:2h pyongyang:2h national:2h archive at 2",
  );
  expect(route(bulletin("JTEX01 RJTD", "tokyo"))).toBe("hanoi ulaanbaatar pyongyang national archive at 1");
  expect(route(bulletin("HTXA85 EDZW", "offenbach"))).toBe("national archive at 3");
  expect(route(bulletin("SMCI41 BABJ", "national"))).toBe("archive at 2");
  expect(route(bulletin("BMBB01 LFPW", "hanoi"))).toBe("offenbach at 1");
  expect(route(file("a.txt", { destination: "54511" }, "offenbach"))).toBe("national at 3");
});

test("the provincial centre's table", () => {
  const route = shipped("provincial-centre", [
    link("beijing", "files", "BABJ"),
    ...["stations", "instruments", "public"].map((name) => link(name, null)),
    ...["forecasters", "climate", "farming", "archive"].map((name) => link(name, "files", null, false)),
  ]);
  const of = (format, from = "stations") => route({ ...file("any", {}, from), formats: [format] });
  expect(of("qxt119")).toBe("beijing climate archive at 4");
  expect(of("db41t1502")).toBe("climate farming archive at 3");
  expect(of("gbt33695", "instruments")).toBe("beijing forecasters archive at 2");
  expect(route(bulletin("SACI31 BABJ", "stations"))).toBe("beijing:2h forecasters:2h archive at 2");
  expect(route(bulletin("KTEX01 BABJ", "stations"))).toBe("beijing forecasters archive at 1");
  expect(of("qxt800")).toBe("forecasters at 3");
  expect(of("other", "public")).toBe(" at 3");
});
