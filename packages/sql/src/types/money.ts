import {
  bool,
  defineType,
  int4,
  int8,
  numeric,
  type CastDefinition,
  type Declarations,
  type Type,
} from '@coppice/core';
import { declareComparisons, show } from '@coppice/core/authoring';
import { sqlError } from '../errors';

// Two patterns, since in one the runs of spaces would be retried in every combination.
const LEAD = /^\s*\$?\s*([-+(]?)\s*\$?\s*/;
const AMOUNT = /^([\d,]*)(?:\.(\d*))?([-)$\s]*)$/;

function inRange(cents: bigint): bigint {
  if (BigInt.asIntN(64, cents) === cents) return cents;
  throw sqlError('numericOutOfRange', 'money out of range');
}

function parseMoney(input: string): bigint {
  const [lead, sign] = LEAD.exec(input) as RegExpExecArray;
  const [, whole, fraction = '', trailer] = AMOUNT.exec(input.slice(lead.length)) ?? [];
  if (whole === undefined)
    throw sqlError('invalidText', `invalid input syntax for type money: ${show(input)}`);
  const mills = BigInt(whole.replaceAll(',', '') + fraction.padEnd(3, '0').slice(0, 3));
  const cents = (mills + 5n) / 10n;
  return inRange(/[-(]/.test(sign + trailer) ? -cents : cents);
}

function formatMoney(cents: bigint): string {
  const digits = String(cents < 0n ? -cents : cents).padStart(3, '0');
  const dollars = digits.slice(0, -2).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${cents < 0n ? '-' : ''}$${dollars}.${digits.slice(-2)}`;
}

/** An amount of dollars, as in PostgreSQL's C locale. Its values count cents. */
const money: Type<bigint> = /* @__PURE__ */ defineType<bigint>({
  name: 'money',
  description: 'An amount such as $1,250.00, held as a bigint of cents.',
  oid: 790,
  arrayOid: 791,
  category: 'N',
  parse: parseMoney,
  format: formatMoney,
  accepts: (input) => typeof input === 'bigint',
  from: inRange,
  width: int8.width,
  encode: int8.encode,
  decode: int8.decode,
  compare: int8.compare,
  hash: int8.hash,
});

/** The type `money`, with its sums and its casts. For other arithmetic, cast it to `numeric`. */
export function moneyDeclarations(): Required<Pick<Declarations, 'types' | 'operators' | 'casts'>> {
  const both = { left: money, right: money, returns: money };
  const fromNumber = (from: Type): CastDefinition => ({
    from,
    to: money,
    context: 'assignment',
    call: (value: unknown) => parseMoney(from.format(value)),
  });
  return {
    types: [money],
    operators: [
      ...declareComparisons(money, 'cash_', bool),
      {
        ...both,
        name: '+',
        function: 'cash_pl',
        commutator: '+',
        call: (a: bigint, b: bigint) => inRange(a + b),
      },
      { ...both, name: '-', function: 'cash_mi', call: (a: bigint, b: bigint) => inRange(a - b) },
    ],
    casts: [
      ...[int4, int8, numeric].map(fromNumber),
      {
        from: money,
        to: numeric,
        context: 'assignment',
        call: (cents: bigint) => numeric.parse(formatMoney(cents).replace(/[$,]/g, '')),
      },
    ],
  };
}
