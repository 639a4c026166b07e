// Stored access methods: a plugin's method under another name, with classes of its own.
import type { ObjectKind } from '@coppice/core';

export type MethodData = {
  /** The name of the plugin's method, and of that plugin. */
  readonly method: string;
  readonly plugin: string;
  /** The handler function that the statement named. */
  readonly handler: string;
};

/** Keeps access methods. Like a class, one sleeps while its plugin is not loaded. */
export const methodKind: ObjectKind<MethodData> = {
  name: 'access method',
  yields: true,
  standsAlone: true,
  revive({ name, data }, { registry }) {
    const aliasOf = registry.methods.find(
      (each) => each.name === data.method && registry.originOf(each)?.plugin === data.plugin,
    );
    if (!aliasOf) return {};
    // A method may be an instance, whose hooks are not its own properties.
    const own = { name, aliasOf, default: false, classFor: undefined };
    return { methods: [Object.assign(Object.create(aliasOf) as typeof aliasOf, own)] };
  },
};
