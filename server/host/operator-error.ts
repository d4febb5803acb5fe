/** Something that whoever runs the site can put right. The `trewa` command shows it as one line, without a trace. */
export class OperatorError extends Error {}
