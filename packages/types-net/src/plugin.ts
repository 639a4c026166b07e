import type { OperatorClass, Plugin } from '@coppice/core';
import { gistClass } from './classes/gist';
import { spgistClass } from './classes/spgist';
import { networkCasts, networkFunctions, networkOperators } from './declarations';
import { cidr, inet } from './types';

/** `inet` and `cidr`, with their operators, functions, and classes for SP-GiST, GiST and the B-tree. */
export const networks: Plugin = /* @__PURE__ */ declareNetworks();

function declareNetworks(): Plugin {
  // PostgreSQL's scripts name `cidr_ops`, though it is no different.
  const plainClasses = (method: string, operators: OperatorClass['operators']): OperatorClass[] =>
    ['inet_ops', 'cidr_ops'].map((name) => ({
      name,
      description: 'Addresses as they compare.',
      method,
      family: 'network_ops',
      type: inet,
      default: name === 'inet_ops',
      operators,
    }));
  return {
    name: 'networks',
    yields: true,
    types: [inet, cidr],
    operators: networkOperators(),
    functions: networkFunctions(),
    casts: networkCasts(),
    classes: [
      ...plainClasses('btree', ['<', '<=', '=', '>=', '>']),
      ...plainClasses('hash', [{ name: '=', operand: inet, strategy: 1 }]),
      gistClass(),
      spgistClass(),
    ],
  };
}
