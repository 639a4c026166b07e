import type { DatabaseSettings } from '../contracts/api/database';
import type { HookGuard } from '../contracts/plugin/hook-guard';
import type { Pages } from '../storage/pages';
import type { KeptRoom } from './rows/kept-rows';

/** What tables and indexes need of their snapshot. */
export interface Host {
  readonly pager: Pages;
  readonly guard: HookGuard;
  readonly settings: DatabaseSettings;
  readonly cacheSize: number;
  readonly keptRoom: KeptRoom;
  /** Rises whenever plans may have become poor: after an analyze, or a change of settings. */
  readonly planEpoch: number;
  nextval(sequence: string): bigint;
  /** What was last noted for this OID. */
  noteOf(oid: number): unknown;
}
