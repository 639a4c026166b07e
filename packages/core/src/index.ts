/**
 * The Coppice engine: databases, tables, queries, scalar types and the plugin contracts.
 *
 * @module @coppice/core
 */

// Errors and bytes
export { ByteReader } from './base/byte-reader';
export { ByteWriter } from './base/byte-writer';
export { CoppiceError, isCoppiceError, type ErrorFields } from './base/error';
export type { Json } from './base/json';
export { SqlState } from './base/sql-state';

// Defining types
export type { Collation, CollationProvider } from './contracts/types/collation';
export { defineType } from './contracts/types/define-type';
export { defaultSettings, type Settings } from './contracts/types/settings';
export type {
  ArrayOf,
  ArrayOperands,
  Comparator,
  Comparisons,
  Ordinal,
  Type,
  TypeDefinition,
  TypeModifier,
  TypeStatistics,
} from './contracts/types/type';
export { actualTypeOf } from './contracts/types/type';
export {
  anyarray,
  anyelement,
  anyRecord,
  anyType,
  type TypeBindings,
  type TypePattern,
  type TypeRef,
} from './contracts/types/type-pattern';

// Defining plugins
export type {
  Accumulator,
  AggregateDefinition,
  BoundFunction,
  Callable,
  CallSite,
  CastDefinition,
  FunctionDefinition,
  Implementation,
  ImpliedCondition,
  OperatorDefinition,
} from './contracts/plugin/function';
export type {
  ClassOperator,
  OperatorClass,
  OperatorFamily,
} from './contracts/plugin/operator-class';
export {
  definePlugin,
  type Declarations,
  type ObjectKind,
  type Plugin,
  type RevivalContext,
  type VirtualTable,
} from './contracts/plugin/plugin';
export type { SchemaObject } from './contracts/plugin/schema-object';
export type { Origin, Registry, Resolved } from './contracts/plugin/registry';
export type {
  OptionDefinition,
  OptionDefinitions,
  OptionInput,
  OptionValue,
  OptionValues,
} from './contracts/plugin/reloptions';

// Storage
export { opfs, type OpfsOptions } from './storage/browser/opfs';
export type { Storage, StorageFile } from './storage/file';

// Scalar types
export { bool } from './library/scalars/bool';
export { bytea } from './library/scalars/bytea';
export { collations } from './library/scalars/collations';
export { date, type DateInput } from './library/datetime/date';
export { datetimes } from './library/datetime/datetimes';
export { interval, type IntervalFields, type IntervalInput } from './library/datetime/interval';
export { time, type TimeInput } from './library/datetime/time';
export {
  timestamp,
  timestamptz,
  type TimestampInput,
  type TimestampTzInput,
} from './library/datetime/timestamp';
export {
  CalendarDate,
  Interval,
  TimeOfDay,
  Timestamp,
  TimestampTz,
  type Moment,
} from './library/datetime/values';
export { float4, float8 } from './library/scalars/floats';
export { int2, int4, int8 } from './library/scalars/integers';
export { asJson, json } from './library/scalars/json';
export { Decimal } from './library/decimal/decimal';
export { numeric, type NumericInput } from './library/decimal/numeric';
export { numerics } from './library/decimal/numerics';
export { bpchar, varchar } from './library/functions/characters';
export { standardFunctions } from './library/functions/standard-functions';
export { text, type TextOperands } from './library/scalars/text';
export { uuid } from './library/scalars/uuid';
export {
  arrayDimensions,
  arrayElements,
  buildArray,
  mapArray,
  type ArrayDimension,
} from './contracts/types/array/array-shape';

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
} from './contracts/api/column';
export type {
  Database,
  DatabaseSettings,
  DatabaseStatistics,
  ObjectDefinition,
  OpenOptions,
  Sequence,
} from './contracts/api/database';
export type {
  CheckConstraint,
  ColumnName,
  ConstraintOptions,
  Constraints,
  DropOptions,
  ExclusionConstraint,
  ForeignKey,
  IfNotExists,
  IndexDefinition,
  IndexKey,
  IndexKeys,
  Persistence,
  ReferentialAction,
  RowFilter,
  SequenceDefinition,
  TableDefinition,
  UniqueConstraint,
} from './contracts/api/definitions';
export { functionOf, type CompiledExpression, type Expression } from './contracts/api/expression';
export type { ExplainOptions, Plan } from './contracts/api/plan';
export type {
  Condition,
  Entry,
  OperandsOf,
  OperatorOf,
  OriginOf,
  Query,
  Searchable,
} from './contracts/api/query';
export type {
  Comparison,
  Cursor,
  Ordering,
  Predicate,
  PreparedSearch,
  Relation,
  Search,
} from './contracts/api/relation';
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
} from './contracts/api/schema';
export type {
  ColumnChanges,
  Index,
  InsertOptions,
  Table,
  TableSize,
  UpsertOptions,
} from './contracts/api/table';
export type {
  Isolation,
  PinnedState,
  Transaction,
  TransactionOptions,
  TurnOptions,
} from './contracts/api/transaction';
export { constant, constantValue } from './tables/expression/constant';
export { open, type Location } from './database/open';
export {
  salvage,
  type SalvagedTable,
  type SalvageOptions,
  type SalvageReport,
} from './database/salvage/salvage';

// Deprecated here
export {
  baseOf,
  bindFunction,
  combineHashes,
  comparatorOf,
  compareFloats,
  compareText,
  declareComparisons,
  extendHash,
  formatFloat8,
  hashBytes,
  hashFloat,
  isPattern,
  isSpace,
  matchSignature,
  parametersOf,
  parseFloat8,
  Printable,
  show,
  trimSpace,
} from './deprecated';
