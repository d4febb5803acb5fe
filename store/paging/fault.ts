// Every store operation is synchronous and restartable. When it needs something that is not at hand (a page, a
// directory, a trap's verdict) it throws a Fault before it has changed anything. The caller waits for the fault to
// be serviced and starts the operation again, so no access decision is ever held across a wait.

/** Not an Error: faults are routine, and must not pay for a stack trace. */
export class Fault {
  readonly service: () => Promise<void>;
  /** For a service that keeps something at hand for the operation. It is called when the operation has ended. */
  readonly release: (() => void) | undefined;

  constructor(service: () => Promise<void>, release?: () => void) {
    this.service = service;
    this.release = release;
  }
}

/** The wait for a trap procedure. That is a user's code, and may undo its own answer, so these are counted. */
export class TrapFault extends Fault {}
