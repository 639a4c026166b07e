import type { Type } from '../types/type';
import type { Expression } from './expression';

/** What a column may declare beyond its type. */
export interface ColumnOptions<Input = unknown> {
  /** The value of a row that leaves it out. */
  readonly default?: Input;
  /** The same, computed for each row. */
  readonly defaultExpression?: Expression;
  /** Its length or precision, as in `numeric(10, 2)`. */
  readonly modifier?: readonly number[];
  /** The name of the collation that orders it. */
  readonly collation?: string;
  /** Numbers the rows from a sequence of its own. With `always`, a typed write cannot give it. */
  readonly identity?: 'always' | 'byDefault';
}

/** A column's declaration, made by {@link nullable} or {@link column}. */
export interface Column<
  Of extends Type = Type,
  Nullable extends boolean = boolean,
  Optional extends boolean = boolean,
> extends ColumnOptions {
  /** Its type. */
  readonly type: Of;
  /** Whether it may hold NULL. */
  readonly nullable: Nullable;
  /** Carries, for the compiler, whether an insert may leave it out; absent at run time. */
  readonly optional?: Optional;
}

/** A table's columns by name. A bare type is a NOT NULL column. */
export type Columns = Readonly<Record<string, Type | Column>>;

/** What the compiler knows of a column's type. */
export type TypingOf<Declared> = Declared extends {
  readonly type: infer Of;
  readonly nullable: boolean;
}
  ? TypingOf<Of>
  : Declared extends Type
    ? NonNullable<Declared['typing']>
    : never;

/** `null` for a column that may hold it. */
export type NullOf<Declared> = Declared extends { readonly nullable: true } ? null : never;

/** A row as queries return it. */
export type Row<Of extends Columns> = {
  -readonly [Name in keyof Of]: TypingOf<Of[Name]>['output'] | NullOf<Of[Name]>;
};

/** Any of a row's columns, as `update` takes them. */
export type RowPatch<Of extends Columns> = {
  readonly [Name in keyof Of]?: TypingOf<Of[Name]>['input'] | NullOf<Of[Name]>;
};

/** A row as `insert` takes it: columns that are nullable or have a default may be left out. */
export type NewRow<Of extends Columns> = RowPatch<Of> & {
  readonly [
    Name in keyof Of as string extends Name
      ? never
      : Of[Name] extends Column<Type, boolean, true>
        ? never
        : Name
  ]: unknown;
};

/** Declares a column that may hold NULL, which is also its default unless one is given. */
export function nullable<Of extends Type>(
  type: Of,
  options?: ColumnOptions<TypingOf<Of>['input']>,
): Column<Of, true, true> {
  return { ...options, type, nullable: true };
}

/** Declares a NOT NULL column with a default, a precision, a collation or an identity. */
export function column<Of extends Type, const Options extends ColumnOptions<TypingOf<Of>['input']>>(
  type: Of,
  options: Options,
): Column<
  Of,
  false,
  keyof Options & ('default' | 'defaultExpression' | 'identity') extends never ? false : true
> {
  return { ...options, type, nullable: false };
}
