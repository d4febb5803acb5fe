// The value of an active function, gathered from a search that has no bound of its own.
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { type Quoted, quoted } from "../framework/index.ts";

export class GatheredWords {
  private readonly words: string[] = [];
  private length = 0;

  get value(): Quoted {
    return quoted(this.words);
  }

  add(word: string): void {
    if ((this.length += word.length) > CHARACTERS_PER_SEGMENT) throw new StatusError("command_line_overflow");
    this.words.push(word);
  }
}
