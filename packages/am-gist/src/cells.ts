import { CoppiceError, SqlState } from '@coppice/core';
import type { IndexContext, PageStore, VacuumStep } from '@coppice/core/am';
import {
  addressOf,
  cellWords,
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

/** A place in the lists of free cells. */
export interface ListPlace {
  /** The list: how many cells its pages have. */
  readonly cells: number;
  /** The cell that the place follows, or 0 at the list's head. */
  readonly kept: number;
}

export const LISTS_START: ListPlace = { cells: 1, kept: 0 };

/**
 * Hands out the cells that nodes live in. The free cells of each size form a linked list, in which
 * those of one page are kept together, so that an empty page can be taken off it.
 */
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
    const [neighbour] = this.freeOn(pageOf(address));
    const link = neighbour ? neighbour + NEXT_FREE : this.listOf(this.countAt(address));
    setWords(this.pages, address + NODE_SHAPE, FREE_CELL, this.wordAt(link));
    setWords(this.pages, link, address);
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

  /** Links the free cells in the file's order. */
  sortFreeCells(): void {
    for (let cells = 1; cells <= MOST_CELLS; cells++) {
      let link = this.listOf(cells);
      for (const cell of Float64Array.from(this.freeCells(cells)).sort()) {
        this.relink(link, cell);
        link = cell + NEXT_FREE;
      }
      this.relink(link, 0);
    }
  }

  /**
   * Frees the pages that hold no node, going on along the lists from a place. If the step is spent
   * first, returns the place that it has come to.
   */
  releaseEmptyPages(step: VacuumStep, from: ListPlace = LISTS_START): ListPlace | undefined {
    // If the cell has been taken since, so have those before it.
    const isFree =
      step.owns(pageOf(from.kept)) && this.freeOn(pageOf(from.kept)).includes(from.kept);
    let kept = isFree && this.countAt(from.kept) === from.cells ? from.kept : 0;
    for (let { cells } = from; cells <= MOST_CELLS; cells++, kept = 0) {
      for (;;) {
        const link = kept ? kept + NEXT_FREE : this.listOf(cells);
        let next = this.wordAt(link);
        if (next === 0) break;
        if (step.isSpent()) return { cells, kept };
        const page = pageOf(next);
        let last = 0;
        let count = 0;
        for (; pageOf(next) === page && count < cells; count++)
          next = this.following((last = next));
        if (count < cells) {
          kept = last;
          continue;
        }
        this.relink(link, next);
        this.pages.free(page);
      }
    }
    return undefined;
  }

  /** The free cells of a page. A page of the directory has none, since no word of it is negative. */
  private freeOn(page: number): number[] {
    const { f64 } = this.pages.read(page);
    const cells = Math.min(f64[PAGE_CELLS], MOST_CELLS);
    const found: number[] = [];
    for (let cell = 0, word = FIRST_CELL; cell < cells; cell++, word += cellWords(cells))
      if (f64[word + NODE_SHAPE] === FREE_CELL) found.push(addressOf(page, word));
    return found;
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
