// A third party's plugin: a function, and a range type whose canonical form is JavaScript.
import { definePlugin, int4 } from '@coppice/core';
import { defineRange, halfOpen } from '@coppice/types-range';

const pages = defineRange({ name: 'pages', subtype: int4, canonical: halfOpen((n) => n + 1) });
const triple = { name: 'triple', parameters: [int4], returns: int4, call: (n) => 3 * n };

export default definePlugin({ name: 'books', includes: [pages.plugin], functions: [triple] });
