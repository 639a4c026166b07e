import type { PageStore } from '../../storage/page-store';
import { Overflow, OVERFLOW_CAPACITY } from './layout';

/** Stores bytes on a chain of new pages, and returns the first one's number. */
export function writeChain(pages: PageStore, bytes: Uint8Array): number {
  const first = pages.allocate().number;
  for (let at = 0, number = first; number !== 0; at += OVERFLOW_CAPACITY) {
    const next = at + OVERFLOW_CAPACITY < bytes.length ? pages.allocate().number : 0;
    pages.rewrite(number, (page) => {
      page.u32[Overflow.next / 4] = next;
      page.bytes.set(bytes.subarray(at, at + OVERFLOW_CAPACITY), Overflow.data);
    });
    number = next;
  }
  return first;
}

export function readChain(pages: PageStore, first: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let at = 0, number = first; at < length; at += OVERFLOW_CAPACITY) {
    const page = pages.read(number);
    bytes.set(page.bytes.subarray(Overflow.data, Overflow.data + length - at), at);
    number = page.u32[Overflow.next / 4];
  }
  return bytes;
}

/** The numbers of a chain's pages. */
export function chainPages(pages: PageStore, first: number, length: number): number[] {
  const numbers = [first];
  for (let at = OVERFLOW_CAPACITY; at < length; at += OVERFLOW_CAPACITY) {
    numbers.push(pages.read(numbers[numbers.length - 1]).u32[Overflow.next / 4]);
  }
  return numbers;
}
