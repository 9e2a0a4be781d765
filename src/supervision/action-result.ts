const MAX_LISTED = 100;

/** What came of an action on many items. */
export class ActionResult {
  count = 0;
  skippedCount = 0;
  readonly skipped: { id: number; why: string }[] = [];

  skip(id: number, why: string): void {
    if (++this.skippedCount <= MAX_LISTED) this.skipped.push({ id, why });
  }
}
