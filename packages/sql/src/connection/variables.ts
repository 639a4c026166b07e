// What SET changes and SHOW shows.
import { bool, type Database, type DatabaseSettings, type OptionDefinition } from '@coppice/core';
import { sqlError, unsupported } from '../errors';
import { refuseLacking } from '../lacking/refuse-lacking';

/** The modes of the transaction that is open, or that a statement would run in. */
interface Modes {
  readonly isolation: string;
  readonly isReadOnly: boolean;
}

interface Variable {
  /** Its name as SHOW spells it, if that is not in lower case. */
  readonly label?: string;
  readonly initial: string;
  /** Checks a value, and returns it as SHOW spells it. Without this, it cannot be set. */
  read?(value: string, name: string): string;
  /** The setting of the database that holds it. */
  readonly setting?: keyof DatabaseSettings;
  /** Its value, if that is the transaction's. */
  current?(modes: Modes): string;
  /** Whether Coppice has nothing for it to change. */
  readonly isInert?: boolean;
}

function invalid(name: string, value: string): Error {
  return sqlError('invalidParameterValue', `invalid value for parameter "${name}": "${value}"`);
}

function readSwitch(value: string, name: string): string {
  try {
    return bool.parse(value) ? 'on' : 'off';
  } catch {
    throw invalid(name, value);
  }
}

function readDigits(value: string, name: string): string {
  const digits = /^\s*[-+]?[\d.]+\s*$/.test(value) ? Math.round(Number(value)) : NaN;
  if (digits >= -15 && digits <= 3) return String(digits);
  throw invalid(name, value);
}

function readLevel(value: string, name: string): string {
  if (/^(debug[1-5]?|log|info|notice|warning|error)$/i.test(value)) return value.toLowerCase();
  throw invalid(name, value);
}

function readIsolation(value: string, name: string): string {
  if (/^(read (un)?committed|repeatable read|serializable)$/i.test(value))
    return value.toLowerCase();
  throw invalid(name, value);
}

/** The name of a zone with its usual capitals. */
function spellZone(name: string): string {
  const names = ['UTC', ...Intl.supportedValuesOf('timeZone')];
  return names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
}

/** A bare number of hours counts east of Greenwich, and is kept as the POSIX rule that says so. */
function readZone(value: string): string {
  if (!/^\s*[-+]?(\d+\.?\d*|\.\d+)\s*$/.test(value)) return spellZone(value);
  const minutes = Math.round(Math.abs(Number(value)) * 60);
  const parts = [Math.floor(minutes / 60), minutes % 60 || []].flat();
  const clock = parts.map((part) => String(part).padStart(2, '0')).join(':');
  return Number(value) < 0 ? `<-${clock}>+${clock}` : `<+${clock}>-${clock}`;
}

/** A variable that takes only the values which describe what Coppice does anyway. */
function only(initial: string, allowed: RegExp, label?: string): Variable {
  const read = (value: string, name: string): string => {
    if (allowed.test(value)) return initial;
    throw unsupported(`setting ${name} to "${value}"`);
  };
  return { initial, label, read };
}

function inert(initial: string, read = (value: string, _name: string) => value): Variable {
  return { initial, read, isInert: true };
}

const PLANNER_HINTS = `async_append bitmapscan distinct_reordering gathermerge group_by_reordering hashagg
  hashjoin incremental_sort material memoize mergejoin nestloop parallel_append parallel_hash
  partition_pruning partitionwise_aggregate partitionwise_join presorted_aggregate
  self_join_elimination sort tidscan`;
const MEMORY =
  'work_mem maintenance_work_mem effective_cache_size temp_buffers gin_pending_list_limit';
const COSTS = `random_page_cost seq_page_cost cpu_tuple_cost cpu_index_tuple_cost cpu_operator_cost
  default_statistics_target max_parallel_workers_per_gather max_parallel_maintenance_workers
  max_parallel_workers parallel_setup_cost parallel_tuple_cost min_parallel_table_scan_size
  min_parallel_index_scan_size hash_mem_multiplier from_collapse_limit join_collapse_limit
  effective_io_concurrency maintenance_io_concurrency`;
const TIMEOUTS =
  'statement_timeout lock_timeout idle_in_transaction_session_timeout transaction_timeout';

/** A setting that a plugin declares. The database checks its value. */
function pluginVariable(name: string, option: OptionDefinition): Variable {
  const read = (value: string): string => {
    if (option.type === 'boolean') return readSwitch(value, name);
    if (typeof option.default === 'number' && value.trim() === '') throw invalid(name, value);
    return value;
  };
  return { initial: String(option.default), read, setting: name as keyof DatabaseSettings };
}

function declareVariables({ registry }: Database): Map<string, Variable> {
  const all = (names: string, variable: Variable, prefix = ''): [string, Variable][] =>
    names.split(/\s+/).map((name) => [prefix + name, variable]);
  const own: Record<string, Variable> = {
    timezone: { label: 'TimeZone', initial: 'UTC', read: readZone, setting: 'timeZone' },
    extra_float_digits: { initial: '1', read: readDigits, setting: 'extraFloatDigits' },
    enable_seqscan: { initial: 'on', read: readSwitch, setting: 'enableFullScan' },
    enable_indexscan: { initial: 'on', read: readSwitch, setting: 'enableIndexScan' },
    enable_indexonlyscan: { initial: 'on', read: readSwitch, setting: 'enableIndexOnlyScan' },
    check_function_bodies: { initial: 'on', read: readSwitch },
    client_min_messages: { initial: 'notice', read: readLevel },
    jit: inert('off', readSwitch),
    geqo: inert('on', readSwitch),
    parallel_leader_participation: inert('on', readSwitch),
    debug_parallel_query: inert('off'),
    gin_fuzzy_search_limit: inert('0'),
    plan_cache_mode: inert('auto'),
    constraint_exclusion: inert('partition'),
    synchronous_commit: inert('on'),
    application_name: { initial: '', read: (value) => value },
    search_path: { initial: '"$user", public', read: (value) => value },
    row_security: { initial: 'on', read: readSwitch },
    xmloption: { initial: 'content', read: (value) => value },
    client_encoding: only('UTF8', /^(utf-?8|unicode)$/i),
    standard_conforming_strings: only('on', /^(on|true)$/i),
    datestyle: only('ISO, MDY', /^iso(, *mdy)?$/i, 'DateStyle'),
    intervalstyle: only('postgres', /^postgres$/i, 'IntervalStyle'),
    ...Object.fromEntries(all('monetary numeric time messages', only('C', /^(C|POSIX)$/), 'lc_')),
    bytea_output: only('hex', /^hex$/i),
    default_tablespace: only('', /^$/),
    default_table_access_method: only('heap', /^heap$/),
    default_with_oids: only('off', /^(off|false)$/i),
    server_encoding: { initial: 'UTF8' },
    server_version: { initial: '18.0' },
    server_version_num: { initial: '180000' },
    default_transaction_isolation: { initial: 'read committed', read: readIsolation },
    default_transaction_read_only: { initial: 'off', read: readSwitch },
    transaction_isolation: { initial: '', current: ({ isolation }) => isolation },
    transaction_read_only: {
      initial: '',
      current: ({ isReadOnly }) => (isReadOnly ? 'on' : 'off'),
    },
  };
  return new Map([
    ...Object.entries(own),
    ...registry.plugins
      .flatMap(({ settings = {} }) => Object.entries(settings))
      .map(([name, option]) => [name.toLowerCase(), pluginVariable(name, option)] as const),
    ...all(PLANNER_HINTS, inert('on', readSwitch), 'enable_'),
    ...all(MEMORY, inert('4MB')),
    ...all(COSTS, inert('1')),
    ...all(TIMEOUTS, only('0', /^0$/)),
  ]);
}

/** The variables of one connection. Those that the database has settings for live there. */
export class Variables {
  private readonly known: ReadonlyMap<string, Variable>;
  private readonly values = new Map<string, string>();
  private readonly opening: DatabaseSettings;

  constructor(
    private readonly database: Database,
    private readonly modes: Modes,
  ) {
    this.known = declareVariables(database);
    this.opening = { ...database.settings };
  }

  /** The names of the variables, as SHOW spells them. */
  names(): string[] {
    return [...this.known.keys()].sort().map((name) => this.label(name));
  }

  /** A name as SHOW spells it. */
  label(name: string): string {
    return this.known.get(name.toLowerCase())?.label ?? name.toLowerCase();
  }

  /** Whether there is a variable of this name. */
  has(name: string): boolean {
    return this.known.has(name.toLowerCase()) || this.values.has(name.toLowerCase());
  }

  /** Whether a variable is accepted only so that scripts for PostgreSQL run. */
  isInert(name: string): boolean {
    return this.known.get(name.toLowerCase())?.isInert === true;
  }

  get(name: string): string {
    const { setting, initial, current } = this.find(name, this.has(name));
    if (current) return current(this.modes);
    if (!setting) return this.values.get(name.toLowerCase()) ?? initial;
    const value = this.database.settings[setting];
    return typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value);
  }

  /** Sets a variable, or without a value puts it back as it was at the start. */
  set(name: string, given?: string): void {
    const { setting, initial, read } = this.find(name, true);
    if (!read) throw sqlError('fixedParameter', `parameter "${name}" cannot be changed`);
    const value = given === undefined ? undefined : read(given, name);
    if (!setting) return void this.values.set(name.toLowerCase(), value ?? initial);
    const opening = this.opening[setting];
    const typed =
      typeof opening === 'boolean'
        ? value === 'on'
        : typeof opening === 'number'
          ? Number(value)
          : value;
    this.database.configure({ [setting]: value === undefined ? opening : typed });
  }

  resetAll(): void {
    this.values.clear();
    this.database.configure(this.opening);
  }

  /** Returns a function that puts every variable back as it is now. */
  snapshot(): () => void {
    const [values, settings] = [[...this.values], { ...this.database.settings }];
    return () => {
      this.values.clear();
      for (const [name, value] of values) this.values.set(name, value);
      if (JSON.stringify(settings) !== JSON.stringify(this.database.settings))
        this.database.configure(settings);
    };
  }

  /** A name with a dot in it is a program's own, and exists once it is set. */
  private find(name: string, mayBeOwn: boolean): Variable {
    const variable = this.known.get(name.toLowerCase());
    if (variable) return variable;
    if (mayBeOwn && name.includes('.')) return { initial: '', read: (value) => value };
    refuseLacking('parameter', name.toLowerCase());
    throw sqlError('undefinedObject', `unrecognized configuration parameter "${name}"`);
  }
}
