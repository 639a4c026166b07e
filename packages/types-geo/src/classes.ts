import type { OperatorClass } from '@coppice/core';

/** Every operator class of the package. Each sleeps until its access method is loaded. */
export const classes: readonly OperatorClass[] = [];
