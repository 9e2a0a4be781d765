// The values that the fields of a file name may take, keyed in upper case, with their meanings.

export type Vocabulary = ReadonlyMap<string, string>;

const vocabulary = (rows: Readonly<Record<string, string>>): Vocabulary => new Map(Object.entries(rows));

/** QX/T 129 table 1 and WMO-No. 386, Attachment II-15. WMO adds an M to each for the product's metadata. */
export const PFLAGS = vocabulary({
  T: "the product is a data designator, TTAAii",
  A: "the product is a whole abbreviated heading",
  W: "the product is a WMO product identifier",
  Z: "the product is named by its originator",
});

/** QX/T 129 table 2: the products of pflag Z. */
export const CATEGORIES = vocabulary({
  SURF: "surface data",
  UPAR: "upper-air data",
  OCEN: "marine data",
  RADI: "radiation data",
  AGME: "agricultural meteorology",
  NAFP: "numerical analyses and forecasts",
  CAWN: "atmospheric composition",
  DISA: "weather disasters",
  RADA: "weather radar",
  SATE: "weather satellites",
  SCEX: "scientific experiments",
  SEVP: "services and forecasts",
  WLRD: "video of the weather",
  WLPD: "pictures of the weather",
  NOTES: "notices and logs of the exchange system",
  OTHE: "other data",
});

/** QX/T 129 table 3. WMO has only C. */
export const OFLAGS = vocabulary({ C: "the originator is a centre", I: "the originator is a station" });

/** QX/T 129 table 4. */
export const FTYPES = vocabulary({
  B: "operational notice",
  O: "observations",
  P: "processed product or forecast",
  C: "station information",
  R: "statistics, reports or logs",
  W: "warning",
});

const COMMON_TYPES = {
  BIN: "WMO binary code, such as BUFR or GRIB",
  DOC: "Word document",
  GIF: "GIF image",
  HDF: "HDF data",
  HTM: "HTML page",
  JPG: "JPEG image",
  MET: "metadata for the file of the same name",
  PDF: "PDF document",
  PS: "PostScript document",
  TIF: "TIFF image",
  TXT: "text",
  XML: "XML document",
};

/** QX/T 129 table 5. */
export const QXT_TYPES = vocabulary({
  ...COMMON_TYPES,
  AVI: "AVI video",
  AWX: "AWX satellite data",
  BMP: "BMP image",
  MIC: "MICAPS data",
  PPT: "PowerPoint presentation",
  RNX: "RINEX satellite-navigation observations",
  WMF: "WMF video",
  XLS: "Excel workbook",
});

export const WMO_TYPES = vocabulary({
  ...COMMON_TYPES,
  MPG: "MPEG video",
  NC: "netCDF data",
  PNG: "PNG image",
  WPD: "WordPerfect document",
});

/** The ext of CCCCNNNNNNNN.ext. */
export const LEGACY_TYPES = vocabulary({
  UA: "urgent text bulletins",
  UB: "urgent binary bulletins",
  A: "text bulletins",
  B: "binary or mixed bulletins",
  F: "facsimile charts",
});

const COMMON_COMPRESSIONS = { Z: "Unix compress", ZIP: "zip", GZ: "gzip", BZ2: "bzip2" };

/** QX/T 129 table 6. */
export const QXT_COMPRESSIONS = vocabulary({ ...COMMON_COMPRESSIONS, RAR: "RAR", T4: "T.4 facsimile coding" });
export const WMO_COMPRESSIONS = vocabulary({ ...COMMON_COMPRESSIONS, XZ: "xz" });
export const COMPRESSIONS: Vocabulary = new Map([...QXT_COMPRESSIONS, ...WMO_COMPRESSIONS]);

/** The extensions of archives and compressions that we do not unpack, whether or not a standard lists them. */
export const UNOPENED_ARCHIVES: ReadonlySet<string> = new Set(
  "RAR T4 XZ 7Z ZST ZSTD LZ LZ4 LZMA LZO LZH LHA BR SZ ARJ CAB ZIPX CPIO TAR TGZ TAZ TBZ TBZ2 TXZ TZST".split(" "),
);

/** QX/T 129, 3.3.7. */
export const MAX_QXT_FREEFORMAT_LENGTH = 128;
/** What common file systems allow in one name. */
export const MAX_NAME_BYTES = 255;
