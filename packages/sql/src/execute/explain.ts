// EXPLAIN: a plan as lines of text.
import type { BindContext } from '../bind/scope';
import type { Query } from '../bind/tree';
import { quoteIdentifier } from '../parse/identifiers';
import { planQuery } from '../plan/query';
import type { Join, Plan, Scan, Step } from '../plan/steps';
import { StatementCompiler } from './compiler';
import { compileRow, type Frame, type Producer, type Row, type Stepper } from './frame';
import { compileBounds, limitOf, prepareSearch } from './scan';

/** What EXPLAIN was asked for. */
export interface ExplainSettings {
  readonly analyze: boolean;
  readonly costs: boolean;
  readonly summary: boolean;
}

/** How often a part ran, how many rows it gave, and the frame that it first ran in. */
interface Tally {
  loops: number;
  rows: number;
  first?: Frame;
}

/** A compiler whose steps and plans count their rows. */
class CountingCompiler extends StatementCompiler {
  readonly tallies = new Map<Step | Plan, Tally>();

  override step(step: Step): Stepper {
    return this.counted(step, super.step(step));
  }

  override plan(plan: Plan): Producer {
    return this.counted(plan, super.plan(plan));
  }

  private counted<Item>(
    part: Step | Plan,
    run: (frame: Frame) => Iterable<Item>,
  ): (frame: Frame) => Iterable<Item> {
    const tally: Tally = { loops: 0, rows: 0 };
    this.tallies.set(part, tally);
    return function* (frame) {
      tally.loops++;
      tally.first ??= [...frame];
      for (const item of run(frame)) yield (tally.rows++, item);
    };
  }
}

/** A line of the plan, the lines of detail under it, and the parts that it reads. */
type Description = readonly [
  title: string,
  details: readonly string[],
  inputs: readonly (Step | Plan)[],
];

/** Describes a query, after running it if asked to. */
export function explain(
  context: BindContext,
  query: Query,
  values: Row,
  settings: ExplainSettings,
): string[] {
  const compiler = new CountingCompiler(context);
  const plan = planQuery(context, query);
  const run = compiler.statement(plan);
  const started = performance.now();
  if (settings.analyze) for (const _ of run(compiler.newFrame(values)));
  const elapsed = performance.now() - started;

  const describeScan = (scan: Scan, part: Step): Description => {
    const [operands, bounds] = [
      compileRow(compiler, scan.operands),
      compileBounds(compiler, scan.slice),
    ];
    const fresh = compiler.newFrame(values);
    const frame = Object.assign(fresh, compiler.tallies.get(part)?.first);
    const search = prepareSearch(compiler, scan);
    const found = search.explain(operands(frame), limitOf(bounds(frame)), {
      result: part === scan ? 'rows' : 'ids',
    });
    const kind = {
      'full scan': 'Seq Scan',
      'index scan': 'Index Scan',
      'index-only scan': 'Index Only Scan',
      'index union': 'Index Union',
      'index intersection': 'Index Intersection',
    }[found.kind];
    const index = found.index === undefined ? '' : ` using ${quoteIdentifier(found.index)}`;
    const { startup, total } = found.cost;
    const cost = settings.costs
      ? `  (cost=${startup.toFixed(0)}..${total.toFixed(0)} rows=${found.rows.toFixed(0)})`
      : '';
    const filters = [
      ...found.filters,
      ...(scan.filter.length > 0 ? [count(scan.filter, 'other condition')] : []),
    ];
    const details = [
      found.conditions.length > 0 && `Index Cond: ${found.conditions.join(' AND ')}`,
      filters.length > 0 && `Filter: ${filters.join(' AND ')}`,
      scan.search.orderBy && `Order: ${found.sorts ? 'sorted afterwards' : 'from the index'}`,
      scan.slice && 'Limit: applied by the scan',
    ];
    return [
      `${kind}${index} on ${quoteIdentifier(found.table)}${cost}`,
      details.filter((line) => typeof line === 'string'),
      [],
    ];
  };

  const lines: string[] = [];
  const write = (part: Step | Plan, indent: string): void => {
    if (part.kind === 'compute' || (part.kind === 'project' && part.input.kind !== 'single'))
      return write(part.input, indent);
    const [title, details, inputs] = describe(part, describeScan);
    const { rows = 0, loops = 0 } = compiler.tallies.get(part) ?? {};
    const actual = settings.analyze ? ` (actual rows=${rows} loops=${loops})` : '';
    const margin = indent === '' ? '  ' : `${indent}      `;
    lines.push(
      `${indent === '' ? '' : `${indent}->  `}${title}${actual}`,
      ...details.map((line) => margin + line),
    );
    for (const input of inputs) write(input, margin);
  };
  const subplans = [...compiler.subplans];
  write(plan, '');
  for (const [name, subplan] of subplans) {
    lines.push(`  ${name}`);
    write(subplan, '    ');
  }
  return settings.analyze && settings.summary
    ? [...lines, `Execution Time: ${elapsed.toFixed(3)} ms`]
    : lines;
}

function count(items: readonly unknown[], noun: string): string {
  return `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
}

function describe(
  part: Step | Plan,
  describeScan: (scan: Scan, part: Step) => Description,
): Description {
  switch (part.kind) {
    case 'scan':
      return describeScan(part, part);
    case 'count': {
      const [title, details] = describeScan(part.scan, part);
      return [`Count by ${title}`, details, []];
    }
    case 'join':
      return [
        joinTitle(part),
        [],
        part.outer.kind === 'single' ? [part.inner] : [part.outer, part.inner],
      ];
    case 'subquery':
      return ['Subquery Scan', [], [part.plan]];
    case 'common':
      return [`CTE Scan on ${quoteIdentifier(part.table.name)}`, [], []];
    case 'set': {
      const name = part.workSlot === undefined ? part.operation : 'recursive union';
      return [
        `${name[0].toUpperCase()}${name.slice(1)}${part.all ? ' all' : ''}`,
        [],
        [part.left, part.right],
      ];
    }
    case 'modify':
      return [
        `${part.command[0]}${part.command.slice(1).toLowerCase()} on ${quoteIdentifier(part.target.table.name)}`,
        [],
        [part.source],
      ];
    case 'values':
      return ['Values Scan', [], []];
    case 'functions':
      return ['Function Scan', [], []];
    case 'single':
    case 'project':
    case 'compute':
      return ['Result', [], []];
    default: {
      const titles = {
        filter: 'Filter',
        group: 'Aggregate',
        window: 'WindowAgg',
        sort: 'Sort',
        distinct: 'Unique',
        limit: 'Limit',
      };
      return [titles[part.kind], [], [part.input]];
    }
  }
}

function joinTitle({ type, kept }: Join): string {
  const side = { inner: '', left: ' Left', full: ' Full' }[type];
  return kept?.keys.length ? `Hash${side} Join` : `Nested Loop${side && `${side} Join`}`;
}
