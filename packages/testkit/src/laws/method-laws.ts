import { type Plugin } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { AccessMethod } from '@coppice/core/am';
import { demand, Violation } from '../conformance';
import { WatchedPages } from './watched-pages';

/** A method takes one in this many of the steps that core offers, so that writes come between. */
const OFFERS_PER_STEP = 12;

/** Holds a method's pages and vacuum to their laws, in databases that have one index each. */
export class PageWatch {
  /** Open the database with these. */
  readonly plugins: readonly Plugin[];
  /** Core uses only what it opened last. */
  private pages: WatchedPages | undefined;

  constructor(plugins: readonly Plugin[], name: string) {
    this.plugins = withMethod(plugins, name, (method) =>
      overriding(method, {
        open: (context) =>
          method.open({ ...context, pages: (this.pages = new WatchedPages(context.pages)) }),
        vacuum(index, isDead) {
          const result = method.vacuum(index, isDead);
          demandNoneDead(method, index, isDead);
          return result;
        },
      }),
    );
  }

  /** Call when the index has been used since the last rollback. */
  demandAllLogged(): void {
    this.pages?.demandAllUnchanged();
  }
}

/** The same plugins, in which a method holds each of its log records to their laws. */
export function withRedoLaws(plugins: readonly Plugin[], name: string): Plugin[] {
  return withMethod(plugins, name, watchingRedo);
}

/** The same plugins, in which each step of a method's vacuum is as short as its law allows. */
export function withShortSteps(plugins: readonly Plugin[], name: string): Plugin[] {
  // Counting for each open index makes a history go the same way whenever it is replayed.
  const offers = new WeakMap<object, number>();
  return withMethod(plugins, name, (method) => {
    const vacuumStep: AccessMethod['vacuumStep'] = (index, step) => {
      const offer = offers.get(Object(index)) ?? 0;
      offers.set(Object(index), offer + 1);
      if (offer % OFFERS_PER_STEP !== 0) return false;
      let asked = 0;
      return method.vacuumStep?.(index, { ...step, isSpent: () => asked++ > 0 }) ?? true;
    };
    return method.vacuumStep ? overriding(method, { vacuumStep }) : method;
  });
}

function withMethod(
  plugins: readonly Plugin[],
  name: string,
  watched: (method: AccessMethod) => AccessMethod,
): Plugin[] {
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

function demandNoneDead(
  method: AccessMethod,
  index: unknown,
  isDead: (version: number) => boolean,
): void {
  const reached = new Set<number>();
  method.check(index, {
    page: (number) => reached.size < reached.add(number).size,
    problem() {},
    entry(version) {
      const detail = (): string => `an entry of the dead row ${Math.floor(version)} is left`;
      demand(!isDead(version), 'vacuum removes every dead entry', detail);
    },
  });
}

function watchingRedo(method: AccessMethod): AccessMethod {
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
  return overriding(method, { redo });
}

/** A copy of a method, which may be an instance of a class, with other hooks. */
function overriding(method: AccessMethod, hooks: Partial<AccessMethod>): AccessMethod {
  return Object.setPrototypeOf({ ...method, ...hooks }, method);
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
