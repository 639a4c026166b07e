import { Printable } from '../scalars/printable';

/** A value of type `numeric`: `coefficient` / 10^`scale` exactly, NaN or an infinity. */
export class Decimal extends Printable {
  /** Makes a value from checked parts. Programs use `numeric.input`. */
  constructor(
    /** All its digits as one integer; 0 for NaN and the infinities. */
    readonly coefficient: bigint,
    /** How many of the digits follow the decimal point. */
    readonly scale: number,
    /** `NaN`, `Infinity` or `-Infinity` for those values, and 0 for every other. */
    readonly special = 0,
  ) {
    super();
    Object.freeze(this);
  }

  /** The name of its type. */
  get typeName(): 'numeric' {
    return 'numeric';
  }

  /** Whether it is neither NaN nor infinite. */
  get isFinite(): boolean {
    return this.special === 0;
  }

  /** The nearest JavaScript number. */
  toNumber(): number {
    if (!this.isFinite) return this.special;
    const digits = Number(this.coefficient);
    // A quotient of two exact floats is correctly rounded.
    if (this.scale < EXACT_POWERS.length && Number.isSafeInteger(digits)) {
      return digits / EXACT_POWERS[this.scale];
    }
    return Number(`${this.coefficient}e-${this.scale}`);
  }

  /** Its text form, with every digit of its scale. */
  toString(): string {
    if (!this.isFinite) return String(this.special);
    if (this.scale === 0) return this.coefficient.toString();
    const digits = String(magnitude(this.coefficient)).padStart(this.scale + 1, '0');
    const sign = this.coefficient < 0n ? '-' : '';
    return `${sign}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }
}

const EXACT_POWERS = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

/** NaN or an infinity, as a decimal. */
export function specialDecimal(special: number): Decimal {
  return new Decimal(0n, 0, special);
}

/** The absolute value of an integer. */
export function magnitude(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

/** Ten to a power that is not negative. */
export function powerOfTen(exponent: number): bigint {
  return exponent < EXACT_POWERS.length ? BigInt(EXACT_POWERS[exponent]) : 10n ** BigInt(exponent);
}

/** The coefficient that a finite value has at a scale no lower than its own. */
export function coefficientAt(value: Decimal, scale: number): bigint {
  if (scale === value.scale) return value.coefficient;
  return value.coefficient * powerOfTen(scale - value.scale);
}

/** The nearest integer to a quotient. A half goes away from zero. */
export function divideRounded(dividend: bigint, divisor: bigint): bigint {
  const doubled = (2n * dividend) / divisor;
  return (doubled + (doubled < 0n ? -1n : 1n)) / 2n;
}

/** Rounds or pads to a scale. A negative scale rounds to tens, hundreds and so on. */
export function rescale(value: Decimal, scale: number, divide = divideRounded): Decimal {
  if (!value.isFinite || scale === value.scale) return value;
  if (scale > value.scale) return new Decimal(coefficientAt(value, scale), scale);
  const kept = divide(value.coefficient, powerOfTen(value.scale - scale));
  return scale < 0 ? new Decimal(kept * powerOfTen(-scale), 0) : new Decimal(kept, scale);
}

/** The same value without the zeros that end its fraction. */
export function trimScale(value: Decimal): Decimal {
  if (value.coefficient === 0n) return rescale(value, 0);
  const digits = value.coefficient.toString();
  let zeros = 0;
  while (zeros < value.scale && digits[digits.length - 1 - zeros] === '0') zeros++;
  return rescale(value, value.scale - zeros);
}

/** How many digits a non-zero value has before its point; negative for leading zeros after it. */
export function wholeDigits(value: Decimal): number {
  return magnitude(value.coefficient).toString().length - value.scale;
}

/** -1, 0, 1 or NaN. */
export function signOf(value: Decimal): number {
  if (!value.isFinite) return Math.sign(value.special);
  return value.coefficient < 0n ? -1 : value.coefficient > 0n ? 1 : 0;
}
