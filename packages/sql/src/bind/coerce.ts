// Putting expressions into the types that their places ask for.
import { bool, int4, text, varchar, type Registry, type Type } from '@coppice/core';
import { actualTypeOf, baseOf, findConversion } from '@coppice/core/authoring';
import { located, sqlError, type Location } from '../errors';
import { makeRow, selectField, toDomain } from '../functions/syntax';
import { rulesOf } from '../types/domain';
import { withNames } from '../types/object-names';
import { isUnknown } from '../types/pseudo-types';
import { anonymousRecord, fieldsOf, type Field } from '../types/record';
import { typeToSql } from '../types/type-text';
import { commonType, allowedConversion, isSameType, type CastContext } from './conversions';
import { callOf, constantOf, formOf, logical } from './expressions';
import type { Scope } from './scope';
import type { Expr } from './tree';
import type { ModifiedType } from './type-names';

/** An expression as one of another type, or `undefined` if this context allows no conversion. */
export function tryCoerce(
  scope: Scope,
  expr: Expr,
  type: Type,
  context: CastContext,
): Expr | undefined {
  if (isSameType(expr.type, type)) return expr;
  type = withNames(scope.context.database, type);
  if (type.base && !type.distinct) {
    expr = readModified(expr, { type });
    const base = tryCoerce(scope, expr, actualTypeOf(type), context);
    return (
      base &&
      narrowed(scope.registry, context === 'explicit' ? cutToDomain(scope, base, type) : base, type)
    );
  }
  // A domain's values are those of its base type, so nothing needs to be computed.
  if (isSameType(baseOf(expr.type), type)) {
    // But a stored expression must keep a cast to or from a distinct type.
    const isKept =
      actualTypeOf(expr.type).distinct && (context === 'explicit' || expr.kind === 'cast');
    return isKept
      ? narrowed(scope.registry, expr, type)
      : { ...expr, type, ownType: expr.ownType ?? expr.type };
  }
  if (isUnknown(expr.type)) {
    if (expr.kind === 'parameter') return scope.context.parameters.typed(expr, type);
    if (expr.kind === 'constant') return readLiteral(scope, expr, type);
  }
  const fields = fieldsOf(type);
  if (fields && fieldsOf(expr.type) && [expr.type.name, type.name].includes('record')) {
    return convertRow(scope, expr, type, fields, context);
  }
  const callable = allowedConversion(scope.registry, expr.type, type, context);
  if (!callable) return undefined;
  scope.context.noteCall(callable);
  const own = expr.collation ?? (expr.type.name === 'name' ? { name: 'C' } : undefined);
  const collation = type.collate && own;
  const { location } = expr;
  const explicit = context === 'explicit';
  return { kind: 'cast', type, args: [expr], callable, explicit, collation, location };
}

/** An explicit cast cuts a text to a domain's length, where storing it would refuse it. */
function cutToDomain(scope: Scope, value: Expr, domain: Type): Expr {
  const modifier = rulesOf(domain)?.modifier;
  return modifier && domain.base ? cast(scope, value, { type: domain.base, modifier }) : value;
}

/** A value of a base type as one of a type built on it: a domain, or one such as `varchar`. */
export function narrowed(registry: Registry, base: Expr, type: Type): Expr {
  const rules = rulesOf(type);
  if (!rules) {
    const callable = type === varchar ? undefined : findConversion(registry, base.type, type);
    return {
      kind: 'cast',
      type,
      args: [base],
      callable,
      explicit: false,
      collation: base.collation,
    };
  }
  const admit = {
    name: toDomain.name,
    strict: false,
    call: (_: null, value: unknown) => rules.admit(value),
  };
  const call = callOf(admit, type, [constantOf(type, null), base]);
  return rules.collation === undefined ? call : { ...call, collation: { name: rules.collation } };
}

function readLiteral(scope: Scope, literal: Expr & { value: unknown }, type: Type): Expr {
  const { value, location } = literal;
  const collation = type.collate && literal.collation;
  if (typeof value !== 'string') return { ...constantOf(type, value, location), collation };
  if (/now|today|tomorrow|yesterday/i.test(value))
    scope.context.isFleeting ||= type.category !== 'S';
  const parsed = located(location, () => type.parse(value, scope.context.database.settings));
  return { ...constantOf(type, parsed, location), collation };
}

function convertRow(
  scope: Scope,
  row: Expr,
  type: Type,
  fields: readonly Field[],
  context: CastContext,
): Expr {
  const convert = (values: readonly Expr[]): Expr => {
    const converted = values.slice(0, fields.length).flatMap((value, at) => {
      const fitted = tryCoerce(scope, value, fields[at].type, context);
      return fitted ? withModifier(fitted, fields[at].modifier, context === 'explicit') : [];
    });
    if (converted.length === fields.length && values.length === fields.length) {
      return rowOf(converted, type);
    }
    const detail = `It needs fields of the types ${fields.map((f) => typeToSql(f.type)).join(', ')}.`;
    const message = `cannot cast type ${typeToSql(row.type)} to ${typeToSql(type)}`;
    throw sqlError('cannotCoerce', message, row.location, { detail });
  };
  const written = writtenFields(row);
  if (written) return convert(written);
  return withSubject(scope, row, (subject) =>
    formOf('case', type, [
      logical('isNull', subject),
      constantOf(type, null),
      convert(fieldValues(subject)),
    ]),
  );
}

/** An expression as one of another type. Having no conversion is error 42846. */
export function coerce(
  scope: Scope,
  expr: Expr,
  type: Type,
  context: CastContext = 'implicit',
  location: Location = expr.location,
): Expr {
  const converted = tryCoerce(scope, expr, type, context);
  if (converted) return converted;
  const message = `cannot cast type ${typeToSql(expr.type)} to ${typeToSql(type)}`;
  throw sqlError('cannotCoerce', message, location);
}

/** An expression where only one type will do, as in a column. Another type is error 42804. */
export function assign(scope: Scope, expr: Expr, type: Type, place: string): Expr {
  const converted = tryCoerce(scope, expr, type, 'assignment');
  if (converted) return converted;
  const message = `${place} must be of type ${typeToSql(type)}, not ${typeToSql(expr.type)}`;
  throw sqlError('datatypeMismatch', message, expr.location, { hint: 'Add an explicit cast.' });
}

/** A value as text if its type has a cast for that, which may differ from its text form: `true`, not `t`. */
export function castIfDeclared(scope: Scope, expr: Expr): Expr {
  const isDeclared = scope.registry.findCast(baseOf(expr.type), text);
  return isDeclared ? coerce(scope, expr, text, 'explicit') : expr;
}

/** An expression as a condition of `construct`. */
export function toCondition(scope: Scope, expr: Expr, construct: string): Expr {
  return assign(scope, expr, bool, `argument of ${construct}`);
}

/** `expr::type`. */
export function cast(scope: Scope, expr: Expr, to: ModifiedType, location?: Location): Expr {
  const converted = coerce(scope, readModified(expr, to), to.type, 'explicit', location);
  return withModifier(converted, to.modifier, true);
}

/** Reads an untyped literal whose meaning depends on a modifier, as in `interval '3' day`. */
export function readModified(expr: Expr, { type, modifier }: ModifiedType): Expr {
  if (expr.kind !== 'constant' || !isUnknown(expr.type)) return expr;
  if (type.base) return readModified(expr, { type: type.base, modifier: rulesOf(type)?.modifier });
  const { value, location } = expr;
  const parse = type.modifier?.readLiteral;
  if (!parse || !modifier || typeof value !== 'string') return expr;
  return constantOf(
    type,
    located(location, () => parse(value, modifier)),
    location,
  );
}

/** An expression rounded, padded or checked to a length or precision. */
export function withModifier(
  expr: Expr,
  modifier: readonly number[] | undefined,
  explicit: boolean,
): Expr {
  if (!modifier) return expr;
  const { type, collation, location } = expr;
  return { kind: 'cast', type, args: [expr], modifier, explicit, collation, location };
}

/** An expression whose context gives it no type: a literal is text, a parameter as its value is. */
export function settle(scope: Scope, expr: Expr): Expr {
  if (!isUnknown(expr.type)) return expr;
  const type = expr.kind === 'parameter' ? scope.context.parameters.naturalType(expr) : text;
  return coerce(scope, expr, type);
}

/** The branches of `construct`, all in their common type. */
export function unify(scope: Scope, exprs: readonly Expr[], construct: string): Expr[] {
  const isOpen = exprs.every(({ type }) => isUnknown(type));
  const parameter = isOpen ? exprs.find(({ kind }) => kind === 'parameter') : undefined;
  const types = parameter ? [settle(scope, parameter).type] : exprs.map(({ type }) => type);
  const type =
    commonRowType(scope, types, construct) ??
    commonType(scope.registry, types, construct, exprs.at(-1)?.location);
  return exprs.map((expr) => coerce(scope, expr, type));
}

/** For anonymous rows of one width, the row of the common types of their fields. */
function commonRowType(scope: Scope, types: readonly Type[], construct: string): Type | undefined {
  const known = types.filter((type) => !isUnknown(type));
  const rows = known.map((type) => (type.name === 'record' && fieldsOf(type)) || undefined);
  const [first] = rows;
  if (!first || !rows.every((row): row is Field[] => row?.length === first.length))
    return undefined;
  const fields = first.map(({ name }, at) => {
    const choices = rows.map((row) => row[at].type);
    return {
      name,
      type:
        commonRowType(scope, choices, construct) ?? commonType(scope.registry, choices, construct),
    };
  });
  return anonymousRecord(fields);
}

/** A row of these values: of a composite type, or anonymous. */
export function rowOf(values: readonly Expr[], type?: Type): Expr {
  type ??= anonymousRecord(values.map((value, at) => ({ name: `f${at + 1}`, type: value.type })));
  return {
    kind: 'function',
    name: makeRow.name,
    callable: makeRow,
    type,
    args: [constantOf(type, null), ...values],
  };
}

/** The fields of a row that is written out as `ROW(…)`. */
export function writtenFields(expr: Expr): readonly Expr[] | undefined {
  return expr.kind === 'function' && expr.callable === makeRow ? expr.args.slice(1) : undefined;
}

/** An expression for each field of a row. */
export function fieldValues(row: Expr): readonly Expr[] {
  const select = ({ type, number, modifier, collation }: Field): Expr => ({
    ...callOf(selectField, type, [constantOf(type, null), row, constantOf(int4, number)]),
    modifier,
    collation: collation && { name: collation.name },
  });
  return writtenFields(row) ?? (fieldsOf(row.type) ?? []).map(select);
}

/** Builds an expression that mentions `value` several times, but computes it once. */
export function withSubject(scope: Scope, value: Expr, build: (subject: Expr) => Expr): Expr {
  if (value.args.length === 0 && /^(constant|column|parameter|subject)$/.test(value.kind)) {
    return build(value);
  }
  const slot = scope.context.newSlot();
  const body = build({
    kind: 'subject',
    slot,
    type: value.type,
    collation: value.collation,
    args: [],
  });
  return { kind: 'let', slot, type: body.type, collation: body.collation, args: [value, body] };
}
