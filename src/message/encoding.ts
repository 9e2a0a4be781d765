// Guesses the encoding of text that does not state one: UTF-8, GB18030 (which includes GBK and GB2312), or Windows-1252
// (which includes ISO 8859-1).
//
// Validity alone cannot tell. An accented letter and the letter after it are a valid GBK character, and some short Chinese
// names are valid UTF-8. So each reading is given a cost for how unusual its characters are where they stand, and the cheaper
// one wins. A cost is roughly the negative logarithm of a frequency; only the differences matter.

import { isAscii, isUtf8 } from "node:buffer";

export type Encoding = "utf-8" | "gb18030" | "windows-1252";

/** Only this much is weighed, from the first octet beyond ASCII. */
const SAMPLE_OCTETS = 64 * 1024;
/** Text is still UTF-8 if it has this many sound characters beyond ASCII for each stray octet. */
const SOUND_FOR_EACH_STRAY = 3;
const GB18030 = new TextDecoder("gb18030");
/** Octets 0x80 to 0x9F. Some releases of Node decode this encoding as ISO 8859-1, so TextDecoder cannot be trusted with it. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decodeGuessing(data: Buffer): string {
  const encoding = guessEncoding(data);
  if (encoding === "utf-8") return data.toString();
  return encoding === "gb18030" ? GB18030.decode(data) : fromWindows1252(data);
}

export function guessEncoding(data: Buffer): Encoding {
  if (isAscii(data)) return "utf-8";
  const start = Math.max(0, data.findIndex((octet) => octet > 0x7f) - 2);
  const sample = data.subarray(start, start + SAMPLE_OCTETS);
  const asUtf8 = sample.toString();
  if (isUtf8(data)) return isChineseByChance(asUtf8) ? "gb18030" : "utf-8";
  if (isMostlyUtf8(asUtf8) && !isChineseByChance(asUtf8.replaceAll("\ufffd", ""))) return "utf-8";
  return westernCost(fromWindows1252(sample)) < chineseCost(sample) ? "windows-1252" : "gb18030";
}

function fromWindows1252(data: Buffer): string {
  return data.toString("latin1").replace(/[\x80-\x9f]/g, (extra) => WINDOWS_EXTRAS.charAt(extra.charCodeAt(0) - 0x80));
}

function isMostlyUtf8(text: string): boolean {
  const foreign = text.replace(/[\0-\x7f]+/g, "");
  const sound = foreign.replaceAll("\ufffd", "").length;
  return sound >= SOUND_FOR_EACH_STRAY * (foreign.length - sound);
}

/** Those that UTF-8 writes in two octets: Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic. */
const ALPHABETS = ["\\xa0-\\xbf", "À-ž", "Ά-ώ", "Ѐ-ӹ", "Ա-և", "\\u05b0-\\u05f4", "،-ۿ"]
  .map((letters) => `[${letters}]+`)
  .join("|");
const REAL_WORD = new RegExp(`^(?:.|(?!.*\\p{Ll}\\p{Lu})[\\xa0«°]?(?:${ALPHABETS})[\\xa0»°²³]?)$`, "u");

/** 泰山 in GBK is also UTF-8, for a combining mark and a phonetic letter. No language has such words. */
function isChineseByChance(text: string): boolean {
  if (/[\u0800-\uffff]|[A-Za-z][^\0-\x7f]|[^\0-\x7f][A-Za-z]/.test(text)) return false;
  const words = text.match(/[^\0-\x7f]+/g) ?? [];
  // The second octet of a common Chinese character is 0xA1 or more.
  const couldBeChinese = (word: string): boolean => Buffer.from(word).every((octet) => octet >= 0xa1);
  return words.every(couldBeChinese) && words.filter((word) => !REAL_WORD.test(word)).length * 2 >= words.length;
}

const CHINESE_COST = {
  punctuation: 6,
  /** Level 1 of GB2312, which is nearly all running text. */
  common: 7,
  /** Level 2, which has many characters of place names. */
  lessCommon: 9,
  symbol: 10,
  /** What GBK adds, traditional forms among them. */
  rare: 11,
  /** For private use, or of four octets. */
  veryRare: 20,
  invalid: 22,
  /** Added for a character with no Chinese beside it. */
  alone: 3,
  /** Added for each Latin letter that touches it. */
  besideCapital: 2,
  besideSmallLetter: 4,
};

function chineseCost(data: Buffer): number {
  let cost = 0;
  let previousEnd = -1;
  for (let at = 0; at < data.length; at++) {
    const [lead, trail] = [data[at] as number, data[at + 1] ?? 0];
    if (lead < 0x80) continue;
    const follows = previousEnd === at;
    const length = chineseLength(data, at);
    if (length === 0) {
      // A line or a field of fixed width may be cut inside its last character.
      cost += follows && trail <= 0x20 ? CHINESE_COST.rare : CHINESE_COST.invalid;
      continue;
    }
    previousEnd = at + length;
    const next = data[previousEnd] ?? 0;
    cost += length === 4 ? CHINESE_COST.veryRare : pairCost(lead, trail);
    cost += (follows ? 0 : touchCost(data[at - 1] ?? 0)) + touchCost(next);
    if (!follows && next < 0x80) cost += CHINESE_COST.alone;
    at += length - 1;
  }
  return cost;
}

/** Of the GB18030 character that starts here; 0 if none does. */
function chineseLength(data: Buffer, at: number): number {
  const within = (ahead: number, low: number, high: number): boolean => {
    const octet = data[at + ahead] ?? 0;
    return octet >= low && octet <= high;
  };
  if (!within(0, 0x81, 0xfe)) return 0;
  if (within(1, 0x40, 0x7e) || within(1, 0x80, 0xfe)) return 2;
  return within(1, 0x30, 0x39) && within(2, 0x81, 0xfe) && within(3, 0x30, 0x39) ? 4 : 0;
}

function pairCost(lead: number, trail: number): number {
  if (lead < 0xa1) return CHINESE_COST.rare;
  if (trail < 0xa1) return lead < 0xa8 ? CHINESE_COST.veryRare : CHINESE_COST.rare;
  if (lead === 0xa1 || lead === 0xa3) return CHINESE_COST.punctuation;
  if (lead <= 0xa9) return CHINESE_COST.symbol;
  if (lead < 0xb0 || lead > 0xf7) return CHINESE_COST.veryRare;
  return lead <= 0xd7 ? CHINESE_COST.common : CHINESE_COST.lessCommon;
}

function touchCost(octet: number): number {
  if (octet >= 0x41 && octet <= 0x5a) return CHINESE_COST.besideCapital;
  return octet >= 0x61 && octet <= 0x7a ? CHINESE_COST.besideSmallLetter : 0;
}

const WESTERN_COST = {
  letter: 3,
  rareLetter: 5,
  foreignLetter: 8,
  /** A sign where it belongs, such as ° after a figure or ¿ before a word. */
  sign: 3,
  straySign: 9,
  /** Added for two accented letters together, unless a language has that pair. */
  oddPair: 4,
  /** Added for a capital after a small letter, or a small letter after two capitals. */
  oddCase: 6,
  /** Added for each letter of a word, longer than one, that has no plain letter. */
  noPlainLetter: 4,
};

const LETTER = /[A-Za-zÀ-ÖØ-öø-ÿŠŒŽšœžŸ]/;
const SMALL = /[a-zß-öø-ÿšœž]/;
/** Rare after a letter, but second octets in GBK. */
const ODD_AFTER_LETTER = /[@[\\^`{}~]/;
const RARE_LETTER = /[ëìîïðýþÿ]/i;
/** ISO 8859-1 lacks these, and their octets start many traditional Chinese characters. */
const FOREIGN_LETTER = /[šž]/i;
/** Those of Portuguese, Spanish, French, German, Finnish, the Scandinavian languages, Icelandic and Faroese. */
const USUAL_PAIR =
  /ç[ãõáâéêóôúàû]|ñ[áéíóú]|[áéíóú]ñ|ü[éí]|é[éèçâ]|[äöü]ß|ß[äöü]|ää|öö|[åø][åøæäö]|[áéíóúýæöø]ð|[ðþ][áéíóúýæöø]/i;
/** Each is tried at one sign, and looks at its neighbours. */
const SIGN_IN_PLACE = new RegExp(
  [
    /(?<![^\0-\x7f\xa0½])[°º](?![^\0-\x7f\xa0±´’”»–])/,
    /(?<=[\dA-Za-z])[ª²³¹¼½¾®™](?![A-Za-z]|[^\0-\x7f\xa0°»”])/,
    /(?<![^\0-/:-@\xa0«“])[¿¡«“„‘](?=[A-Za-zÁÉÍÓÚÀÄÖÜÅÆØÇáéíóúàäöüåæøç¿¡\d\s])/,
    /(?<=[\0-\x7f\xa0áéíóúàãåäöøßÁÉÍÓÚÀÃÅÄÖØ°…])[»”“…](?![^\0-@\xa0»”])/,
    /(?<=[\dA-Za-zé])[’´·](?![^\0-\x7féèêàâîôœÉÈÊÀÂÎÔŒ])/,
    /(?<![^\0-\x7f\xa0°])[±×§©£€‰•–—¼½¾](?![^\0-@\xa0°])/,
    /(?<![^\0-@\xa0])µ(?=[gmsSlW\s])|(?<=[\dA-Za-z])[–—](?=[A-Z][a-z])|(?<![^\0-@])[»”](?=[A-ZÄÖÜÅÆØa-z][a-z]{2})/,
    /\xa0/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "y",
);

function westernCost(text: string): number {
  let cost = 0;
  for (const { index: at, 0: character } of text.matchAll(/[^\0-\x7f]/g)) {
    if (LETTER.test(character)) cost += letterCost(text, at);
    else {
      SIGN_IN_PLACE.lastIndex = at;
      cost += SIGN_IN_PLACE.test(text) ? WESTERN_COST.sign : WESTERN_COST.straySign;
    }
  }
  for (const [word] of text.matchAll(/[A-Za-zÀ-ÖØ-öø-ÿŠŒŽšœžŸ]{2,}/g))
    if (!/[A-Za-z]/.test(word)) cost += word.length * WESTERN_COST.noPlainLetter;
  return cost;
}

function letterCost(text: string, at: number): number {
  const [letter, next] = [text.charAt(at), text.charAt(at + 1)];
  let cost = RARE_LETTER.test(letter) ? WESTERN_COST.rareLetter : WESTERN_COST.letter;
  if (FOREIGN_LETTER.test(letter)) cost = WESTERN_COST.foreignLetter;
  if (breaksCase(text, at)) cost += WESTERN_COST.oddCase;
  if (ODD_AFTER_LETTER.test(next)) cost += WESTERN_COST.oddPair;
  // An accented neighbour has its case judged in its own turn.
  if (next < "\x80") return breaksCase(text, at + 1) ? cost + WESTERN_COST.oddCase : cost;
  return LETTER.test(next) && !USUAL_PAIR.test(letter + next) ? cost + WESTERN_COST.oddPair : cost;
}

/** ß has no capital in these encodings, so it fits among capitals too. */
function breaksCase(text: string, at: number): boolean {
  const isSmall = (place: number): boolean => SMALL.test(text.charAt(place)) && text[place] !== "ß";
  const isCapital = (place: number): boolean => LETTER.test(text.charAt(place)) && !SMALL.test(text.charAt(place));
  return isCapital(at) ? isSmall(at - 1) : isSmall(at) && isCapital(at - 1) && isCapital(at - 2);
}
