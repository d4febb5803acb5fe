import { expect } from "chai";
import fc from "fast-check";
import { Children } from "../../../store/hierarchy/children.ts";
import type { Entry } from "../../../store/hierarchy/entries.ts";

describe("the entries of a directory", () => {
  it("stay in order of id through additions and removals in any order", () => {
    const children = new Children();
    const present = new Map<number, Entry>();
    const toggle = (uid: number) => {
      const entry = present.get(uid) ?? ({ uid, names: [`e${uid}`], acl: [] } as Entry);
      if (present.delete(uid)) return children.remove(entry);
      present.set(uid, entry);
      children.add(entry);
    };
    for (const uid of fc.sample(fc.noBias(fc.integer({ min: 1, max: 9000 })), { seed: 1, numRuns: 20_000 }))
      toggle(uid);
    for (const uid of present.keys()) if (uid > 2000 && uid < 5000) toggle(uid);

    const uids = [...present.keys()].toSorted((one, other) => one - other);
    expect(children.size).to.equal(uids.length);
    expect(children.inOrder.map(({ uid }) => uid)).to.deep.equal(uids);
    for (const after of [0, 1500, 3000, 8990, 9000]) {
      const wanted = uids.filter((uid) => uid > after).slice(0, 1500);
      expect(children.after(after, 1500).map(({ uid }) => uid)).to.deep.equal(wanted);
    }
  });

  it("share an ACL with a neighbour only when the two are equal", () => {
    const children = new Children();
    const term = (person, mode) => ({ person, project: "Demo", tag: "*", mode });
    const acls = () => [[term("Alice", 8)], [term("Alice", 8)], [term("Alice", 10)], [term("Bob", 10)], []];
    acls().forEach((acl, uid) => children.add({ kind: "segment", uid, names: [`e${uid}`], acl }));
    const kept = children.inOrder.map(({ acl }) => acl);
    expect(kept).to.deep.equal(acls());
    expect(kept[1]).to.equal(kept[0]);
  });
});
