import { describe, expect, it } from 'vitest';
import { geo, greatCircleDistance, lnglat, lnglatbox, lnglatcircle, toGeoJson } from '../src';
import type { LngLat, LngLatBoxInput } from '../src';
import { Origin } from '../src/earth/sphere';
import { windowAround } from '../src/earth/window';
import { seeded } from './awkward-shapes';

const RADIUS = 6_371_008.8;
const random = seeded(4);
const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const anywhere = (): LngLat => ({ lng: random() * 360 - 180, lat: random() * 180 - 90 });

/** A place from a nanodegree to a hundred degrees away from another. */
function around({ lng, lat }: LngLat): LngLat {
  const scale = 10 ** (random() * 11 - 9);
  return {
    lng: ((lng + (random() - 0.5) * scale + 540) % 360) - 180,
    lat: Math.max(-90, Math.min(90, lat + (random() - 0.5) * scale)),
  };
}

/** The angle between two unit vectors, which has nothing in common with the haversine formula. */
function byVectors(a: LngLat, b: LngLat): number {
  const [p, q] = [a, b].map(({ lng, lat }) => [
    Math.cos(radians(lat)) * Math.cos(radians(lng)),
    Math.cos(radians(lat)) * Math.sin(radians(lng)),
    Math.sin(radians(lat)),
  ]);
  const chord = (sign: number): number => Math.hypot(...p.map((part, at) => part + sign * q[at]));
  return 2 * RADIUS * Math.atan2(chord(-1), chord(1));
}

function call(name: string, ...values: unknown[]): unknown {
  return geo.operators!.find((operator) => operator.function === name)!.call!(
    ...(values as never[]),
  );
}

const inWindow = (lng: number, lat: number, window: LngLatBoxInput): unknown =>
  call('lnglat_in_box', { lng, lat }, lnglatbox.input(window));

describe('the great-circle distance', () => {
  it('is right to a tenth of a micrometre, for near, far and opposite places', () => {
    let worst = 0;
    for (let round = 0; round < 20_000; round++) {
      const a = anywhere();
      const opposite = { lng: a.lng - Math.sign(a.lng) * 180, lat: -a.lat };
      for (const b of [anywhere(), around(a), around(opposite)]) {
        worst = Math.max(worst, Math.abs(greatCircleDistance(a, b) - byVectors(a, b)));
      }
    }
    expect(worst).toBeLessThan(1e-7);
  });

  it('is the same in both directions', () => {
    const pairs = Array.from({ length: 2000 }, () => [anywhere(), anywhere()]);
    expect(
      pairs.filter(([a, b]) => greatCircleDistance(a, b) !== greatCircleDistance(b, a)),
    ).toEqual([]);
  });

  it('is zero between the names of one place', () => {
    expect(greatCircleDistance({ lng: 180, lat: 12 }, { lng: -180, lat: 12 })).toBe(0);
    expect(greatCircleDistance({ lng: 10, lat: 90 }, { lng: -77, lat: 90 })).toBe(0);
    expect(call('lnglat_same', { lng: 180, lat: 12 }, { lng: -180, lat: 12 })).toBe(true);
    expect(call('lnglat_same', { lng: 10, lat: -90 }, { lng: -77, lat: -90 })).toBe(true);
    expect(call('lnglat_same', { lng: 10, lat: 89 }, { lng: -77, lat: 89 })).toBe(false);
  });

  it('is never below the estimate for a rectangle that holds the place', () => {
    const wrong = [];
    for (let round = 0; round < 30_000; round++) {
      const place = anywhere();
      const from = round % 2 ? anywhere() : around(place);
      const [a, b] = [around(place), round % 3 ? around(place) : place];
      const least = new Origin(from.lng, from.lat).leastDistanceTo(
        Math.min(a.lng, b.lng, place.lng),
        Math.min(a.lat, b.lat, place.lat),
        Math.max(a.lng, b.lng, place.lng),
        Math.max(a.lat, b.lat, place.lat),
      );
      if (!(least <= greatCircleDistance(from, place))) wrong.push({ from, place, a, b });
    }
    expect(wrong).toEqual([]);
  });

  it('keeps the rim of a circle inside the window around it', () => {
    const wrong = [];
    for (let round = 0; round < 30_000; round++) {
      const center = round % 4 ? anywhere() : around({ lng: 180, lat: round % 8 ? 90 : 0 });
      const rim = around(center);
      const window = windowAround({ center, radius: greatCircleDistance(center, rim) });
      if (!window.holds(rim.lng, rim.lat)) wrong.push({ center, rim });
    }
    expect(wrong).toEqual([]);
  });
});

describe('a window', () => {
  it('crosses the antimeridian when its west is the greater, or its east is beyond 180', () => {
    for (const window of [
      [170, -10, -170, 10],
      [170, -10, 190, 10],
      [-190, 10, -170, -10],
    ]) {
      const held = [169, 170, 180, -180, -170, -169, 0].map((lng) => inWindow(lng, 0, window));
      expect(held).toEqual([false, true, true, true, true, false, false]);
      expect(inWindow(180, 11, window)).toBe(false);
    }
  });

  it('takes 180 and -180 for one meridian', () => {
    expect(inWindow(-180, 0, [170, -1, 180, 1])).toBe(true);
    expect(inWindow(180, 0, [-180, -1, -170, 1])).toBe(true);
    expect(inWindow(0, 0, [180, -1, -180, 1])).toBe(false);
  });

  it('holds every longitude if it is 360 degrees wide or more', () => {
    expect(inWindow(0, 0, [-180, -90, 180, 90])).toBe(true);
    expect(inWindow(5, 0, [10, -90, 400, 90])).toBe(true);
  });

  it('holds a pole that it reaches, under any longitude', () => {
    expect(inWindow(-100, 90, [0, 80, 10, 90])).toBe(true);
    expect(inWindow(5, 90, [0, 80, 10, 89])).toBe(false);
  });
});

describe('input', () => {
  const oslo = { lng: 10.75, lat: 59.91 };

  it('takes an object, a GeoJSON point or text, and gives GeoJSON back', () => {
    expect(lnglat.input({ ...oslo, name: 'Oslo' } as LngLat)).toEqual(oslo);
    expect(lnglat.input({ type: 'Point', coordinates: [10.75, 59.91, 23] })).toEqual(oslo);
    expect(lnglat.input('(10.75, 59.91)')).toEqual(oslo);
    expect(toGeoJson(oslo)).toEqual({ type: 'Point', coordinates: [10.75, 59.91] });
    for (const other of [{ x: 1, y: 2 }, { lng: NaN, lat: 0 }, '(1,2)', null])
      expect(() => toGeoJson(other as never)).toThrow(expect.objectContaining({ code: '42804' }));
    expect(lnglatcircle.input({ center: toGeoJson(oslo), radius: 5 })).toEqual({
      center: oslo,
      radius: 5,
    });
  });

  it.each([
    [lnglat, '(10.75,59.91)'],
    [lnglatbox, '(170,-10),(-170,10)'],
    [lnglatcircle, '<(10.75,59.91),5000>'],
  ])('survives the text and binary forms of $name', (type, text) => {
    expect(type.format(type.fromBinary(type.toBinary(type.parse(text) as never)) as never)).toBe(
      text,
    );
  });

  it('suggests that a latitude beyond 90 was swapped with the longitude', () => {
    const refusal = { code: '22003', message: expect.stringMatching(/latitude 139.69.*swapped/) };
    for (const read of [
      () => lnglat.input({ lng: 35.69, lat: 139.69 }),
      () => lnglat.input({ type: 'Point', coordinates: [35.69, 139.69] }),
      () => lnglat.input('(35.69,139.69)'),
      () => lnglatbox.input([35, 139.69, 36, 140]),
      () => lnglatcircle.input('<(35.69,139.69),1>'),
    ]) {
      expect(read).toThrow(expect.objectContaining(refusal));
    }
  });

  it.each([
    [lnglat, { lng: 181, lat: 0 }, '22003'],
    [lnglat, { lng: NaN, lat: 0 }, '22003'],
    [lnglat, { lng: 0, lat: NaN }, '22003'],
    [lnglat, { lng: '10', lat: '59' }, '42804'],
    [lnglat, { type: 'LineString', coordinates: [1, 2] }, '42804'],
    [lnglat, { type: 'Point' }, '42804'],
    [lnglatbox, [0, 0, Infinity, 1], '22003'],
    [lnglatbox, [0, 0, 1], '42804'],
    [lnglatcircle, { center: oslo, radius: -1 }, '22003'],
    [lnglatcircle, { center: oslo, radius: NaN }, '22003'],
  ])('refuses bad value %#', (type, input, code) => {
    expect(() => type.input(input as never)).toThrow(expect.objectContaining({ code }));
  });
});
