/**
 * `jsonb` and `jsonpath`: documents that can be searched and indexed.
 *
 * @module @coppice/types-json
 */
export { jsonb, type JsonbOperands, type JsonbType } from './jsonb';
export { jsonpath, type JsonPath } from './jsonpath';
export { jsonbs } from './plugin';
export {
  jsonNull,
  type JsonbDocument,
  type JsonbInput,
  type JsonbPart,
  type JsonNull,
} from './value/javascript';
export type { JsonKind } from './value/json-part';
export type { Jsonb } from './value/jsonb-value';
