import type { TypeStatistics } from '@coppice/core';
import { box, shapeStatistics, type Box } from '@coppice/types-geo';
import { boxesReader } from './operands';
import type { Shape } from './shape';

const ofBounds = /* @__PURE__ */ shapeStatistics((shape: Shape) => shape);

/** Shapes and operands are estimated by their boxes. */
export const statistics: TypeStatistics<Shape> = {
  summarize: (sample) => ofBounds.summarize(sample),
  estimator(summary, operator, operandType) {
    const shareIn = ofBounds.estimator(summary, operator === '?&' ? '&&' : operator, box) as
      ((operand: Box) => number) | undefined;
    const boxesOf = boxesReader(operandType.name);
    return shareIn && ((operand) => boxesOf(operand).reduce((sum, one) => sum + shareIn(one), 0));
  },
};
