// Public observations name their observer. That is told from the bytes themselves, as findings may be late or absent.

import type { ExamineParts } from "../content/examine.js";
import { startOf } from "../content/examine.js";
import { mayBePersonal } from "../formats/china/public/personal.js";
import type { Item } from "../store/item.js";

export type PrivacyParts = ExamineParts;

export async function isPersonal(parts: PrivacyParts, item: Item): Promise<boolean> {
  const { name, bytes } = await startOf(parts, item);
  return mayBePersonal(name, bytes);
}
