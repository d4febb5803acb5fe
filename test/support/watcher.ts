export { Watcher } from "../../server/script/driver/watcher.ts";
