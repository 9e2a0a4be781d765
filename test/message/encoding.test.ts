import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../src/message/plain-text.js";

// Node has no GBK encoder, so its decoder's table is turned round.
const GBK = new Map();
const decoder = new TextDecoder("gb18030");
for (let lead = 0x81; lead <= 0xfe; lead++)
  for (let trail = 0x40; trail <= 0xfe; trail++) GBK.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
const gbk = (text) => Buffer.from([...text].flatMap((one) => (one < "\x80" ? one.charCodeAt(0) : GBK.get(one))));

const WESTERN = [
  ..."Peña Alta|PEÑA|A Coruña|Logroño|Ñuñoa|Añíbarro|¿Él?|¡Atención!|São Paulo|CONCEIÇÃO|estações|Iguaçú|Orléans|créée".split(
    "|",
  ),
  ..."ÉVREUX|Besançon|Größe|GRÖßE|München|MÜNCHEN|Gießen|Äänekoski|JYVÄSKYLÄ|Ålesund|Tromsø|VÆRØY|Bjørnøya|Höfn|Þórshöfn".split(
    "|",
  ),
  ..."25°C|12°N 45°W|45°30'N|12°3°4|3ºC|5 µg/m³|±2°C|«Été»".split("|"),
];
const CHINESE = [
  ..."北京|漠河|漯河|亳州|儋州|鄞州|泰山|平潭|台山|石台|茅台|晴|雾|轻|阴|A区|CO浓度|PM2.5浓度|25℃|臺北|颱風警報|東沙島".split(
    "|",
  ),
  "台风“海燕”，中心气压９４５百帕。",
];
const inPlaces = (text) => [text, `STN,901,${text},X\n`, `54511 ${text} 3948N`];

test.each(WESTERN)("%s is read in ISO 8859-1 and in UTF-8", (word) => {
  for (const text of inPlaces(word))
    for (const encoding of ["latin1", "utf8"]) expect(decodeText(Buffer.from(text, encoding))).toBe(text);
});

test.each(CHINESE)("%s is read in GBK and in UTF-8", (word) => {
  for (const text of inPlaces(word))
    expect([decodeText(gbk(text)), decodeText(Buffer.from(text))]).toEqual([text, text]);
});

test("the signs that Windows adds are read", () => {
  expect(decodeText(Buffer.from("l\x92\xe9t\xe9 \x96 \x93c\x9cur\x94 5 \x80", "latin1"))).toBe("l’été – “cœur” 5 €");
});

test.each(["Уфа", "УХТА", "Σάμος", "Hawaiʻi", "Sơn La", "°", "½°"])("%s stays UTF-8", (text) => {
  expect(decodeText(Buffer.from(text))).toBe(text);
});

test("any mix of names in one encoding is read, and any bytes give text", () => {
  const texts = (words) => fc.array(fc.constantFrom(...words), { minLength: 1 }).map((chosen) => chosen.join(" "));
  fc.assert(
    fc.property(texts(WESTERN), texts(CHINESE), fc.uint8Array(), (western, chinese, bytes) => {
      expect(decodeText(Buffer.from(western, "latin1"))).toBe(western);
      expect(decodeText(gbk(chinese))).toBe(chinese);
      expect(decodeText(Buffer.from(bytes)).length).toBeLessThanOrEqual(bytes.length);
    }),
    { seed: 1 },
  );
});
