import type { Witness } from '../read/records';

/** What the numbers of a field have in their digits that a number type may not keep. */
export class Digits {
  /** The first whole number with a leading zero. */
  zeroLed: Witness | undefined;
  /** The most digits after a decimal mark, not counting zeros at the end. */
  mostDecimals = 0;
  private fewestDecimals = Infinity;
  /** Of the numbers whose decimals end in a zero, one that has the most. */
  private padded: { cell: Witness; decimals: number } | undefined;

  /** Takes a cell that reads as `number`, in PostgreSQL's text form. */
  add(number: string, cell: Witness): void {
    const decimals = /\.(\d+)$/.exec(number)?.[1] ?? '';
    this.fewestDecimals = Math.min(this.fewestDecimals, decimals.length);
    this.mostDecimals = Math.max(this.mostDecimals, decimals.replace(/0+$/, '').length);
    if (decimals.endsWith('0') && decimals.length > (this.padded?.decimals ?? 0))
      this.padded = { cell, decimals: decimals.length };
  }

  /** A number such as `7.10` beside a shorter one such as `7.9`: its zero is not mere padding. */
  get unevenlyPadded(): Witness | undefined {
    return this.padded && this.padded.decimals > this.fewestDecimals ? this.padded.cell : undefined;
  }
}
