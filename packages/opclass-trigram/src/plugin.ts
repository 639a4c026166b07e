import type { Plugin } from '@coppice/core';
import { standardFunctions } from '@coppice/core/functions';
import { ginClass } from './gin-ops';
import { gistClass } from './gist-ops';
import { trigramFunctions, trigramOperators } from './operators';
import { thresholdDefinitions } from './thresholds';
import { unaccents } from './unaccent';

/**
 * Similarity of text, and the classes `gin_trgm_ops` and `gist_trgm_ops`, which also serve `LIKE`,
 * `ILIKE` and regular expressions. Load `gin` or `gist` beside it to index.
 */
export const trigrams: Plugin = {
  name: 'trigrams',
  yields: true,
  includes: [standardFunctions, unaccents],
  extensions: ['pg_trgm'],
  settings: /* @__PURE__ */ thresholdDefinitions(),
  operators: /* @__PURE__ */ trigramOperators(),
  functions: /* @__PURE__ */ trigramFunctions(),
  classes: [/* @__PURE__ */ ginClass(), /* @__PURE__ */ gistClass()],
};
