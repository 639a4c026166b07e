import { anyelement, type ClassOperator, type TypePattern } from '@coppice/core';
import { RELATIONS } from '../algebra/relations';
import { anymultirange, anyrange } from '../types/patterns';

/** Every operator that an index on ranges, or on multiranges, can search by. */
export function searchOperators(indexed: TypePattern): ClassOperator[] {
  return [
    ...[indexed, indexed === anyrange ? anymultirange : anyrange].flatMap((operand) =>
      Object.keys(RELATIONS).map((name) => ({ name, operand })),
    ),
    { name: '@>', operand: anyelement },
    { name: '=', operand: indexed },
  ];
}
