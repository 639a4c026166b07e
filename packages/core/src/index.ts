/**
 * The Coppice engine: databases, tables, queries, scalar types and the plugin contracts.
 *
 * @module @coppice/core
 */

// Errors and bytes
export { ByteReader } from './base/byte-reader';
export { ByteWriter } from './base/byte-writer';
export { CoppiceError, isCoppiceError, show, type ErrorFields } from './base/error';
export type { Json } from './base/json';
export { SqlState } from './base/sql-state';

// Defining types
export type { Collation, CollationProvider } from './types/collation';
export { defineType } from './types/define-type';
export { combineHashes, extendHash, hashBytes } from './types/hash';
export { defaultSettings, type Settings } from './types/settings';
export {
  baseOf,
  comparatorOf,
  type ArrayOf,
  type ArrayOperands,
  type Comparator,
  type Comparisons,
  type Ordinal,
  type Type,
  type TypeDefinition,
  type TypeModifier,
  type TypeStatistics,
} from './types/type';
export {
  anyarray,
  anyelement,
  isPattern,
  matchSignature,
  type TypeBindings,
  type TypePattern,
  type TypeRef,
} from './types/type-pattern';

// Defining plugins
export { declareComparisons } from './plugin/comparisons';
export {
  bindFunction,
  parametersOf,
  type Accumulator,
  type AggregateDefinition,
  type BoundFunction,
  type Callable,
  type CallSite,
  type CastDefinition,
  type FunctionDefinition,
  type Implementation,
  type OperatorDefinition,
} from './plugin/function';
export type { ClassOperator, OperatorClass, OperatorFamily } from './plugin/operator-class';
export {
  definePlugin,
  type Declarations,
  type ObjectKind,
  type Plugin,
  type RevivalContext,
  type SchemaObject,
  type VirtualTable,
} from './plugin/plugin';
export type { Origin, Registry, Resolved } from './plugin/registry';
export type {
  OptionDefinition,
  OptionDefinitions,
  OptionInput,
  OptionValue,
  OptionValues,
} from './plugin/reloptions';

// Storage
export { opfs, type OpfsOptions } from './browser/opfs';
export type { Storage, StorageFile } from './storage/file';

// Scalar types
export { isSpace, trimSpace } from './base/whitespace';
export { bool } from './scalars/bool';
export { bytea } from './scalars/bytea';
export { collations } from './scalars/collations';
export { date, type DateInput } from './scalars/datetime/date';
export { datetimes } from './scalars/datetime/datetimes';
export { interval, type IntervalFields, type IntervalInput } from './scalars/datetime/interval';
export { time, type TimeInput } from './scalars/datetime/time';
export {
  timestamp,
  timestamptz,
  type TimestampInput,
  type TimestampTzInput,
} from './scalars/datetime/timestamp';
export {
  CalendarDate,
  Interval,
  TimeOfDay,
  Timestamp,
  TimestampTz,
  type Moment,
} from './scalars/datetime/values';
export { formatFloat8, parseFloat8 } from './scalars/float-text';
export { compareFloats, float4, float8, hashFloat } from './scalars/floats';
export { int2, int4, int8 } from './scalars/integers';
export { json } from './scalars/json';
export { Decimal } from './scalars/numeric/decimal';
export { numeric, type NumericInput } from './scalars/numeric/numeric';
export { numerics } from './scalars/numeric/numerics';
export { Printable } from './scalars/printable';
export { bpchar, varchar } from './scalars/standard/characters';
export { standardFunctions } from './scalars/standard/standard-functions';
export { compareText, text, type TextOperands } from './scalars/text';
export { uuid } from './scalars/uuid';
export {
  arrayDimensions,
  arrayElements,
  buildArray,
  mapArray,
  type ArrayDimension,
} from './types/array/array-shape';

// Databases
export {
  column,
  nullable,
  type Column,
  type ColumnOptions,
  type Columns,
  type NewRow,
  type NullOf,
  type Row,
  type RowPatch,
  type TypingOf,
} from './api/column';
export type {
  Database,
  DatabaseSettings,
  DatabaseStatistics,
  ObjectDefinition,
  OpenOptions,
  Sequence,
} from './api/database';
export type {
  CheckConstraint,
  ColumnName,
  ConstraintOptions,
  Constraints,
  DropOptions,
  ExclusionConstraint,
  ForeignKey,
  IndexDefinition,
  IndexKey,
  IndexKeys,
  Persistence,
  ReferentialAction,
  RowFilter,
  SequenceDefinition,
  TableDefinition,
  UniqueConstraint,
} from './api/definitions';
export type { CompiledExpression, Expression } from './api/expression';
export type { ExplainOptions, Plan } from './api/plan';
export type {
  Condition,
  Entry,
  OperandsOf,
  OperatorOf,
  OriginOf,
  Query,
  Searchable,
} from './api/query';
export type {
  Comparison,
  Cursor,
  Ordering,
  Predicate,
  PreparedSearch,
  Relation,
  Search,
} from './api/relation';
export type {
  ColumnInfo,
  ConstraintInfo,
  Dependency,
  Described,
  IndexInfo,
  IndexKeyInfo,
  Schema,
  SchemaAddress,
  SequenceInfo,
  TableInfo,
} from './api/schema';
export type {
  ColumnChanges,
  Index,
  InsertOptions,
  Table,
  TableSize,
  UpsertOptions,
} from './api/table';
export { constant, constantValue } from './expression/constant';
export { open, type Location } from './open';
export {
  salvage,
  type SalvagedTable,
  type SalvageOptions,
  type SalvageReport,
} from './salvage/salvage';
