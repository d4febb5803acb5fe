export { browse } from "./browse/browse.ts";
export { edit } from "./edit/edit.ts";
export { monitor } from "./monitor/monitor.ts";
export { setTty } from "./set-tty.ts";
