import { expect } from "chai";
import { ALICE, useSite } from "../../support/site.ts";

describe("a shutdown", () => {
  const site = useSite();

  it("reaches the screen of OpenSSH's client before the connection ends", async () => {
    const listener = await site.login(ALICE);
    await listener.run("accept_messages");
    const client = site.openSsh("ssh", [
      "-tt",
      `${ALICE}@127.0.0.1`,
      "defer_messages; send_message Alice here; pause 60",
    ]);
    await listener.waitFor("here");
    await site.server.stop();
    const { output, errors } = await client;
    expect(output).to.include("Trewa is shutting down.");
    expect(errors).not.to.include("Received disconnect");
    await site.start();
  });
});
