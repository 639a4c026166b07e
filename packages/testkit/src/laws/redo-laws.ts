import { show, type Plugin } from '@coppice/core';
import type { AccessMethod } from '@coppice/core/am';
import { demand, Violation } from '../conformance';

/** The same plugins, in which a method holds each of its log records to their laws. */
export function withRedoLaws(plugins: readonly Plugin[], name: string): Plugin[] {
  const copies = new Map<Plugin, Plugin>();
  const brings = ({ methods = [], includes = [] }: Plugin): boolean =>
    methods.some((method) => method.name === name) || includes.some(brings);
  const watch = (plugin: Plugin): Plugin => {
    if (!brings(plugin)) return plugin;
    const copy = copies.get(plugin) ?? {
      ...plugin,
      includes: plugin.includes?.map(watch),
      methods: plugin.methods?.map((method) => (method.name === name ? watched(method) : method)),
    };
    copies.set(plugin, copy);
    return copy;
  };
  return plugins.map(watch);
}

function watched(method: AccessMethod): AccessMethod {
  const redo: AccessMethod['redo'] = (page, kind, record, length) => {
    const { position } = record;
    checkDescription(kind, () => method.describe(kind, record, length));

    const before = page.u32.slice();
    const [first, second] = [1, 2].map(() => {
      page.u32.set(before);
      record.position = position;
      method.redo(page, kind, record, length);
      return page.u32.slice();
    });
    demand(
      first.every((word, at) => word === second[at]),
      'redo depends on the page and the record alone',
      () => `a record of kind ${kind} changes the same page in two ways`,
    );
  };
  return Object.create(method, { redo: { value: redo } });
}

function checkDescription(kind: number, describe: () => unknown): void {
  const law = 'describe puts each record in words';
  let words: unknown;
  try {
    words = describe();
  } catch (cause) {
    throw new Violation(law, `a record of kind ${kind} gives ${cause}`, cause);
  }
  demand(typeof words === 'string', law, () => `a record of kind ${kind} gives ${show(words)}`);
}
