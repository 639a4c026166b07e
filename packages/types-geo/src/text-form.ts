import { CoppiceError, float8, SqlState, type Settings } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { Circle, Point } from './shapes';

const SPACE = /[ \t\n\v\f\r]*/y;
const NUMBER =
  /[+-]?(?:0x[\da-f.]+(?:p[+-]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)/iy;

/** Reads the text form of a shape from left to right. Most brackets and commas are optional. */
export class ShapeReader {
  private at = 0;

  /** Starts on `text`. Errors name the type, and show the example. */
  constructor(
    private readonly text: string,
    private readonly typeName: string,
    private readonly example: string,
  ) {
    this.skipSpace();
  }

  /** The error for text that is not of this type. */
  invalid(detail = `Write it like ${this.example}.`): CoppiceError {
    const message = `invalid input syntax for type ${this.typeName}: ${show(this.text)}`;
    return new CoppiceError(SqlState.invalidText, message, { detail });
  }

  /** Passes over `mark` if it comes next, and says whether it did. */
  take(mark: string): boolean {
    if (this.text[this.at] !== mark) return false;
    this.at++;
    this.skipSpace();
    return true;
  }

  /** Passes over one of the characters in `marks`, which must come next. */
  expect(marks: string): void {
    for (const mark of marks) if (this.take(mark)) return;
    throw this.invalid();
  }

  /** Passes over a parenthesis that another follows. */
  takeOuterParenthesis(): boolean {
    const start = this.at;
    if (this.take('(') && this.text[this.at] === '(') return true;
    this.at = start;
    return false;
  }

  /** Passes over a parenthesis if it is the last to open. */
  takeLastParenthesis(): boolean {
    return this.text.lastIndexOf('(') === this.at && this.take('(');
  }

  /** Reads a float. */
  number(): number {
    NUMBER.lastIndex = this.at;
    const digits = NUMBER.exec(this.text)?.[0];
    if (digits === undefined) throw this.invalid();
    this.at += digits.length;
    this.skipSpace();
    return float8.parse(digits);
  }

  /** Reads `(x,y)` or `x,y`. */
  point(): Point {
    const wrapped = this.take('(');
    const x = this.number();
    this.expect(',');
    const y = this.number();
    if (wrapped) this.expect(')');
    return { x, y };
  }

  /** Reads `count` points, perhaps in parentheses. */
  points(count: number): Point[] {
    const wrapped = this.takeOuterParenthesis() || this.takeLastParenthesis();
    const points = this.barePoints(count);
    if (wrapped) this.expect(')');
    return points;
  }

  /** Reads `count` points in square brackets, if one opens next. */
  bracketedPoints(count: number): Point[] | undefined {
    if (!this.take('[')) return undefined;
    const points = this.barePoints(count);
    this.expect('])');
    return points;
  }

  /** Reads `<(x,y),radius>`, in those brackets, in parentheses or in none. */
  circle(): Circle {
    const wrapped = this.take('<') || this.takeOuterParenthesis();
    const center = this.point();
    this.take(',');
    const radius = this.number();
    if (wrapped) this.expect('>)');
    return { center, radius };
  }

  /** How many points the whole text holds, going by its commas. */
  countPoints(): number {
    const numbers = this.text.split(',').length;
    if (numbers % 2 !== 0) throw this.invalid();
    return numbers / 2;
  }

  /** Returns `value`, if all the text was read. */
  finish<Value>(value: Value): Value {
    if (this.at < this.text.length) throw this.invalid();
    return value;
  }

  private barePoints(count: number): Point[] {
    const points: Point[] = [];
    while (points.length < count) {
      points.push(this.point());
      if (this.text[this.at] !== ',') continue;
      // No space may stand between a trailing comma and the end.
      if (points.length < count) this.take(',');
      else this.at++;
    }
    return points;
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }
}

/** Writes `(x,y)`. */
export function formatPoint({ x, y }: Point, settings: Settings): string {
  return `(${float8.format(x, settings)},${float8.format(y, settings)})`;
}

/** Writes points with commas between them. */
export function formatPoints(points: readonly Point[], settings: Settings): string {
  return points.map((point) => formatPoint(point, settings)).join(',');
}

/** Writes `<(x,y),radius>`. */
export function formatCircle({ center, radius }: Circle, settings: Settings): string {
  return `<${formatPoint(center, settings)},${float8.format(radius, settings)}>`;
}
