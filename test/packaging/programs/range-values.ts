import { int4multirange, int4range } from '@coppice/types-range';

const day = int4range.of(9, 17, '[]');
const lunch = int4range.parse('[12,13)');
const isInside: boolean = day.contains(lunch);

export const result = { isInside, work: String(int4multirange.of(day).difference(lunch)) };
