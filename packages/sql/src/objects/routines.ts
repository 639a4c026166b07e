// Stored functions and procedures.
import { bindFunction } from '@coppice/core/authoring';
import type {
  BoundFunction,
  CallSite,
  Database,
  Expression,
  Implementation,
  ObjectKind,
  Registry,
  SchemaObject,
  Type,
} from '@coppice/core';
import { isParserLoaded } from '../parse/parser';
import type { SqlFunction } from '../types/signature';
import { findInternal, storageOf } from './internal-functions';
import { renamedIn, renamedType, typeNamed } from './references';

/** A parameter as declared. The type of a variadic one is its array's. */
export type ParameterData = {
  readonly name?: string;
  readonly type: string;
  readonly mode: 'in' | 'out' | 'inout' | 'variadic' | 'table';
  readonly default?: Expression;
};

/** A function or a procedure. Its object's name is made from its name and its signature. */
export type RoutineData = {
  readonly name: string;
  readonly procedure?: boolean;
  readonly parameters: readonly ParameterData[];
  readonly returns: string;
  readonly returnsSet?: boolean;
  readonly strict: boolean;
  readonly volatility: 'immutable' | 'stable' | 'volatile';
  readonly language: 'sql' | 'internal';
  /** Its statements, or the name of a plugin's function. */
  readonly body: string;
  /** Whether the body is `RETURN …` or `BEGIN ATOMIC … END`, rather than a quoted text. */
  readonly standard?: boolean;
  /** A body that is one expression of the columns `$1`, `$2` and so on, which needs no parser. */
  readonly expression?: Expression;
};

/** Makes the code of a routine whose body is SQL. */
export type BodyBinder = (
  database: Database,
  routine: RoutineData,
  site: CallSite,
) => Implementation;

/** The parameters that a call gives values for. CALL gives them for a procedure's outputs too. */
export function inputsOf({ parameters, procedure }: RoutineData): ParameterData[] {
  return parameters.filter(({ mode }) => procedure || (mode !== 'out' && mode !== 'table'));
}

/** The parameters that make up the result. */
export function outputsOf({ parameters }: Pick<RoutineData, 'parameters'>): ParameterData[] {
  return parameters.filter(({ mode }) => mode !== 'in' && mode !== 'variadic');
}

/** The collation of a routine's parameters. As in PostgreSQL, only a quoted body takes its caller's. */
export function collationIn({ standard }: RoutineData, site: CallSite): string | undefined {
  return standard ? undefined : site.collationName;
}

/** The name of a routine's object. */
export function signatureOf(routine: RoutineData): string {
  return `${routine.name}(${inputsOf(routine)
    .map(({ type }) => type)
    .join(', ')})`;
}

/** A schema object as a routine, if it is one. */
export function asRoutine(object: SchemaObject | undefined): SchemaObject<RoutineData> | undefined {
  return object?.kind === 'function' ? (object as SchemaObject<RoutineData>) : undefined;
}

/** The kind that keeps functions and procedures. */
export function routineKind(bindBody: BodyBinder): ObjectKind<RoutineData> {
  return {
    name: 'function',
    standsAlone: true,
    revive: ({ data }, { registry, database }) => ({
      functions: [declare(data, registry, database, bindBody)],
    }),
    renameType: (data, from, to) => ({
      ...data,
      returns: renamedType(data.returns, from, to),
      expression: renamedIn(data.expression, from, to),
      parameters: data.parameters.map((each) => ({
        ...each,
        type: renamedType(each.type, from, to),
        default: renamedIn(each.default, from, to),
      })),
    }),
  };
}

function declare(
  routine: RoutineData,
  registry: Registry,
  database: Database,
  bindBody: BodyBinder,
): SqlFunction {
  const { name, strict, volatility, returnsSet, procedure, language } = routine;
  const inputs = inputsOf(routine);
  const repeated = (type: string): string =>
    type
      .replace(/\[\]$/, '')
      .replace(/^anyarray$/, 'anyelement')
      .replace(/^(anycompatible)array$/, '$1');
  const variadic = inputs.at(-1)?.mode === 'variadic';
  const takesArray = variadic && language === 'sql';
  const bindWhole = (site: CallSite): Implementation => {
    if (!routine.expression || isParserLoaded())
      return bindBody(database, withoutVariadic(routine), site);
    const columns = site.argumentTypes.map((type, at) => ({
      name: `$${at + 1}`,
      type,
      collation: type.collate && collationIn(routine, site),
    }));
    const compiled = database.compile(routine.expression, columns);
    return (...values: unknown[]) => compiled.evaluate(values);
  };
  const definition: SqlFunction = {
    ...{ name, volatility, returnsSet, procedure, variadic },
    // A NULL among the repeated arguments is only an element of their array.
    strict: strict && !takesArray,
    spread: takesArray ? { strict, bind: bindWhole } : undefined,
    writes: language === 'sql' && volatility === 'volatile',
    parameterNames: inputs.map((each) => each.name),
    defaults: inputs.flatMap((each) => each.default ?? []),
    // A type that needs this function is revived after it, so types are looked up when asked for.
    get parameters() {
      return inputs.map(({ type, mode }) =>
        typeNamed(registry, mode === 'variadic' ? repeated(type) : type),
      );
    },
    get returns() {
      return typeNamed(registry, routine.returns);
    },
    get revision() {
      return revisionOf(routine, database.registry, new Set());
    },
    get outputs() {
      const outputs = outputsOf(routine);
      const isAnonymous = outputs.length === 1 && outputs[0].name === undefined && !procedure;
      return isAnonymous
        ? []
        : outputs.map((each, at) => ({
            name: each.name ?? `column${at + 1}`,
            type: typeNamed(registry, each.type),
          }));
    },
    bind(site) {
      if (language === 'internal') return bindInternal(registry, routine.body, definition, site);
      if (!takesArray) return bindWhole(site);
      const fixed = inputs.length - 1;
      const argumentTypes = [
        ...site.argumentTypes.slice(0, fixed),
        site.argumentTypes[fixed].array as Type,
      ];
      const call = bindWhole({ ...site, argumentTypes }) as BoundFunction;
      return (...values: unknown[]) => {
        const leading = values.slice(0, fixed);
        return strict && leading.includes(null) ? null : call(...leading, values.slice(fixed));
      };
    },
  };
  return definition;
}

/** A routine as its body sees it, to which the repeated arguments are one array. */
function withoutVariadic(routine: RoutineData): RoutineData {
  const parameters = routine.parameters.map((each): ParameterData =>
    each.mode === 'variadic' ? { ...each, mode: 'in' } : each,
  );
  return { ...routine, parameters };
}

/** What SQL's keywords call. */
const BEHIND_KEYWORDS = /* @__PURE__ */ new Map([
  ['ilike', '~~*'],
  ['similar', '~'],
  ['zone', 'timezone'],
]);

/**
 * The sum of the revisions of all that a body may call, so that an index on the routine is stale
 * once any is corrected. It goes by the body's words, and so needs no parser.
 */
function revisionOf(routine: RoutineData, registry: Registry, seen: Set<string>): number {
  let sum = 0;
  for (const written of routine.body.toLowerCase().match(/[\w$]+|[-+*/<>=~!@#%^&|`?]+/g) ?? []) {
    const word = BEHIND_KEYWORDS.get(written) ?? written;
    if (seen.has(word)) continue;
    seen.add(word);
    const type = registry.findType(word);
    const casts = type ? registry.casts.filter(({ to }) => to.name === type.name) : [];
    for (const each of [
      ...registry.functionsNamed(word),
      ...registry.operatorsNamed(word),
      ...casts,
    ]) {
      const inner = asRoutine(registry.originOf(each)?.object)?.data;
      sum += inner ? revisionOf(inner, registry, seen) : (each.revision ?? 0);
    }
  }
  return sum;
}

/** The function is found at the first call, so that a missing plugin stops only what needs it. */
function bindInternal(
  registry: Registry,
  name: string,
  declared: SqlFunction,
  site: CallSite,
): Implementation {
  const bind = (): Implementation => {
    const found = findInternal(registry, name, declared.parameters, declared.returns);
    const call = bindFunction(found, {
      ...site,
      argumentTypes: site.argumentTypes.map(storageOf),
      returnType: storageOf(site.returnType),
    });
    return (...values: unknown[]) =>
      found.strict !== false && values.includes(null) ? null : call(...values);
  };
  let call: Implementation | undefined;
  return (...values) => (call ??= bind())(...values);
}
