import type { CallSite } from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { utc, zoneOfSetting, type TimeZone } from './time-zone';
import { timestamp, timestamptz } from './timestamp';
import { Timestamp, TimestampTz, type Moment, type MomentClass } from './values';

/** Code that reads the time zone in force at each call. */
interface ZonedCode<Body> {
  readonly volatility: 'immutable' | 'stable';
  bind(site: CallSite): Body;
}

/** One of the two timestamp types, so that each operation is declared once for both. */
export interface MomentKind {
  readonly type: Type<Moment>;
  readonly Class: MomentClass<Moment>;
  /** Gives code the zone of this type's calendar: the database's, or UTC. */
  zoned<Body>(make: (zone: () => TimeZone) => Body): ZonedCode<Body>;
}

/** `timestamp` and `timestamptz`. */
export const MOMENT_KINDS: readonly MomentKind[] = [
  {
    type: timestamp,
    Class: Timestamp,
    zoned: (make) => ({ volatility: 'immutable', bind: () => make(() => utc) }),
  },
  { type: timestamptz, Class: TimestampTz, zoned: inDatabaseZone },
];

/** Gives code the database's time zone. */
export function inDatabaseZone<Body>(make: (zone: () => TimeZone) => Body): ZonedCode<Body> {
  return {
    volatility: 'stable',
    bind: (site) => make(() => zoneOfSetting(site.settings.timeZone)),
  };
}
