import { isCoppiceError, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { demand, Violation } from '../conformance';

const STRANGERS: readonly unknown[] = [0, true, 1n, {}, [], [0], new Date(0), new Uint8Array(1)];

/** Holds the hooks that face a program to their laws, on one good input and on bad ones. */
export function checkInput(type: Type, input: unknown): void {
  const value = type.input(input);
  const parts = mutableParts(input);
  demand(
    ![...mutableParts(value)].some((part) => parts.has(part)),
    'a value shares nothing mutable with its input',
    () => `from returns ${show(input)}, or a part of it, without a copy`,
  );

  for (const stranger of STRANGERS) {
    try {
      type.accepts(stranger);
    } catch (cause) {
      throw new Violation('accepts never throws', `${show(stranger)} gives ${cause}`, cause);
    }
  }

  const text = type.format(value);
  const half = text.length >> 1;
  for (const bad of ['', '?', text.slice(0, half), text.slice(half), `${text}?`]) {
    checkParse(type, bad);
  }
}

/** Text that may be bad gives a value or a refusal, which lets a query try another operand type. */
function checkParse(type: Type, text: string): void {
  const law = 'parse refuses bad text with a CoppiceError';
  let value: unknown;
  try {
    value = type.parse(text);
  } catch (cause) {
    if (isCoppiceError(cause)) return;
    throw new Violation(law, `${show(text)} gives ${cause}`, cause);
  }
  demand(value !== null && value !== undefined, law, () => `${show(text)} gives ${value}`);
}

/** The plain objects, arrays, buffers and dates in a value. An instance of a class guards itself. */
function mutableParts(value: unknown): Set<unknown> {
  const parts = new Set<unknown>();
  const reached = new Set([value]);
  for (const part of reached) {
    if (typeof part !== 'object' || part === null) continue;
    if (ArrayBuffer.isView(part)) parts.add(part.buffer);
    else if (part instanceof Date) parts.add(part);
    else if (Array.isArray(part) || Object.getPrototypeOf(part) === Object.prototype) {
      if (!Object.isFrozen(part)) parts.add(part);
      for (const field of Object.values(part)) reached.add(field);
    }
  }
  return parts;
}
