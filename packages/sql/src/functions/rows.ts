import { bool, type OperatorDefinition } from '@coppice/core';
import { declareComparisons } from '@coppice/core/authoring';
import { isSameType } from '../bind/conversions';
import { sqlError } from '../errors';
import { anyRecord } from '../types/patterns';
import { isUnknown } from '../types/pseudo-types';
import { fieldsOf } from '../types/record';

/** The comparisons of any two rows, whose fields must be of the same types. */
export function rowOperators(): OperatorDefinition[] {
  return declareComparisons(anyRecord, 'record_', bool).map((operator) => ({
    ...operator,
    bind(site) {
      const [left, right] = site.argumentTypes.map((type) => fieldsOf(type) ?? []);
      const isAlike =
        left.length === right.length &&
        left.every(
          ({ type }, at) =>
            isSameType(type, right[at].type) || isUnknown(type) || isUnknown(right[at].type),
        );
      if (!isAlike)
        throw sqlError(
          'datatypeMismatch',
          'cannot compare rows whose fields differ in number or type',
        );
      if (site.argumentTypes[0].compare && operator.bind) return operator.bind(site);
      throw sqlError(
        'undefinedFunction',
        'could not identify a comparison function for a field of a row',
      );
    },
  }));
}
