import type { DatabaseSettings } from '../contracts/api/database';
import { invalidArgument, requireKnownKeys } from '../base/arguments';
import type { Plugin } from '../contracts/plugin/plugin';
import { parseOption, withDefaults, type OptionDefinitions } from '../contracts/plugin/reloptions';
import { defaultSettings } from '../contracts/types/settings';

export function initialSettings(plugins: readonly Plugin[]): DatabaseSettings {
  return {
    ...withDefaults(pluginSettings(plugins), {}),
    ...defaultSettings,
    enableFullScan: true,
    enableIndexScan: true,
    enableIndexOnlyScan: true,
  };
}

function pluginSettings(plugins: readonly Plugin[]): OptionDefinitions {
  return Object.assign({}, ...plugins.map(({ settings }) => settings));
}

/** Checks some changes, and then makes them in place, as bound functions hold the object. */
export function changeSettings(
  settings: DatabaseSettings,
  changes: Partial<DatabaseSettings>,
  plugins: readonly Plugin[],
): void {
  requireKnownKeys('the settings', changes, Object.keys(settings));
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const definitions = pluginSettings(plugins);
  for (const [name, value] of given) {
    const expected = typeof settings[name as keyof DatabaseSettings];
    if (typeof value !== expected) throw invalidArgument(`"${name}"`, `a ${expected}`, value);
    if (name in definitions) parseOption(name, definitions[name], value);
  }
  const changed: DatabaseSettings = { ...settings, ...Object.fromEntries(given) };
  const { extraFloatDigits } = changed;
  if (!Number.isInteger(extraFloatDigits) || extraFloatDigits < -15 || extraFloatDigits > 3) {
    throw invalidArgument('"extraFloatDigits"', 'a whole number from -15 to 3', extraFloatDigits);
  }
  for (const plugin of plugins) plugin.checkSettings?.(changed);
  Object.assign(settings, changed);
}
