// Who is ended for want of memory, given what processes hold and how full the heap is.
import { expect } from "chai";
import { MemoryBounds } from "../../process/heap/bounds.ts";
import { Holdings } from "../../process/heap/holdings.ts";
import { greediest, Survivors } from "../../process/heap/watch.ts";

const MEGABYTE = 2 ** 20;

describe("the bounds on memory", () => {
  let [used, bounds] = [0, undefined];
  const withHeap = (megabytes) => {
    used = 0;
    bounds = new MemoryBounds(undefined, () => ({ used: used * MEGABYTE, limit: megabytes * MEGABYTE }));
  };

  function processOf(person) {
    const calls = { newest: undefined };
    const process = {
      user: { person },
      clock: {},
      holdings: new Holdings(calls),
      isHungUp: false,
      onEnd: () => undefined,
      hangUp: ({ message }) => Object.assign(process, { isHungUp: true, message }),
      /** Pushes frames that each take in a megabyte. */
      grow(megabytes, really = megabytes) {
        used += really;
        for (let count = 0; count < megabytes; count++) {
          calls.newest = { caller: calls.newest };
          process.holdings.take(MEGABYTE);
        }
        return process;
      },
      popAll: () => (calls.newest = undefined),
    };
    bounds.admit(process);
    return process;
  }

  it("end a process as it passes 512 MB", () => {
    withHeap(4000);
    const process = processOf("Alice").grow(500);
    expect(process.isHungUp).to.equal(false);
    expect(process.grow(13).message).to.include("A process may hold 512 MB");
  });

  it("end the largest process of a person who passes a quarter of the heap, and nobody else's", () => {
    withHeap(400);
    const processes = [processOf("Bob").grow(90), processOf("Alice").grow(60), processOf("Alice").grow(45)];
    expect(processes.map(({ isHungUp }) => isHungUp)).to.deep.equal([false, true, false]);
    expect(processes[1].message).to.include("One person's processes may hold 100 MB");
  });

  it("forget what frames held once they are popped, but not what is kept beyond them", () => {
    withHeap(400);
    const [first, holder] = [processOf("Alice").grow(60), {}];
    first.holdings.keep(holder, 30 * MEGABYTE);
    first.popAll();
    const second = processOf("Alice").grow(65);
    expect([first.isHungUp, second.isHungUp]).to.deep.equal([false, false]);
    expect(second.grow(10).isHungUp).to.equal(true);
  });

  it("do not end a process for text that has only passed through it", () => {
    withHeap(400);
    expect(processOf("Alice").grow(600, 20).isHungUp).to.equal(false);
  });
});

describe("the heap watch", () => {
  const holding = (person, megabytes) => ({ user: { person }, holdings: { bytes: megabytes * MEGABYTE } });
  const ended = (used, processes) =>
    greediest(processes, { used: used * MEGABYTE, limit: 1000 * MEGABYTE }).map((each) => processes.indexOf(each));

  it("ends nothing while half of the heap is free, or if nobody holds much", () => {
    expect(ended(500, [holding("Alice", 450)])).to.deep.equal([]);
    expect(ended(600, [holding("Alice", 20), holding("Bob", 4)])).to.deep.equal([]);
  });

  it("judges by person, and ends the largest first until little is left", () => {
    const alice = [5, 40, 30, 35, 40].map((megabytes) => holding("Alice", megabytes));
    expect(ended(600, [holding("Bob", 60), ...alice])).to.deep.equal([2, 5, 4, 3]);
  });

  it("ends the processes of several people who hold about as much", () => {
    expect(ended(600, [holding("Alice", 100), holding("Bob", 30), holding("Carol", 90)])).to.deep.equal([0, 2]);
  });

  it("goes by what survives collections when the counts explain too little of it", () => {
    const [alice, bob] = [holding("Alice", 1), holding("Bob", 60)];
    const processes = new Set([alice, bob]);
    const survivors = new Survivors(50 * MEGABYTE);
    const collect = (used, ...allocated) => {
      [alice.holdings.allocated, bob.holdings.allocated] = allocated.map((megabytes) => megabytes * MEGABYTE);
      survivors.afterCollection(processes, used * MEGABYTE);
    };
    collect(550, 900, 100);
    // Bob makes a great deal of garbage, while Alice only holds on.
    for (let round = 0; round < 10; round++) collect(550, 0, 1000);
    expect(greediest(processes, { used: 550 * MEGABYTE, limit: 1000 * MEGABYTE }, survivors.bytes)).to.deep.equal([
      alice,
    ]);
  });
});
