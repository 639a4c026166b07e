/**
 * Enums: column types whose values are labels in a declared order.
 *
 * @module @coppice/types-enum
 */
export { defineEnum, type EnumType } from './enum-type';
export { anyenum } from './functions';
export { enums } from './plugin';
export { addEnumLabel, createEnum, renameEnumLabel, type AddLabelOptions } from './stored-enums';
