// Any request, well formed or cut short, gets one reply with its own id, and leaves the volume sound.
import { promisify } from "node:util";
import { expect } from "chai";
import fc from "fast-check";
import { encodePacket, PacketReader, REPLY, REQUEST } from "../../server/sftp/packets.ts";
import { exitStatus } from "../support/client.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";
import { seedsOfRounds } from "./settings.ts";

const SECRET = "Bob's own words";
const EXTENSIONS = ["posix-rename", "hardlink", "statvfs", "expand-path", "limits", "fsync"];

const path = fc.constantFrom(
  ..."a a a b b d d/a d/d l . .. / a/0 a>b * ~ /udd/Demo/Bob/secret /udd/Demo/Bob /pdd /sss/print".split(" "),
  "",
  "a ",
  "\0",
  "x".repeat(40),
  "d/".repeat(600),
);
const handle = fc.oneof(fc.integer({ min: 1, max: 6 }).map(String), fc.constantFrom("", "__proto__"));
const count = fc.oneof(fc.nat(63), fc.constantFrom(4096, 2 ** 31, 2 ** 32 - 1));
const position = fc.constantFrom(0n, 0n, 5n, 4095n, 1_044_480n, 2n ** 30n, 2n ** 53n, 2n ** 64n - 1n);
const data = fc.constantFrom("", "text\n", "\xff".repeat(5000));
const extension = fc.constantFrom(...EXTENSIONS.map((name) => `${name}@openssh.com`));
const attributes = [fc.nat(15), position, count, count, count];

const FIELDS = {
  open: [path, fc.nat(63), ...attributes],
  read: [handle, position, count],
  write: [handle, position, data],
  setstat: [path, ...attributes],
  fsetstat: [handle, ...attributes],
  extended: [extension, path, path],
  ...Object.fromEntries(["close", "fstat", "readdir"].map((name) => [name, [handle]])),
};
const request = fc.record({
  body: fc.oneof(
    ...Object.entries(REQUEST).map(([name, type]) => fc.tuple(fc.constant(type), ...(FIELDS[name] ?? [path, path]))),
    fc.tuple(fc.nat(255), fc.uint8Array()),
  ),
  cut: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 5, 1000),
});

function packetOf({ body: [type, ...fields], cut }, id) {
  const whole = encodePacket(type, [id, ...fields]);
  const packet = whole.subarray(0, Math.max(9, whole.length - cut));
  packet.writeUInt32BE(packet.length - 4);
  return packet;
}

describe("SFTP (fuzz)", () => {
  const site = useSite({ frames: 16 });
  before(() => site.upload(BOB, "secret", SECRET));

  async function exchange(packets: Uint8Array[]) {
    const client = await site.connect(ALICE);
    const channel = await promisify(client.subsys.bind(client))("sftp");
    const ending = Promise.all([channel.toArray(), exitStatus(channel)]);
    channel.stderr.resume();
    channel.end(Buffer.concat([encodePacket(REQUEST.init, [3]), ...packets]));
    const [parts, status] = await ending;
    client.end();
    return { bytes: Buffer.concat(parts), status };
  }

  it("answers every request in turn", async () => {
    for (const seed of seedsOfRounds(15)) {
      const packets = fc.sample(request, { seed, numRuns: 150 }).map(packetOf);
      const { bytes, status } = await exchange(packets);
      const replies = new PacketReader(bytes);
      expect(replies.bytes()[0]).to.equal(REPLY.version);
      const ids = packets.map(() => replies.bytes().readUInt32BE(1));
      expect({ ids, status }, `seed ${seed}`).to.deep.equal({ ids: [...packets.keys()], status: 0 });
      expect(bytes.includes(SECRET)).to.equal(false);
    }
  });

  it("ends the channel, and no more, for bytes that are not packets", async () => {
    const noise = fc.array(fc.constantFrom(0, 0, 0, 1, 3, 5, 9, 255), { maxLength: 40, size: "max" });
    for (const seed of seedsOfRounds(5)) {
      const { status } = await exchange(fc.sample(noise, { seed, numRuns: 1 }).map((bytes) => Buffer.from(bytes)));
      expect(status).to.be.oneOf([0, 1]);
    }
    expect((await site.download(BOB, "secret")).toString()).to.equal(SECRET);
  });
});
