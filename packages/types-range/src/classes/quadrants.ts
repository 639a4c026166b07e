// SP-GiST takes a range for a point, and divides the plane at a centre: a lower and an upper bound.
// A bound equal to the centre's is on its low side. Empty ranges have a node of their own.

/** The bit of a node whose ranges start after the centre's lower bound. */
export const HIGH_LOWER = 1;

/** The bit of a node whose ranges end after the centre's upper bound. */
export const HIGH_UPPER = 2;

/** The node after the four quadrants. */
export const EMPTY_NODE = 4;

/** How many nodes a tuple has. */
export const NODE_COUNT = 5;
