export { lab } from "./lab.ts";
export { tour } from "./tour.ts";
