import { CoppiceError, SqlState } from '@coppice/core';
import type { IndexContext, PageStore } from '@coppice/core/am';
import {
  addressOf,
  FIRST_CELL,
  FREE_CELL,
  FREE_LISTS,
  MOST_CELLS,
  NEXT_FREE,
  NODE_SHAPE,
  PAGE_CELLS,
  pageOf,
  wordOf,
} from './layout';
import { cutPage, setWords } from './redo';

/** Hands out the cells that nodes live in. The free cells of each size form a linked list. */
export class Cells {
  private readonly pages: PageStore;
  private readonly firstPage: number;
  private readonly index: string;

  constructor({ pages, firstPage, name }: IndexContext) {
    this.pages = pages;
    this.firstPage = firstPage;
    this.index = name;
  }

  /** How many cells the page of an address has. */
  countAt(address: number): number {
    return this.pages.read(pageOf(address)).f64[PAGE_CELLS] | 0;
  }

  /** A free cell on a page that has `cells` of them. */
  allocate(cells: number): number {
    const list = this.listOf(cells);
    let address = this.wordAt(list);
    if (address === 0) {
      const { number } = this.pages.allocate();
      cutPage(this.pages, number, cells);
      address = addressOf(number, FIRST_CELL);
    }
    setWords(this.pages, list, this.following(address));
    return address;
  }

  /** Gives a cell back. */
  free(address: number): void {
    const list = this.listOf(this.countAt(address));
    setWords(this.pages, address + NODE_SHAPE, FREE_CELL, this.wordAt(list));
    setWords(this.pages, list, address);
  }

  /** The free cells on pages that have `cells` of them. */
  freeCells(cells: number): number[] {
    const found: number[] = [];
    const most = this.pages.count() * cells;
    for (let cell = this.wordAt(this.listOf(cells)); cell !== 0; cell = this.following(cell)) {
      if (found.push(cell) > most) throw this.damaged('its free cells form a loop');
    }
    return found;
  }

  /** Frees the pages that hold no node, and links the other free cells in the file's order. */
  releaseEmptyPages(): void {
    for (let cells = 1; cells <= MOST_CELLS; cells++) {
      const free = Float64Array.from(this.freeCells(cells)).sort();
      let link = this.listOf(cells);
      for (let at = 0; at < free.length; at++) {
        const page = pageOf(free[at]);
        if (at + cells <= free.length && pageOf(free[at + cells - 1]) === page) {
          this.pages.free(page);
          at += cells - 1;
        } else {
          this.relink(link, free[at]);
          link = free[at] + NEXT_FREE;
        }
      }
      this.relink(link, 0);
    }
  }

  private relink(link: number, address: number): void {
    if (this.wordAt(link) !== address) setWords(this.pages, link, address);
  }

  private following(cell: number): number {
    if (this.wordAt(cell + NODE_SHAPE) !== FREE_CELL) {
      throw this.damaged(`a cell on page ${pageOf(cell)} is listed as free, but is not`);
    }
    return this.wordAt(cell + NEXT_FREE);
  }

  private listOf(cells: number): number {
    return addressOf(this.firstPage, FREE_LISTS + cells);
  }

  private wordAt(address: number): number {
    return this.pages.read(pageOf(address)).f64[wordOf(address)];
  }

  private damaged(reason: string): CoppiceError {
    const { index } = this;
    return new CoppiceError(SqlState.indexCorrupted, `index "${index}" is damaged: ${reason}`, {
      index,
      hint: 'Reindex it.',
    });
  }
}
