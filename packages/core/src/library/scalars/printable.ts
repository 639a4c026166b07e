// The computed method lives in a function so that bundlers can drop the classes built on it.
const Inspectable = /* @__PURE__ */ (() =>
  class {
    [Symbol.for('nodejs.util.inspect.custom')](): string {
      return `${(this as unknown as Printable).typeName} '${String(this)}'`;
    }
  })() as new () => object;

/** An immutable value that shows as its text form in strings, in JSON and in the console. */
export abstract class Printable extends Inspectable {
  /** The name of its type. Unlike `instanceof`, it holds across two copies of core. */
  abstract get typeName(): string;

  /** Its text form. */
  abstract override toString(): string;

  /** Its text form, which its type takes back as input. */
  toJSON(): string {
    return this.toString();
  }
}

/** The type name of a {@link Printable}, or `undefined` for any other input. */
export function typeNameOf(input: unknown): string | undefined {
  return (input as Printable | null | undefined)?.typeName;
}
