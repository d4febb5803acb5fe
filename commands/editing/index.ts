export { qedx } from "./qedx.ts";
