// Text that is put together from many pieces. A string that grows by `+=` is a chain with a link for each piece, and
// so takes up to thirty times its length of the heap.

const PIECES_PER_RUN = 1024;

export class TextBuilder {
  length = 0;
  /** The text is these runs, and then the pieces that have yet to be joined into one. */
  private runs = "";
  private pieces: string[] = [];

  get text(): string {
    return this.runs + this.pieces.join("");
  }

  add(piece: string): void {
    this.length += piece.length;
    if (this.pieces.push(piece) === PIECES_PER_RUN) [this.runs, this.pieces] = [this.text, []];
  }
}
