// A1 of BUFR and CREX bulletins, by T1T2: QX/T 129 tables A.9 and A.10, with the rows that WMO has added since.
// The two codes share their rows, except that only BUFR has pictures, text and satellite instruments.

import { type DesignatorTable, table } from "./table.js";

const OCEAN = table({
  I: ["sea ice", "海冰"],
  S: ["sea surface and soundings below it", "海面及水下探测"],
  T: ["sea surface temperature", "海面温度"],
  W: ["waves", "海浪"],
  X: ["other marine data", "其他海洋资料"],
  Z: ["mixed", "混合"],
});

/** WMO's additions. */
const OCEAN_OBSERVATIONS = new Map([
  ...OCEAN,
  ...table({
    B: ["buoys", "浮标", "BUOY"],
    P: ["profiling floats", "剖面浮标", "TESAC"],
    R: ["along a ship's track", "航迹观测", "TRACKOB"],
    Z: ["deep-ocean tsunameters, or mixed", "深海海啸计或混合"],
  }),
]);

const PICTURES = table({
  I: ["satellite images", "卫星图像"],
  R: ["radar images", "雷达图像"],
  X: ["other", "其他"],
  Z: ["mixed", "混合"],
  // WMO only.
  C: ["radar composites", "雷达拼图"],
});

const SURFACE_OBSERVATIONS = table({
  A: ["hourly and automatic land reports", "陆地逐时与自动站报告"],
  C: ["climate reports", "气候报告", "CLIMAT"],
  I: ["intermediate synoptic hour land reports", "陆地中间时次天气报告", "SYNOP"],
  M: ["main synoptic hour land reports", "陆地主要时次天气报告", "SYNOP"],
  N: ["non-standard hour land reports", "陆地非标准时次天气报告", "SYNOP"],
  R: ["hydrological reports", "水文报告"],
  S: ["ships and other marine stations", "船舶及其他海洋站", "SHIP"],
  X: ["other", "其他"],
  // QX/T only.
  P: ["special hourly land reports", "陆地逐时特殊报告"],
  Z: ["mixed", "混合"],
  // WMO only.
  B: ["radar reports", "雷达报告", "RADOB"],
  D: ["radiological reports", "放射性报告", "RADREP"],
  E: ["surface ozone", "地面臭氧"],
  F: ["lightning", "天电"],
  T: ["tide gauges", "验潮站"],
  V: ["special aviation reports", "航空特殊报告", "SPECI"],
  W: ["routine aviation reports", "航空例行报告", "METAR"],
});

const TEXT = table({
  A: ["administrative message", "行政公电"],
  B: ["service message", "业务公电"],
  R: ["request for data", "资料请求"],
  X: ["other", "其他"],
  Z: ["mixed", "混合"],
});

const UPPER_AIR_OBSERVATIONS = table({
  A: ["single-level aircraft reports", "单层飞机报告", "AMDAR, AIREP"],
  B: ["single-level balloon reports", "单层气球报告"],
  C: ["single-level satellite reports", "单层卫星反演"],
  D: ["dropsondes", "下投式探空", "TEMP DROP"],
  L: ["ozone", "臭氧"],
  N: ["rocketsondes", "火箭探空"],
  P: ["wind profilers", "风廓线"],
  R: ["radiances", "辐射"],
  S: ["whole radiosonde soundings", "全程探空", "TEMP"],
  T: ["satellite soundings", "卫星反演探空"],
  X: ["other", "其他"],
  Z: ["mixed", "混合"],
  // WMO only.
  E: ["ozone soundings", "臭氧探空"],
  I: ["dispersal and transport analyses", "扩散与输送分析"],
  J: ["whole upper-wind soundings", "全程高空风", "PILOT"],
  K: ["radiosonde soundings up to 100 hPa", "100 hPa以下探空", "TEMP"],
  M: ["model soundings", "模式探空"],
  O: ["aircraft profiles", "飞机升降廓线", "AMDAR"],
  Q: ["RASS temperature profiles", "RASS温度廓线"],
  U: ["monthly statistics", "月统计", "CLIMAT TEMP"],
  W: ["upper winds up to 100 hPa", "100 hPa以下高空风", "PILOT"],
});

const SURFACE_FORECASTS = table({
  A: ["area forecasts", "区域预报"],
  M: ["surface forecasts", "地面预报"],
  P: ["airway forecast amendments", "航线预报订正"],
  R: ["hydrological forecasts", "水文预报"],
  S: ["aerodrome forecast amendments", "机场预报订正", "TAF"],
  T: ["aerodrome forecasts", "机场预报", "TAF"],
  X: ["other", "其他"],
  Z: ["mixed", "混合"],
  // WMO only.
  D: ["radiological forecasts", "放射性预报", "RADOF"],
  O: ["maritime forecasts", "航海预报", "MAFOR"],
});

const WARNINGS = table({
  E: ["tsunami", "海啸"],
  H: ["tropical cyclone", "热带气旋"],
  S: ["severe weather", "灾害性天气", "SIGMET"],
  T: ["tornado", "龙卷风"],
  X: ["other warnings", "其他警报"],
  Z: ["mixed warnings", "混合警报"],
});

const UPPER_AIR_FORECASTS = table({
  A: ["single levels", "单层"],
  B: ["embedded cumulonimbus", "隐嵌积雨云", "SIGWX"],
  C: ["clear-air turbulence", "晴空湍流", "SIGWX"],
  F: ["fronts", "锋面", "SIGWX"],
  N: ["other significant weather", "其他重要天气", "SIGWX"],
  O: ["turbulence", "湍流", "SIGWX"],
  S: ["soundings", "预报探空"],
  T: ["icing and tropopause", "积冰与对流层顶", "SIGWX"],
  V: ["tropical storms, sandstorms and volcanoes", "热带风暴、沙暴与火山", "SIGWX"],
  W: ["high-level winds", "高层风", "SIGWX"],
  X: ["other", "其他"],
  Z: ["mixed", "混合"],
});

/** WMO only. */
const INSTRUMENTS = table({
  A: ["AMSU-A", "AMSU-A"],
  B: ["AMSU-B", "AMSU-B"],
  C: ["CrIS", "CrIS"],
  H: ["HIRS", "HIRS"],
  I: ["IRAS", "IRAS"],
  J: ["HIRAS", "HIRAS"],
  K: ["MWHS", "MWHS"],
  M: ["MHS", "MHS"],
  Q: ["IASI", "IASI"],
  S: ["ATMS", "ATMS"],
  T: ["MWTS", "MWTS"],
});

export const SUBTYPES: ReadonlyMap<string, DesignatorTable> = new Map(
  Object.entries({
    IN: INSTRUMENTS,
    IO: OCEAN_OBSERVATIONS,
    IP: PICTURES,
    IS: SURFACE_OBSERVATIONS,
    IT: TEXT,
    IU: UPPER_AIR_OBSERVATIONS,
    JO: OCEAN,
    JS: SURFACE_FORECASTS,
    JT: WARNINGS,
    JU: UPPER_AIR_FORECASTS,
    KF: SURFACE_FORECASTS,
    KO: OCEAN_OBSERVATIONS,
    KP: OCEAN,
    KS: SURFACE_OBSERVATIONS,
    KT: WARNINGS,
    KU: UPPER_AIR_OBSERVATIONS,
    KV: UPPER_AIR_FORECASTS,
  }),
);
