// The storage system as the manual describes it, in the simplest terms: no pages, no volume, no code in common with
// the store. Each operation gives its result, or throws the name of the status that the real one should fail with.

class Refusal extends Error {}

function refuse(status): never {
  throw new Refusal(status);
}

export function predict(operation) {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

export class ReferenceModel {
  readonly top = { kind: "directory", acl: new Map([["*.*", "sma"]]), brackets: [7, 7, 7], entries: new Map() };
  /** Everyone may list the directory above the top, and nothing more. */
  readonly above = { kind: "directory", acl: new Map([["*.*", "s"]]), brackets: [7, 7, 7] };

  modes({ name, ring }, entry) {
    if (!entry) return "";
    const [person, project] = name.split(".");
    const listed =
      [name, `${person}.*`, `*.${project}`, "*.*"]
        .map((each) => entry.acl.get(each))
        .find((each) => each !== undefined) ?? "";
    const [r1, r2, r3] = entry.brackets;
    const usable = {
      r: ring <= r2,
      s: ring <= r2,
      w: ring <= r1,
      m: ring <= r1,
      a: ring <= r1,
      e: ring >= r1 && ring <= r3,
    };
    return listed
      .replace("w", "wa")
      .split("")
      .filter((letter) => usable[letter])
      .join("");
  }

  /** `path` is a list of names below the top. */
  find(user, path) {
    let [directory, entry] = [this.above, this.top];
    const deny = (status) => refuse(this.modes(user, directory) || this.modes(user, entry) ? status : "no_info");
    for (const name of path) {
      if (entry?.kind !== "directory") deny(entry ? "notadir" : "no_dir");
      [directory, entry] = [entry, entry.entries.get(name)];
    }
    const need = (on, letter, status) => this.modes(user, on).includes(letter) || deny(status);
    return { directory, entry, name: path.at(-1), deny, need };
  }

  segment(user, path, letter, missing = "moderr") {
    const { entry, deny, need } = this.find(user, path);
    if (entry?.kind !== "segment") deny(entry ? "dirseg" : "noentry");
    need(entry, letter, this.modes(user, entry) ? missing : "moderr");
    return entry;
  }

  controlled(user, path) {
    const found = this.find(user, path);
    if (!found.entry) found.deny("noentry");
    found.need(found.directory, "m", "incorrect_access");
    if (user.ring > found.entry.brackets[0]) refuse("bad_ring_brackets");
    return found;
  }

  create(user, path, kind) {
    const { directory, entry, name, need } = this.find(user, path);
    need(directory, "a", "incorrect_access");
    if (entry) refuse("namedup");
    const ring = kind === "segment" ? user.ring : 7;
    const acl = new Map([[user.name, kind === "segment" ? "rw" : "sma"]]);
    directory.entries.set(name, { kind, acl, brackets: [ring, ring, ring], entries: new Map(), data: "", length: 0 });
  }

  write(user, path, text) {
    if (!this.find(user, path).entry) this.create(user, path, "segment");
    Object.assign(this.segment(user, path, "w", "no_w_permission"), { data: text, length: text.length });
  }

  append(user, path, text) {
    const entry = this.segment(user, path, "a", "no_w_permission");
    entry.data =
      entry.data.slice(0, entry.length).padEnd(entry.length, "\0") +
      text +
      entry.data.slice(entry.length + text.length);
    entry.length += text.length;
  }

  read(user, path) {
    const { data, length } = this.segment(user, path, "r", "no_r_permission");
    return `text ${data.slice(0, length).padEnd(length, "\0")}`;
  }

  setLength(user, path, length) {
    const lowers = length < (this.find(user, path).entry?.length ?? 0);
    this.segment(user, path, lowers ? "w" : "a").length = length;
  }

  truncate(user, path, words) {
    const entry = this.segment(user, path, "w");
    entry.data = entry.data.slice(0, words * 4);
  }

  list(user, path) {
    const { entry, deny, need } = this.find(user, path);
    if (entry?.kind !== "directory") deny(entry ? "notadir" : "no_dir");
    need(entry, "s", "moderr");
    return [...entry.entries]
      .map(([name, child]) => `${name} ${child.kind} ${child.length * 9}`)
      .sort((one, other) => one.localeCompare(other));
  }

  delete(user, path) {
    const { directory, entry, name } = this.controlled(user, path);
    if (entry.entries.size > 0) refuse("fulldir");
    directory.entries.delete(name);
  }

  rename(user, path, newName) {
    const { directory, entry, name } = this.controlled(user, path);
    if (directory.entries.has(newName)) refuse(newName === name ? "segnamedup" : "namedup");
    directory.entries.delete(name);
    directory.entries.set(newName, entry);
  }

  setAcl(user, path, who, modesByKind) {
    const { entry } = this.controlled(user, path);
    entry.acl.set(who, modesByKind[entry.kind]);
  }

  setBrackets(user, path, r1, r2) {
    const { entry } = this.controlled(user, path);
    if (r1 < user.ring) refuse("bad_ring_brackets");
    entry.brackets = [r1, r2, r2];
  }
}
