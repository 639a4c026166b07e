import type { OptionDefinition, OptionDefinitions, Settings } from '@coppice/core';

declare module '@coppice/core' {
  interface Settings {
    /** With the plugin `trigrams`, the least similarity for `%`; 0.3 by default. */
    readonly 'pg_trgm.similarity_threshold'?: number;
    /** With the plugin `trigrams`, the least word similarity for `%>`; 0.6 by default. */
    readonly 'pg_trgm.word_similarity_threshold'?: number;
    /** With the plugin `trigrams`, the least strict word similarity for `%>>`; 0.5 by default. */
    readonly 'pg_trgm.strict_word_similarity_threshold'?: number;
  }
}

/** The name of a threshold among the settings. */
export type Threshold = keyof typeof DEFAULTS;

const DEFAULTS = {
  'pg_trgm.similarity_threshold': 0.3,
  'pg_trgm.word_similarity_threshold': 0.6,
  'pg_trgm.strict_word_similarity_threshold': 0.5,
};

export function thresholdOf(settings: Settings | undefined, name: Threshold): number {
  return settings?.[name] ?? DEFAULTS[name];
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
