// RECCO section two: the optional groups, each known by its first figure.

import type { Problems } from "../problems.js";
import { CodedGroup, isCoded, tenths, type ValueRange } from "../text/coded-group.js";
import type { Group } from "../text/groups.js";
import * as tables from "./recco-tables.js";

interface CloudLayer {
  readonly type: string | null;
  readonly amountOktas: number | null;
  readonly baseFt: number | null;
  readonly topFt: number | null;
}

interface WeatherNote {
  readonly change: string | null;
  readonly changeAt: string | null;
  readonly distantWeather: string | null;
  readonly distantWeatherBearing: string | null;
}

interface Icing {
  readonly rate: string | null;
  readonly type: string | null;
  readonly beginsAt: string | null;
  readonly endsAt: string | null;
  readonly baseFt: number | null;
  readonly topFt: number | null;
}

interface Echo {
  readonly bearingDeg: number | null;
  readonly distanceNm: ValueRange | null;
  readonly orientation: string | null;
  readonly widthNm: ValueRange | null;
  readonly lengthNm: ValueRange | null;
  readonly character: string | null;
  readonly intensity: string | null;
}

export interface ReccoAdditions {
  readonly clouds: CloudLayer[];
  surfaceWindDirectionDeg: number | null;
  surfaceWindSpeedKt: number | null;
  readonly weatherNotes: WeatherNote[];
  readonly icing: Icing[];
  readonly echoes: Echo[];
  visibilityNm: ValueRange | null;
  seaTemperatureC: number | null;
  readonly undecoded: string[];
}

/** Takes the next group, if it starts with `indicator`. Otherwise every field of what it gives is null. */
type Take = (indicator?: string) => CodedGroup;

const LAYERS_IN_A_GROUP = 3;

const READERS: Readonly<Record<string, (group: CodedGroup, into: ReccoAdditions, take: Take) => void>> = {
  // 1knNsNsNs, then ChshsHtHt for each layer, with no indicator (note 9).
  1(group, { clouds }, take) {
    const count = group.number(1, 2) ?? group.text.slice(2).replace(/[^1-8]/g, "").length;
    for (let index = 0; index < Math.min(count, LAYERS_IN_A_GROUP); index++) {
      const layer = take();
      if (layer.isAbsent) return void group.error("announces more cloud layers than follow");
      clouds.push({
        type: layer.lookUp(tables.CLOUD_TYPES, 0),
        amountOktas: group.lookUp(tables.CLOUD_OKTAS, 2 + index),
        ...altitudesOf(layer),
      });
    }
  },
  // 4ddff. From 100 kt, 50 is added to dd (note 10).
  4(group, into) {
    const [code, speed] = [group.number(1, 3), group.number(3, 5)];
    const isOver100 = code !== null && code >= 50 && code <= 86;
    into.surfaceWindDirectionDeg = isOver100 ? (code - 50) * 10 : group.directionDeg(1);
    into.surfaceWindSpeedKt = speed !== null && isOver100 ? speed + 100 : speed;
  },
  // 6WsSsWddw
  6(group, { weatherNotes }) {
    weatherNotes.push({
      change: group.lookUp(tables.WEATHER_CHANGES, 1),
      changeAt: group.lookUp(tables.DISTANCES, 2),
      distantWeather: group.lookUp(tables.DISTANT_WEATHER, 3),
      distantWeatherBearing: group.lookUp(tables.BEARINGS, 4),
    });
  },
  // 7IrItSbSe 7hihiHiHi
  7(group, { icing }, take) {
    icing.push({
      rate: group.lookUp(tables.ICING_RATES, 1),
      type: group.lookUp(tables.ICING_TYPES, 2),
      beginsAt: group.lookUp(tables.DISTANCES, 3),
      endsAt: group.lookUp(tables.DISTANCES, 4),
      ...altitudesOf(take("7")),
    });
  },
  // 8drdrSrOe 8EwElceie
  8(group, { echoes }, take) {
    const extent = take("8");
    echoes.push({
      bearingDeg: group.directionDeg(1),
      distanceNm: group.lookUp(tables.ECHO_LENGTHS_NM, 3),
      orientation: group.lookUp(tables.ECHO_ORIENTATIONS, 4),
      widthNm: extent.lookUp(tables.ECHO_LENGTHS_NM, 1),
      lengthNm: extent.lookUp(tables.ECHO_LENGTHS_NM, 2),
      character: extent.lookUp(tables.ECHO_CHARACTERS, 3),
      intensity: extent.lookUp(tables.ECHO_INTENSITIES, 4),
    });
  },
  // 9ViTwTwTw
  9(group, into) {
    into.visibilityNm = group.lookUp(tables.VISIBILITIES_NM, 1);
    into.seaTemperatureC = tenths(group.number(2, 5));
  },
};

function altitudesOf(group: CodedGroup): Pick<CloudLayer, "baseFt" | "topFt"> {
  return { baseFt: group.lookUp(tables.ALTITUDES_FT, 1, 3), topFt: group.lookUp(tables.ALTITUDES_FT, 3, 5) };
}

export function readAdditional(groups: readonly Group[], problems: Problems): ReccoAdditions {
  const additional: ReccoAdditions = {
    clouds: [],
    surfaceWindDirectionDeg: null,
    surfaceWindSpeedKt: null,
    weatherNotes: [],
    icing: [],
    echoes: [],
    visibilityNm: null,
    seaTemperatureC: null,
    undecoded: [],
  };
  let next = 0;
  const take: Take = (indicator = "") =>
    new CodedGroup(groups[next]?.text.startsWith(indicator) ? groups[next++] : undefined, problems);

  for (let received = groups[next]; received; received = groups[next]) {
    const group = take();
    const read = READERS[group.text.charAt(0)];
    if (read) read(group, additional, take);
    else if (received.text !== "/////") {
      if (isCoded(received.text)) group.warning("is no group of section two");
      additional.undecoded.push(received.text);
    }
  }
  return additional;
}
