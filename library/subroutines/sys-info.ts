// sys_info: constants of the system that programs read through links.
import { WORDS_PER_PAGE, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { variable } from "../framework/index.ts";

export const systemConstants = [
  variable("sys_info$max_seg_size", "The words in the largest segment.", "fixed bin (19)", () => [WORDS_PER_SEGMENT]),
  variable("sys_info$page_size", "The words in a page.", "fixed bin (19)", () => [WORDS_PER_PAGE]),
  variable("sys_info$service_system", "Always on: this is a running system.", "bit (1) aligned", () => [-(2 ** 35)]),
];
