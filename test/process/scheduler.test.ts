import { expect } from "chai";
import { Scheduler } from "../../process/execution/scheduler.ts";

async function orderOf(requests: [user: string, interactive: boolean][]) {
  const scheduler = new Scheduler();
  const order: string[] = [];
  await Promise.all(
    requests.map(([user, interactive]) => scheduler.nextSlice(user, interactive).then(() => order.push(user))),
  );
  return order.join("");
}

describe("the scheduler", () => {
  it("takes turns between users, however many processes each has", async () => {
    expect(await orderOf("AAAABC".split("").map((user) => [user, false]))).to.equal("ABCAAA");
  });

  it("lets those who have just typed go first, without starving the others", async () => {
    expect(await orderOf([["b", false], ["b", false], ..."IIIIIII".split("").map((user) => [user, true])])).to.equal(
      "IIIbIIIbI",
    );
  });
});
