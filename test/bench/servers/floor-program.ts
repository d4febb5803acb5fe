// The floor: what ssh2 costs with nothing behind it. Its shell echoes and prints fixed text, and its files are in memory.
import { createServer } from "node:net";
import { posix } from "node:path";
import ssh2 from "ssh2";
import { generateKeyPair } from "../../../server/host/host-key.ts";
import { LISTED_FILES } from "./server.ts";

const { STATUS_CODE, OPEN_MODE } = ssh2.utils.sftp;
const PROMPT = "ready> ";
const SPIN_LIMIT_MS = 120_000;
const allowed = ssh2.utils.parseKey(process.argv[2]);

/** All the jobs share one slice of a millisecond in each turn of the event loop. */
const spinning = new Map();
function spin() {
  for (const start = performance.now(); performance.now() < start + 1;);
  for (const [channel, end] of spinning) if (performance.now() > end || !channel.writable) spinning.delete(channel);
  if (spinning.size > 0) setImmediate(spin);
}

function serveShell(channel) {
  channel.write(PROMPT);
  channel.on("close", () => spinning.delete(channel));
  channel.on("data", (bytes) => {
    const typed = String(bytes);
    if (typed === "spin\r") {
      if (spinning.size === 0) setImmediate(spin);
      spinning.set(channel, performance.now() + SPIN_LIMIT_MS);
      channel.write("spin\r\n");
    } else if (typed === "list\r") channel.write(`list\r\n${LISTED_FILES.join("\r\n")}\r\n${PROMPT}`);
    else channel.write(typed.replace("\r", `\r\n${PROMPT}`));
  });
}

/** A file is its pieces by position, and is read in the pieces in which it was written. A handle is the path. */
const files = new Map([["/", { mode: 0o40755, size: 0 }]]);

function serveFiles(sftp) {
  const find = (path) => files.get(posix.resolve("/", String(path)));
  const make = (path, file) => files.set(posix.resolve("/", path), { size: 0, ...file });
  const attributes = ({ mode, size }) => ({ mode, size, uid: 0, gid: 0, atime: 0, mtime: 0 });
  const done = (id) => sftp.status(id, STATUS_CODE.OK);
  const stat = (id, path) =>
    find(path) ? sftp.attrs(id, attributes(find(path))) : sftp.status(id, STATUS_CODE.NO_SUCH_FILE);
  let unlisted = [];
  const handlers = {
    REALPATH: (id, path) => sftp.name(id, [{ filename: posix.resolve("/", path) }]),
    MKDIR: (id, path) => (make(path, { mode: 0o40755 }), done(id)),
    OPEN(id, path, flags) {
      if (flags & OPEN_MODE.WRITE) make(path, { mode: 0o100644, pieces: new Map() });
      sftp.handle(id, Buffer.from(path));
    },
    WRITE(id, path, position, bytes) {
      const file = find(path);
      file.pieces.set(position, bytes);
      file.size = Math.max(file.size, position + bytes.length);
      done(id);
    },
    READ(id, path, position) {
      const piece = find(path).pieces.get(position);
      if (piece) sftp.data(id, piece);
      else sftp.status(id, STATUS_CODE.EOF);
    },
    OPENDIR(id, path) {
      unlisted = [...files].filter(([name]) => posix.dirname(name) === path.replace(/\/$/, ""));
      sftp.handle(id, Buffer.from(path));
    },
    READDIR(id) {
      const row = ([name, file]) => ({ filename: posix.basename(name), longname: name, attrs: attributes(file) });
      if (unlisted.length > 0) sftp.name(id, unlisted.splice(0, 100).map(row));
      else sftp.status(id, STATUS_CODE.EOF);
    },
  };
  for (const [request, handler] of Object.entries(handlers)) sftp.on(request, handler);
  for (const request of ["STAT", "LSTAT", "FSTAT"]) sftp.on(request, stat);
  for (const request of ["CLOSE", "SETSTAT", "FSETSTAT"]) sftp.on(request, done);
  sftp.on("end", () => sftp.end());
}

const protocol = new ssh2.Server({ hostKeys: [generateKeyPair().private] }, (client) => {
  client.on("error", () => undefined);
  client.on("authentication", (context) => {
    const { method, key, signature, blob } = context;
    const known = method === "publickey" && key.data.equals(allowed.getPublicSSH());
    if (known && (!signature || allowed.verify(blob, signature) === true)) context.accept();
    else context.reject(["publickey"]);
  });
  client.on("session", (accept) =>
    accept()
      .on("pty", (agree) => agree())
      .on("shell", (open) => serveShell(open()))
      .on("sftp", (open) => serveFiles(open())),
  );
});
const listener = createServer({ noDelay: true }, (socket) => protocol.injectSocket(socket));
listener.listen(0, "127.0.0.1", () => console.log(`listening on ${listener.address().port}`));
