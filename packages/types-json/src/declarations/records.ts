// The functions that fill rows from objects.
import {
  anyelement,
  anyRecord,
  bool,
  buildArray,
  CoppiceError,
  isCoppiceError,
  SqlState,
  type CallSite,
  type FunctionDefinition,
  type Settings,
  type Type,
} from '@coppice/core';
import { actualTypeOf, baseOf, show } from '@coppice/core/authoring';
import type { JsonPart } from '../value/json-part';
import { expectKind, type Flavour } from './flavours';

type Row = readonly unknown[];
type Field = Pick<NonNullable<Type['fields']>[number], 'type' | 'modifier'>;

/** The value of a field from a part. A row takes the fields that the part lacks from `base`. */
function toValue(
  part: JsonPart | undefined,
  field: Field,
  base: unknown,
  settings: Settings,
): unknown {
  const { type, modifier } = field;
  const root = actualTypeOf(type);
  const admit = (value: unknown): unknown => (type.admit ? type.admit(value) : value);
  if (!part || part.kind === 'null') return admit(null);
  if (part.kind !== 'string') {
    if (root.element) return admit(toArray(part, { type: root.element, modifier }, settings));
    if (root.fields) return admit(toRow(part, root, base as Row | null, settings));
  }
  const value = type.parse(/^jsonb?$/.test(root.name) ? part.toString() : part.text(), settings);
  return modifier && type.modifier ? type.modifier.apply(value, modifier, false) : value;
}

function toRow(part: JsonPart, { fields = [] }: Type, base: Row | null, settings: Settings): Row {
  const members = new Map(expectKind(part, 'object').members());
  return fields.map((field, at) => {
    const member = members.get(field.name);
    return base && !member ? base[at] : toValue(member, field, base?.[at] ?? null, settings);
  });
}

/** The first element at each level sets the dimensions, which all others must have. */
function toArray(part: JsonPart, element: Field, settings: Settings): unknown {
  const dimensions = [];
  let level = [part];
  do {
    const rows = level.map((row) => (row.kind === 'array' ? row.elements() : undefined));
    const length = rows[0]?.length;
    if (length === undefined || rows.some((row) => row?.length !== length)) {
      const message = `expected a JSON array with rows of one length, not ${show(String(part))}`;
      throw new CoppiceError(SqlState.invalidText, message);
    }
    dimensions.push({ length, lower: 1 });
    level = (rows as JsonPart[][]).flat();
  } while (level[0]?.kind === 'array');
  const values = level.map((item) => toValue(item, element, null, settings));
  return values.length === 0 ? [] : buildArray(values, dimensions);
}

/** `json_populate_record`, `json_to_record`, their forms for sets, or the twins of all these. */
export function recordFunctions({ type, toPart }: Flavour): FunctionDefinition[] {
  const filler = (rowType: Type, settings: Settings) => {
    const root = baseOf(rowType);
    if (!root.fields) {
      throw root.name === 'record'
        ? new CoppiceError(
            SqlState.featureNotSupported,
            'the row type of the result is not known',
            {
              hint: 'Give a row of a known type, or a column definition list.',
            },
          )
        : new CoppiceError(
            SqlState.datatypeMismatch,
            `the first argument must be a row, not ${root.name}`,
          );
    }
    return (base: Row | null, part: JsonPart): unknown => {
      const row = toRow(part, root, base, settings);
      return rowType.admit ? rowType.admit(row) : row;
    };
  };
  const bindOne = ({ returnType, settings }: CallSite) => {
    const fill = filler(returnType, settings);
    return (base: Row | null, whole: unknown) =>
      whole === null ? base : fill(base, toPart(whole));
  };
  const bindSet = ({ returnType, settings }: CallSite) => {
    const fill = filler(returnType, settings);
    return (base: Row | null, whole: unknown) =>
      whole === null
        ? []
        : expectKind(toPart(whole), 'array')
            .elements()
            .map((part) => fill(base, part));
  };

  const functions = [bindOne, bindSet].flatMap((bind): FunctionDefinition[] => {
    const returnsSet = bind === bindSet;
    const rows = returnsSet ? 'recordset' : 'record';
    const shared = { returnsSet, volatility: 'stable' } as const;
    return [
      {
        ...shared,
        name: `${type.name}_populate_${rows}`,
        parameters: [anyelement, type],
        returns: anyelement,
        strict: false,
        bind,
      },
      {
        ...shared,
        name: `${type.name}_to_${rows}`,
        parameters: [type],
        returns: anyRecord,
        bind: (site) => bind(site).bind(undefined, null),
      },
    ];
  });
  const validator: FunctionDefinition = {
    ...functions[0],
    name: 'jsonb_populate_record_valid',
    returns: bool,
    bind(site) {
      const fill = bindOne({ ...site, returnType: site.argumentTypes[0] });
      return (base: Row | null, whole: unknown) => {
        try {
          return (fill(base, whole), true);
        } catch (error) {
          if (isCoppiceError(error) && /^2[23]/.test(error.code)) return false;
          throw error;
        }
      };
    },
  };
  return type.name === 'jsonb' ? [...functions, validator] : functions;
}
