import { definePlugin, type Plugin } from '@coppice/core';
import { method } from './method';
import { textOps } from './text-ops';

/** The access method `spgist`, and its class `text_ops`. Type plugins bring the other classes. */
export const spgist: Plugin = /* @__PURE__ */ definePlugin({
  name: 'spgist',
  methods: [method],
  classes: [textOps],
});
