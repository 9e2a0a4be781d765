// T1, and the tables that it selects for the rest of T1T2A1A2ii: QX/T 129 table A.1. M, R and Z are unassigned.

import { AREAS, SECTORS } from "./areas.js";
import { COUNTRIES } from "./countries.js";
import * as t2 from "./data-types.js";
import { LONG_RANGE_TIMES, SHORT_RANGE_TIMES } from "./forecast-times.js";
import { LEVELS, OCEAN_DEPTHS } from "./numbers.js";
import type { DesignatorTable, Label } from "./table.js";

/** A1 and A2 are read together or apart. With `a2` and no `a1`, T1T2 selects the table of A1 from subtypes.ts. */
interface Scheme {
  readonly label: Label;
  readonly t2?: DesignatorTable;
  readonly a1a2?: DesignatorTable;
  readonly a1?: DesignatorTable;
  readonly a2?: DesignatorTable;
  readonly ii?: DesignatorTable;
}

const PLACES: DesignatorTable = new Map([...AREAS, ...COUNTRIES]);
const LONG_RANGE = { a1: SECTORS, a2: LONG_RANGE_TIMES, ii: LEVELS };
const SHORT_RANGE = { a1: SECTORS, a2: SHORT_RANGE_TIMES, ii: LEVELS };

export const SCHEMES: ReadonlyMap<string, Scheme> = new Map(
  Object.entries<Scheme>({
    A: { label: ["Analyses", "分析"], t2: t2.ANALYSES, a1a2: PLACES },
    B: { label: ["Addressed message", "有地址报"], t2: t2.ADDRESSED_FORMS, a1a2: t2.ADDRESSED_TYPES },
    C: { label: ["Climate data", "气候资料"], t2: t2.CLIMATE, a1a2: PLACES },
    // Table A.1 points D to A.8, but A.7's own title and WMO agree on A.7.
    D: { label: ["Grid-point data", "格点资料", "GRID"], t2: t2.GRIDS, ...LONG_RANGE },
    E: { label: ["Satellite imagery", "卫星图像"], t2: t2.IMAGERY, a1a2: PLACES },
    F: { label: ["Forecasts", "预报"], t2: t2.FORECASTS, a1a2: PLACES },
    G: { label: ["Grid-point data", "格点资料", "GRID"], t2: t2.GRIDS, ...LONG_RANGE },
    H: { label: ["Grid-point data", "格点资料", "GRIB"], t2: t2.GRIDS, ...LONG_RANGE },
    I: { label: ["Observations", "观测资料", "BUFR"], t2: t2.BUFR, a2: SECTORS },
    J: { label: ["Forecasts", "预报", "BUFR"], t2: t2.BUFR, a2: LONG_RANGE_TIMES, ii: LEVELS },
    K: { label: ["Table-driven text", "表格驱动字符资料", "CREX"], t2: t2.CREX, a2: SECTORS },
    // WMO only.
    L: { label: ["Aviation information", "航空气象资料", "XML"], t2: t2.AVIATION_XML, a1a2: PLACES },
    N: { label: ["Notices", "通知"], t2: t2.NOTICES, a1a2: PLACES },
    O: { label: ["Ocean data", "海洋资料", "GRIB"], t2: t2.OCEAN_GRIDS, ...LONG_RANGE, ii: OCEAN_DEPTHS },
    P: { label: ["Pictures", "图像"], t2: t2.PICTURES, ...LONG_RANGE },
    Q: { label: ["Regional pictures", "区域图像"], t2: t2.PICTURES, ...SHORT_RANGE },
    S: { label: ["Surface data", "地面资料"], t2: t2.SURFACE, a1a2: PLACES },
    T: { label: ["Satellite data", "卫星资料"], t2: t2.SATELLITE, a1: SECTORS, a2: LONG_RANGE_TIMES },
    U: { label: ["Upper-air data", "高空资料"], t2: t2.UPPER_AIR, a1a2: PLACES },
    // Each country assigns the rest as it likes.
    V: { label: ["National data", "国内使用资料"] },
    W: { label: ["Warnings", "警报"], t2: t2.WARNINGS, a1a2: PLACES },
    // As in WMO today: QX/T still has regional GRID.
    X: { label: ["Alerts", "预警信息", "CAP"] },
    Y: { label: ["Regional grid-point data", "区域格点资料", "GRIB"], t2: t2.GRIDS, ...SHORT_RANGE },
  }),
);
