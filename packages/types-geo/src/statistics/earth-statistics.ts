import type { TypeStatistics } from '@coppice/core';
import type { LngLat, LngLatBox } from '../earth/places';
import { Window, windowAround, windowAt, windowOver } from '../earth/window';
import { regionSourceOf } from '../region';
import { Density, summarizeDensity, type DensitySummary } from './density';

type EarthSummary = { readonly sampled: number; readonly places: DensitySummary };

/** The window searched, and the share of it that matches. */
type Search = readonly [(operand: never) => Window, number];

/** By operator and operand type. */
const SEARCHES: Readonly<Record<string, Search>> = {
  '~= lnglat': [windowAt, 1],
  '<@ lnglatbox': [(operand: LngLatBox) => new Window(operand), 1],
  '<@ lnglatcircle': [windowAround, 0.785],
};

/** Statistics for a column of places. */
export const earthStatistics: TypeStatistics<LngLat> = {
  summarize: (sample): EarthSummary => ({
    sampled: sample.length,
    places: summarizeDensity(
      new Float64Array(sample.map(({ lng }) => lng)),
      new Float64Array(sample.map(({ lat }) => lat)),
    ),
  }),
  estimator(summary, operator, operandType) {
    const source = operator === '<@' ? regionSourceOf(operandType) : undefined;
    const search: Search | undefined = source
      ? [(operand) => windowOver(source.region(operand, true).bounds), 0.5]
      : SEARCHES[`${operator} ${operandType.name}`];
    if (!search) return undefined;
    const [windowOf, filled] = search;
    const { sampled, places } = summary as EarthSummary;
    const density = new Density(places);
    const scale = filled / Math.max(sampled, 1);
    return (operand) => {
      const { west, south: minY, east, north: maxY } = windowOf(operand);
      if (west <= east) return scale * density.count({ minX: west, minY, maxX: east, maxY });
      const before = density.count({ minX: west, minY, maxX: Infinity, maxY });
      return scale * (before + density.count({ minX: -Infinity, minY, maxX: east, maxY }));
    };
  },
};
