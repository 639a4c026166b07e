import type { CastDefinition, FunctionDefinition, Json } from '@coppice/core';
import { clipName } from '../schema/array-type-name';
import type { CatalogBuilder } from './catalog-builder';
import { signatureKey } from './oid-space';
import type { RowDraft } from './system-catalogs';

const INTERNAL = 12;
const SQL = 14;

/** What the catalog reads of a function or procedure that SQL has stored. */
type RoutineData = {
  readonly strict: boolean;
  readonly procedure?: boolean;
  readonly language: string;
  readonly body: string;
  readonly parameters: readonly { name?: string; type: string; mode: string; default?: Json }[];
};

/** Fills `pg_language`, and `pg_proc` with the declared functions and aggregates. */
export function describeFunctions(builder: CatalogBuilder): void {
  builder.add('pg_language', { oid: INTERNAL, lanname: 'internal' });
  builder.add('pg_language', { oid: SQL, lanname: 'sql', lanpltrusted: true });
  for (const definition of builder.registry.functions) describeFunction(definition, 'f', builder);
  for (const definition of builder.registry.aggregates) describeFunction(definition, 'a', builder);
}

/** Fills `pg_cast`. As in PostgreSQL, a cast's function is named after the type that it gives. */
export function describeCasts(builder: CatalogBuilder): void {
  const { registry, types } = builder;
  // A type such as `varchar` shares its values with its base, and is cast to it with no function.
  const relabellings = registry.types.flatMap((from): CastDefinition[] =>
    from.base && from.kind !== 'domain' ? [{ from, to: from.base, context: 'implicit' }] : [],
  );
  for (const cast of [...relabellings, ...registry.casts]) {
    const castsource = types.oidOf(cast.from);
    const target = types.find(cast.to);
    const key = `${castsource}>${target?.oid}`;
    if (!target || builder.find('pg_cast', key) !== undefined) continue;
    const isBinary = relabellings.includes(cast);
    builder.add('pg_cast', {
      oid: builder.place('pg_cast', key, cast as object).oid,
      castsource,
      casttarget: target.oid,
      castfunc: isBinary ? 0 : builder.function(target.name, [castsource], target.oid),
      castcontext: (cast.context ?? 'explicit')[0],
      castmethod: isBinary ? 'b' : 'f',
    });
  }
}

function describeFunction(
  definition: FunctionDefinition,
  prokind: string,
  builder: CatalogBuilder,
): void {
  const { types, registry } = builder;
  const { name, parameters, variadic, returnsSet } = definition;
  const proargtypes = parameters.map((parameter) => types.oidOf(parameter));
  // A variadic parameter is declared as an array of what is repeated.
  const repeated = variadic ? types.find(parameters[parameters.length - 1]) : undefined;
  if (repeated?.array) proargtypes[proargtypes.length - 1] = repeated.array.oid;

  const key = signatureKey(name, proargtypes);
  const object = registry.originOf(definition)?.object;
  if (!object && builder.find('pg_proc', key) !== undefined) return;
  const { oid, namespace } = builder.place('pg_proc', key, definition);
  builder.add('pg_proc', {
    oid,
    proname: clipName(name),
    pronamespace: namespace,
    prokind,
    provariadic: repeated?.oid,
    proisstrict: prokind === 'f' && definition.strict !== false,
    proretset: returnsSet,
    prorows: returnsSet ? 1000 : 0,
    provolatile: (definition.volatility ?? 'immutable')[0],
    pronargs: proargtypes.length,
    proargtypes,
    prorettype: types.oidOf(definition.returns),
    prosrc: name,
    ...(variadic && {
      proallargtypes: proargtypes,
      proargmodes: proargtypes.map((_, at) => (at < proargtypes.length - 1 ? 'i' : 'v')),
    }),
    ...(object?.kind === 'function' && routineColumns(object.data as RoutineData, builder)),
  });
}

function routineColumns(
  routine: RoutineData,
  { types }: CatalogBuilder,
): Partial<RowDraft<'pg_proc'>> {
  const { procedure, language, body, parameters } = routine;
  const names = parameters.map(({ name = '' }) => name);
  const modes = parameters.map(({ mode }) => (mode === 'inout' ? 'b' : mode[0]));
  const hasModes = modes.some((mode) => mode !== 'i');
  const typeOid = ({ type }: { type: string }): number =>
    (type.endsWith('[]') ? types.find(type.slice(0, -2))?.array : types.find(type))?.oid ?? 0;
  return {
    prokind: procedure ? 'p' : 'f',
    proisstrict: routine.strict,
    prolang: language === 'sql' ? SQL : INTERNAL,
    prosrc: body,
    proargnames: names.some((name) => name !== '') ? names : null,
    proallargtypes: hasModes ? parameters.map(typeOid) : null,
    proargmodes: hasModes ? modes : null,
    pronargdefaults: parameters.filter((parameter) => parameter.default !== undefined).length,
  };
}
