import type { OperatorClass, Plugin } from '@coppice/core';
import { gistClass } from './classes/gist';
import { spgistClass } from './classes/spgist';
import { networkCasts, networkFunctions, networkOperators } from './declarations';
import { cidr, inet } from './types';

/** `inet` and `cidr`, with their operators, functions, and classes for SP-GiST, GiST and the B-tree. */
export const networks: Plugin = /* @__PURE__ */ declareNetworks();

function declareNetworks(): Plugin {
  const btreeClass = (name: string): OperatorClass => ({
    name,
    description: 'The order of addresses.',
    method: 'btree',
    family: 'network_ops',
    type: inet,
    default: name === 'inet_ops',
    operators: ['<', '<=', '=', '>=', '>'],
    supportFunctions: { 1: 'network_cmp' },
  });
  return {
    name: 'networks',
    yields: true,
    types: [inet, cidr],
    operators: networkOperators(),
    functions: networkFunctions(),
    casts: networkCasts(),
    classes: [btreeClass('inet_ops'), btreeClass('cidr_ops'), gistClass(), spgistClass()],
  };
}
