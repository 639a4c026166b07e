// Generators for every indexable type: mostly ordinary values, with the awkward ones mixed in.
import { numeric } from '@coppice/core/decimal';
import { coreInputs, type InputsByType } from '@coppice/testkit';
import { defineEnum } from '@coppice/types-enum';
import { jsonNull } from '@coppice/types-json';
import fc from 'fast-check';
import { shapeMakers } from './shapes';

type Texts = fc.Arbitrary<string>;

/** An enum whose order is not the alphabet's. */
export const size = defineEnum('size', ['tiny', 'small', 'medium', 'large', 'huge', '', 'Tiny']);

const mostly = <Value>(usual: fc.Arbitrary<Value>, ...awkward: Value[]): fc.Arbitrary<Value> =>
  fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: fc.constantFrom(...awkward), weight: 1 });
const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

// On a coarse grid, edges often meet. A ten-millionth is within PostgreSQL's tolerance.
const finite = fc
  .tuple(between(-60, 60), fc.constantFrom(0, 0, 0, 0.5, 1e-7, 0.123))
  .map(([whole, part]) => whole + part);
const coordinate = mostly(finite, NaN, Infinity, -Infinity, 0, -0, 1e100, 1e-100);
const extent = mostly(between(0, 12), 0, 150, -3, Infinity);
const point = fc.record({ x: coordinate, y: coordinate });
const finitePoint = fc.record({ x: finite, y: finite });
const longitude = mostly(
  between(-720, 720).map((quarters) => quarters / 4),
  ...[180, -180, 179.999, -179.999, 0],
);
const latitude = mostly(
  between(-360, 360).map((quarters) => quarters / 4),
  ...[90, -90, 89.999, 0],
);
const place = fc.record({ lng: longitude, lat: latitude });

const shapes = {
  point,
  box: fc
    .tuple(point, extent, extent)
    .map(([{ x, y }, width, height]) => `(${x},${y}),(${x + width},${y + height})`),
  circle: fc.record({ center: point, radius: mostly(between(0, 15), 0, 150, Infinity, NaN) }),
  polygon: fc
    .tuple(finitePoint, fc.array(fc.tuple(extent, extent), { minLength: 1, maxLength: 5 }))
    .map(([{ x, y }, offsets]) => offsets.map(([dx, dy]) => ({ x: x + dx, y: y + dy }))),
  geometry: fc.tuple(fc.nat(999), between(-20, 19), between(-10, 9)).map(([seed, column, row]) => {
    const makers = shapeMakers(seed, (x, y) => [column * 8 + x, row * 8 + y]);
    // A star is too large for a B-tree.
    const small = Object.values(makers).filter((make) => make !== makers.star);
    return small[seed % small.length]();
  }),
  lnglat: place,
  lnglatbox: fc.tuple(place, place).map(([a, b]) => ({
    west: a.lng,
    east: b.lng,
    south: Math.min(a.lat, b.lat),
    north: Math.max(a.lat, b.lat),
  })),
  lnglatcircle: fc.record({ center: place, radius: mostly(between(0, 4e6), 0, 2.1e7) }),
};

// Each of these gives the text of a value from a step; later steps give later values.
const two = (count: number) => String(count).padStart(2, '0');
const day = (step: number) => new Date(Date.UTC(2027, 0, step)).toISOString().slice(0, 10);
const micros = (step: number) => `.00000${(step + 3000) % 3}`;
const moment = (step: number) => `${day(Math.floor(step / 3))} 14:00:00${micros(step)}`;
const STEPS = {
  int4: String,
  // Above 2^53 a float cannot tell neighbours apart.
  int8: (step: number) => String(2n ** 53n + BigInt(step)),
  numeric: (step: number) => (step / 4).toFixed(step % 3 === 0 ? 3 : 2),
  date: day,
  // So far from the epoch, a float cannot tell microseconds apart.
  timestamp: (step: number) => moment(step).replace(/^20/, step > 2 ? '90' : '20'),
  timestamptz: (step: number) => `${moment(step)}+01`,
};
const step = between(-400, 400);

function rangesOver(bound: (step: number) => string): Texts {
  const end = (at: number | null) => (at === null ? '' : `"${bound(at)}"`);
  const bounded = fc
    .tuple(
      step,
      mostly(between(0, 12), 0, 300),
      fc.constantFrom('[)', '[]', '(]', '()'),
      fc.nat(39),
    )
    .map(([lower, length, brackets, open]) => {
      const ends = [open === 38 ? null : lower, open === 37 ? null : lower + length];
      return `${brackets[0]}${ends.map(end).join(',')}${brackets[1]}`;
    });
  return mostly(bounded, 'empty', 'empty', '(,)');
}

const RANGE_PREFIXES = {
  int4: 'int4',
  int8: 'int8',
  numeric: 'num',
  date: 'date',
  timestamp: 'ts',
  timestamptz: 'tstz',
};

const rangeInputs = Object.entries(RANGE_PREFIXES).flatMap(([subtype, prefix]) => {
  const ranges = rangesOver(STEPS[subtype as keyof typeof STEPS]);
  const multiranges = fc.array(ranges, { maxLength: 3 }).map((some) => `{${some.join(',')}}`);
  return [
    [`${prefix}range`, ranges],
    [`${prefix}multirange`, multiranges],
  ];
});

// Few keys and scalars, so that documents often contain each other.
const key = fc.constantFrom('a', 'b', 'é');
const scalar = fc.oneof(
  key,
  between(0, 3),
  fc.constantFrom(null, true, 1.5, numeric.parse('1.50')),
);
const around = <Part>(part: fc.Arbitrary<Part>) =>
  fc.oneof(fc.array(part, { maxLength: 3 }), fc.dictionary(key, part, { noNullPrototype: true }));
const document = fc.oneof(
  around(scalar),
  around(fc.oneof(scalar, around(scalar))),
  scalar.map((value) => value ?? jsonNull),
);
const steps = fc
  .array(fc.constantFrom('.a', '.a', '.b', '[*]', '[0]', '.*', '.**'), { maxLength: 2 })
  .map((some) => some.join(''));
const condition = (from: string) =>
  fc
    .tuple(
      steps,
      fc.constantFrom('== 1', '== "a"', '== null', '== 1.5', '> 1'),
      fc.constantFrom('', `|| ${from}.b == 2`, `&& exists(${from}.a)`),
    )
    .map(([path, test, other]) => `${from}${path} ${test} ${other}`);
const path = fc
  .tuple(
    fc.constantFrom('', 'strict '),
    fc.oneof(
      condition('$'),
      steps.map((some) => `$${some}`),
      fc.tuple(steps, condition('@')).map(([some, filter]) => `$${some} ? (${filter})`),
    ),
  )
  .map((parts) => parts.join(''));

// Close together, so that networks nest.
const address = mostly(
  fc.oneof(
    fc
      .tuple(between(0, 3), between(0, 255), fc.constantFrom(8, 22, 24, 25, 32, 32))
      .map(([net, host, length]) => `10.0.${net}.${host}/${length}`),
    fc
      .tuple(between(0, 2), between(0, 99), fc.constantFrom(31, 32, 64, 124, 128))
      .map(([net, host, length]) => `2001:${net}::${host}/${length}`),
  ),
  ...['0.0.0.0/0', '255.255.255.255', '255.1.1.1/0', '::/0', '::ffff:10.0.0.1', 'ffff::/1'],
);

const core = (name: string) => coreInputs({ name })!;
const unsigned = mostly(between(0, 999), 2 ** 31, 2 ** 32 - 1);
const vector = fc.array(fc.nat(9), { maxLength: 4 }).map((items) => items.join(' '));
const INFINITIES = ['infinity', '-infinity'];

/** Inputs by type name, beside those that the testkit has for core's base types. */
export const inputs: InputsByType = {
  ...shapes,
  ...Object.fromEntries(rangeInputs),
  int4: fc.oneof(step, core('int4')),
  int8: fc.oneof(step.map(STEPS.int8), core('int8')),
  numeric: mostly(step.map(STEPS.numeric), 'NaN', ...INFINITIES, '1e400', '1.00000000000000000001'),
  date: mostly(step.map(STEPS.date), ...INFINITIES, '4713-01-01 BC'),
  timestamp: mostly(step.map(STEPS.timestamp), ...INFINITIES),
  timestamptz: mostly(step.map(STEPS.timestamptz), ...INFINITIES),
  time: mostly(
    between(0, 1439).map((at) => `${two(Math.floor(at / 60))}:${two(at % 60)}:00${micros(at)}`),
    '24:00',
  ),
  // 30 days and a month are equal, though written apart.
  interval: mostly(
    fc.tuple(between(-3, 3), between(-2, 2), between(-30, 30)).map(([months, spans, hours]) => {
      return `${months} months ${spans * 30} days ${hours} hours`;
    }),
    ...INFINITIES,
  ),
  char: ['', 'a', 'B', '~', '\\200', '\\377'],
  ...Object.fromEntries(
    [
      'oid',
      'xid',
      'regproc',
      'regclass',
      'regtype',
      'regprocedure',
      'regoperator',
      'regnamespace',
    ].map((name) => [name, unsigned]),
  ),
  money: core('int8').map((cents) => BigInt(cents as bigint)),
  varbit: fc.string({ unit: fc.constantFrom('0', '1'), maxLength: 12 }),
  int2vector: vector,
  oidvector: vector,
  name: core('text'),
  // Trailing spaces do not count.
  bpchar: fc.tuple(core('text'), fc.nat(2)).map(([start, spaces]) => start + ' '.repeat(spaces)),
  size: size.labels,
  jsonb: document,
  jsonpath: path,
  inet: address,
  cidr: ['0.0.0.0/0', '10.0.0.0/8', '10.0.1.2/32', '2001::/32'],
};

const count = <Value>(length: number, value: (at: number) => Value): Value[] =>
  Array.from({ length }, (_, at) => value(at));
const halving = count(1000, (at) => 2 ** (20 - at));
const dot = (x: number, y: number) => `(${x},${y})`;

/** Lots of values that have broken other indexes, by the name of their type. */
export const arrivals: Readonly<Record<string, readonly (readonly unknown[])[]>> = {
  float8: [halving],
  text: [[...count(2000, () => 'rst'), 'rs', '']],
  point: [halving.map((x) => dot(x, x)), count(600, (at) => dot(at, 7))],
  box: [halving.map((x) => `${dot(x, x)},${dot(x * 2, x * 2)}`)],
  inet: [
    count(1500, (at) => `10.0.${at >> 8}.${at & 255}`),
    count(1500, (at) => `1::${at}/${at % 129}`),
    [...count(2000, () => '10.1.2.3/8'), '10.1.2.4/8', '::'],
  ],
  // Each holds the last, so that every union grows.
  numrange: [count(500, (at) => `[-${at}.${'1'.repeat(at)},${at}.${'3'.repeat(at)}]`)],
};
