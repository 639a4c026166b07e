import { ByteReader, ByteWriter } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import {
  hookError,
  type IndexColumn,
  type IndexContext,
  type Page,
  type PageViews,
  type ScanShape,
} from '@coppice/core/am';
import { tooLarge, type ClassForm, type FormSearch, type Reshaping } from './form';
import { newTuple, readLabels, readTuple, type Tuple } from './item';
import { KeyBatch, type KeyRange } from './key-batch';
import {
  field,
  FIXED,
  LABELLED,
  LEVEL,
  MAX_KEY_BYTES,
  MAX_NODES,
  MAX_PREFIX_BYTES,
  NO_LINK,
  PREFIX_BYTES,
  prefixOffset,
} from './layout';
import type {
  SpgistChoice,
  SpgistClass,
  SpgistCodec,
  SpgistConfig,
  SpgistSplit,
  SpgistTuple,
} from './opclass';
import { PlainSearch } from './plain-search';

/** Every key that is tested must be decoded, so runs are shorter than in the batch form. */
const RUN_LIMIT = 32;

/** A class in the plain form. */
export class PlainForm implements ClassForm {
  readonly runLimit = RUN_LIMIT;
  readonly keyCost = 40;
  readonly rootTraversal = [];
  readonly shortens: boolean;
  readonly returnsValues: boolean;
  readonly lossy: boolean;
  private readonly column: IndexColumn;
  private readonly keyCodec: Required<SpgistCodec<unknown>>;
  private readonly prefixCodec: Required<SpgistCodec<unknown>>;
  private readonly reader = new ByteReader();
  private readonly writer = new ByteWriter();

  constructor(
    readonly owner: string,
    private readonly opclass: SpgistClass,
    private readonly context: IndexContext,
    private readonly config: SpgistConfig<unknown, unknown>,
  ) {
    this.column = context.columns[0];
    this.shortens = config.shortens === true;
    this.returnsValues = opclass.restore !== undefined || !(this.shortens || opclass.compress);
    this.lossy = opclass.compress !== undefined && !this.returnsValues;
    this.keyCodec = guardCodec(owner, config.key ?? this.column.type);
    this.prefixCodec = config.prefix ? guardCodec(owner, config.prefix) : this.keyCodec;
  }

  newBatch(): KeyBatch {
    return new KeyBatch(0, this.keyCodec);
  }

  add(batch: KeyBatch, value: unknown, version: number): void {
    let key = value;
    try {
      if (this.opclass.compress) key = this.opclass.compress(value, this.column);
      if (key === undefined) throw 'it returned no key';
    } catch (cause) {
      throw hookError(this.owner, 'compress', cause);
    }
    const size = this.keyCodec.size(key);
    if (size > MAX_KEY_BYTES && !this.shortens) {
      throw tooLarge(this.context, 'key', size, MAX_KEY_BYTES);
    }
    batch.add(version);
    batch.addKey(key, size);
  }

  split(batch: KeyBatch, { from, to }: KeyRange, sample: readonly number[], level: number): Tuple {
    const keys = batch.keys.slice(from, to);
    const sampled = sample.map((position) => batch.keys[position]);
    // A key outside the sample may not fit its prefix. Then the class must see them all.
    const tuple =
      this.deal(batch, from, keys, this.pickSplit(sampled, level)) ??
      this.deal(batch, from, keys, this.pickSplit(keys.slice(), level));
    if (tuple) return tuple;
    throw hookError(this.owner, 'choose', 'it splits the tuple that pickSplit made for the key');
  }

  choose(batch: KeyBatch, position: number, page: Page, offset: number): number | Reshaping {
    const choice = this.ask(batch.keys[position], this.decodeTuple(page, offset));
    if (choice.kind === 'descend') {
      if (this.shortens && choice.rest !== undefined) batch.keys[position] = choice.rest;
      return choice.node;
    }
    const tuple = readTuple(page, offset);
    if (choice.kind === 'add') {
      tuple.links.push(NO_LINK);
      tuple.labels.push(choice.label);
      return { tuple };
    }
    tuple.prefix = this.encodePrefix(choice.lower);
    const prefix = this.encodePrefix(choice.upper);
    return { tuple, above: { ...tuple, prefix, links: [NO_LINK], labels: [choice.label] } };
  }

  decodeTuple(page: PageViews, offset: number): SpgistTuple<unknown> {
    const reader = this.reader.seek(page, prefixOffset(page, offset));
    const prefix = this.prefixCodec.decode(reader, field(page, offset, PREFIX_BYTES));
    return { prefix, level: field(page, offset, LEVEL), labels: readLabels(page, offset) };
  }

  search(shape: ScanShape): FormSearch {
    return new PlainSearch(this, this.opclass, this.config, this.column, shape);
  }

  /** Has the class make a tuple, and returns it as it will be read back from a page. */
  private pickSplit(keys: readonly unknown[], level: number): NewTuple {
    let split: SpgistSplit<unknown>;
    let labels: number[] = [];
    try {
      split = this.opclass.pickSplit(keys, level, this.column);
      if (split?.prefix === undefined) throw `it returned ${show(split)}, which has no prefix`;
      for (const label of split.labels ?? []) labels = [...labels, this.newLabel(label, labels)];
    } catch (cause) {
      throw hookError(this.owner, 'pickSplit', cause);
    }
    const stored = this.encodePrefix(split.prefix);
    const prefix = this.prefixCodec.decode(this.reader.seek(this.writer, 0), stored.length);
    return { stored, tuple: { prefix, level, labels } };
  }

  /** Deals keys out to the nodes of a new tuple. Gives up if one of them would split it. */
  private deal(batch: KeyBatch, from: number, keys: unknown[], made: NewTuple): Tuple | undefined {
    const { tuple } = made;
    const { labels, level } = tuple;
    for (let key = 0; key < keys.length; key++) {
      let choice = this.ask(keys[key], tuple);
      if (choice.kind === 'add') {
        labels.push(choice.label);
        choice = this.ask(keys[key], tuple);
      }
      if (choice.kind === 'split') return undefined;
      if (choice.kind === 'add') throw hookError(this.owner, 'choose', 'it keeps adding nodes');
      batch.nodes[key] = choice.node;
      if (this.shortens) batch.keys[from + key] = choice.rest ?? keys[key];
    }
    const { nodeCount } = this.config;
    const links = new Array<number>(nodeCount ?? labels.length).fill(NO_LINK);
    return newTuple(nodeCount ? FIXED : LABELLED, level, links, made.stored, labels);
  }

  /** Calls `choose`, and makes sure that its answer can be carried out. */
  private ask(key: unknown, tuple: SpgistTuple<unknown>): SpgistChoice<unknown, unknown> {
    try {
      const choice = this.opclass.choose(key, tuple, this.column);
      if (choice?.kind === 'descend') {
        const { node } = choice;
        const count = this.config.nodeCount ?? tuple.labels.length;
        if (node >>> 0 !== node || node >= count) throw `it chose node ${show(node)} of ${count}`;
      } else if (choice?.kind === 'add' || choice?.kind === 'split') {
        this.newLabel(choice.label, choice.kind === 'add' ? tuple.labels : []);
      } else {
        throw `it returned ${show(choice)}, whose kind is not descend, add or split`;
      }
      return choice;
    } catch (cause) {
      throw hookError(this.owner, 'choose', cause);
    }
  }

  private newLabel(label: number, labels: readonly number[]): number {
    if (this.config.nodeCount) throw 'a class with a nodeCount cannot label nodes';
    if ((label | 0) !== label) throw `the label ${show(label)} is not a 32-bit integer`;
    if (labels.includes(label)) throw `the tuple already has the label ${label}`;
    if (labels.length === MAX_NODES) throw `a tuple cannot have over ${MAX_NODES} nodes`;
    return label;
  }

  private encodePrefix(prefix: unknown): Uint8Array {
    const { writer } = this;
    writer.length = 0;
    this.prefixCodec.encode(prefix, writer);
    if (writer.length <= MAX_PREFIX_BYTES) return writer.toBytes();
    throw tooLarge(this.context, 'prefix', writer.length, MAX_PREFIX_BYTES);
  }
}

/** What `pickSplit` made: the tuple for hooks, and its prefix for the page. */
interface NewTuple {
  readonly tuple: SpgistTuple<unknown> & { readonly labels: number[] };
  readonly stored: Uint8Array;
}

/** A codec that can tell sizes, and whose failures name their hook. */
function guardCodec(owner: string, codec: SpgistCodec<unknown>): Required<SpgistCodec<unknown>> {
  const scratch = new ByteWriter();
  return {
    encode(value, out) {
      try {
        codec.encode(value, out);
      } catch (cause) {
        throw hookError(owner, 'encode', cause);
      }
    },
    decode(from, length) {
      try {
        return codec.decode(from, length);
      } catch (cause) {
        throw hookError(owner, 'decode', cause);
      }
    },
    size(value) {
      try {
        if (codec.size) return codec.size(value);
      } catch (cause) {
        throw hookError(owner, 'size', cause);
      }
      scratch.length = 0;
      this.encode(value, scratch);
      return scratch.length;
    },
  };
}
