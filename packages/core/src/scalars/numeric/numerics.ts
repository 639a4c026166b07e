import type { Plugin } from '../../plugin/plugin';
import { numeric } from './numeric';

/** The type `numeric`. */
export const numerics: Plugin = { name: 'numerics', types: [numeric] };
