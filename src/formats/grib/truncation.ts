// Which pairs of wave numbers (m, n) a bi-Fourier spectrum has, and which of them are left unpacked.

export interface Truncation {
  /** Code tables 3.25 and 5.25. */
  readonly type: number;
  readonly m: number;
  readonly n: number;
}

/** The pairs of one m: n runs from 0, and the first `unpacked` of them are IEEE numbers. */
export interface SpectralRow {
  readonly pairs: number;
  readonly unpacked: number;
}

/** The greatest n for an m from 1 to M. */
type LastN = (m: number, maxM: number, maxN: number) => number;
type Shapes = Readonly<Record<number, LastN>>;

/** How an encoder draws the truncation and the sub-truncation. */
export interface Drawing {
  readonly whole: Shapes;
  readonly subset: Shapes;
}

/** Points on the boundary count, so the tests are exact. */
const SHAPES: Shapes = {
  77: (_m, _maxM, maxN) => maxN,
  88: lastInEllipse,
  99: (m, maxM, maxN) => Math.floor((maxN * (maxM - m)) / maxM),
};

export const AS_DEFINED: Drawing = { whole: SHAPES, subset: SHAPES };

const roundedUpInN: LastN = (m, maxM, maxN) => Math.ceil((maxN * (maxM - m)) / maxM);
const roundedUpInM: LastN = (m, maxM, maxN) => Math.ceil((maxN * (maxM - m + 1)) / maxM) - 1;

/** ecCodes rounds a diamond's edge outwards, which takes in more pairs unless M and N are equal. */
export const AS_ECCODES: Drawing = {
  whole: { ...SHAPES, 99: roundedUpInN },
  subset: { ...SHAPES, 99: (...at) => Math.min(roundedUpInN(...at), roundedUpInM(...at)) },
};

function lastInEllipse(m: number, maxM: number, maxN: number): number {
  const nearest = Math.round((maxN * Math.sqrt(maxM * maxM - m * m)) / maxM);
  const isInside = BigInt(m * maxN) ** 2n + BigInt(nearest * maxM) ** 2n <= BigInt(maxM * maxN) ** 2n;
  return isInside ? nearest : nearest - 1;
}

export const isTruncationType = (type: number): boolean => type in SHAPES;

function pairsAt(m: number, { type, m: maxM, n: maxN }: Truncation, shapes: Shapes): number {
  if (m > maxM) return 0;
  return 1 + (m === 0 ? maxN : (shapes[type]?.(m, maxM, maxN) ?? 0));
}

export function rowsOf(
  whole: Truncation,
  subset: Truncation,
  areAxesUnpacked: boolean,
  drawing = AS_DEFINED,
): SpectralRow[] {
  return Array.from({ length: whole.m + 1 }, (_, m) => {
    const pairs = pairsAt(m, whole, drawing.whole);
    const onAxes = m === 0 ? pairs : 1;
    return {
      pairs,
      unpacked: Math.min(pairs, Math.max(pairsAt(m, subset, drawing.subset), areAxesUnpacked ? onAxes : 0)),
    };
  });
}
