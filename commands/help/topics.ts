// Help on matters that belong to no one command. Each topic is a segment, which the site is given at each start.
import { DOCUMENTATION } from "../../process/execution/skeleton.ts";

/** Holds info segments. The first line of each is its summary. */
export const INFO_DIRECTORY = `${DOCUMENTATION}>info`;
/** Holds the handouts, and a directory for each lab that has programs. */
export const LAB_DIRECTORY = `${DOCUMENTATION}>labs`;
