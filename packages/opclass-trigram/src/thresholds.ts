import type { OptionDefinition, OptionDefinitions, Settings } from '@coppice/core';

/** The name of a threshold among the settings. */
export type Threshold = keyof typeof DEFAULTS;

const DEFAULTS = {
  'pg_trgm.similarity_threshold': 0.3,
  'pg_trgm.word_similarity_threshold': 0.6,
  'pg_trgm.strict_word_similarity_threshold': 0.5,
};

export function thresholdOf(settings: Settings | undefined, name: Threshold): number {
  return (settings as Partial<typeof DEFAULTS> | undefined)?.[name] ?? DEFAULTS[name];
}

export function thresholdDefinitions(): OptionDefinitions {
  const define = (value: number): OptionDefinition => ({
    type: 'real',
    default: value,
    min: 0,
    max: 1,
    description: 'How alike two texts must be to match.',
  });
  return Object.fromEntries(Object.entries(DEFAULTS).map(([name, value]) => [name, define(value)]));
}
