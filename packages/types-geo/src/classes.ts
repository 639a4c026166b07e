import type { OperatorClass } from '@coppice/core';
import { gistBoxOps } from './gist/box-ops';
import { gistPointOps } from './gist/point-ops';

/** Every operator class of the package. Each sleeps until its access method is loaded. */
export const classes: readonly OperatorClass[] = [gistPointOps, gistBoxOps];
