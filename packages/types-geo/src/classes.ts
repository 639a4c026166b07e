import type { OperatorClass } from '@coppice/core';
import { gistBoxOps } from './gist/box-ops';
import { gistLngLatOps } from './gist/lnglat-ops';
import { gistCircleOps, gistPolygonOps } from './gist/outline-ops';
import { gistPointOps } from './gist/point-ops';
import { spgistLngLatOps } from './spgist/lnglat-ops';
import { spgistBoxOps, spgistPolygonOps } from './spgist/shape-ops';
import { kdPointOps } from './spgist/kd-point-ops';
import { quadPointOps } from './spgist/quad-point-ops';

/** Every operator class of the package. Each sleeps until its access method is loaded. */
export const classes: readonly OperatorClass[] = [
  gistPointOps,
  gistBoxOps,
  gistCircleOps,
  gistPolygonOps,
  gistLngLatOps,
  spgistBoxOps,
  spgistPolygonOps,
  spgistLngLatOps,
  quadPointOps,
  kdPointOps,
];
