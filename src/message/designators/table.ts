// The shape that every designator table shares: a code, and its meaning in English and Chinese.

export type Language = "en" | "zh";

/** `forms` names the code forms that such a bulletin holds; it reads the same in both languages. */
export type Label = readonly [en: string, zh: string, forms?: string];

export type DesignatorTable = ReadonlyMap<string, Label>;

export function table(rows: Readonly<Record<string, Label>>): DesignatorTable {
  return new Map(Object.entries(rows));
}

export function inWords([en, zh, forms]: Label, language: Language): string {
  if (language === "zh") return forms === undefined ? zh : `${zh}（${forms}）`;
  return forms === undefined ? en : `${en} (${forms})`;
}
