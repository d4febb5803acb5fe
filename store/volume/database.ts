// The only module that uses the SQLite driver. Callers on a connection share its transaction, so a queue gives the
// connection to one piece of work at a time.
import sqlite3 from "sqlite3";

/** BigInt is absent on purpose: the driver would store it as NULL. */
export type SqlValue = number | string | Uint8Array | null;

export interface Sql {
  /** Runs one statement to its end, so that nothing stays active to block a checkpoint. */
  all<Row>(statement: string, values?: readonly SqlValue[]): Promise<Row[]>;
  script(statements: string): Promise<void>;
}

const ACCESS = {
  create: sqlite3.OPEN_READWRITE | sqlite3.OPEN_CREATE,
  existing: sqlite3.OPEN_READWRITE,
  read: sqlite3.OPEN_READONLY,
};

export class Database {
  private readonly connection: sqlite3.Database;
  /** The statements that take values, which are few and are run again and again. */
  private readonly prepared = new Map<string, sqlite3.Statement>();
  private queue: Promise<unknown> = Promise.resolve();

  private constructor(connection: sqlite3.Database) {
    this.connection = connection;
  }

  static open(path: string, access: keyof typeof ACCESS = "create"): Promise<Database> {
    const flags = ACCESS[access] | sqlite3.OPEN_FULLMUTEX;
    return new Promise((resolve, reject) => {
      const connection: sqlite3.Database = new sqlite3.Database(path, flags, (error) =>
        error ? reject(error) : resolve(new Database(connection)),
      );
    });
  }

  private readonly sql: Sql = {
    all: async <Row>(statement: string, values: readonly SqlValue[] = []): Promise<Row[]> => {
      if (values.some((value) => typeof value === "bigint")) throw new TypeError("A BigInt cannot be bound.");
      const prepared = values.length > 0 && (this.prepared.get(statement) ?? (await this.prepare(statement)));
      return new Promise((resolve, reject) => {
        const done = (error: Error | null, rows: Row[]): void => (error ? reject(error) : resolve(rows));
        if (prepared) prepared.all(values, done);
        else this.connection.all(statement, done);
      });
    },
    script: (statements) =>
      new Promise((resolve, reject) => {
        this.connection.exec(statements, (error) => (error ? reject(error) : resolve()));
      }),
  };

  /** Runs `work` after everything queued before it, with the connection to itself. */
  exclusively<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const result = this.queue.then(() => work(this.sql));
    this.queue = result.catch(() => undefined);
    return result;
  }

  all<Row>(statement: string, values?: readonly SqlValue[]): Promise<Row[]> {
    return this.exclusively((sql) => sql.all<Row>(statement, values));
  }

  transaction(work: (sql: Sql) => Promise<void>): Promise<void> {
    return this.exclusively(async (sql) => {
      await sql.script("BEGIN IMMEDIATE");
      try {
        await work(sql);
        await sql.script("COMMIT");
      } catch (error) {
        // After some failures SQLite has already rolled back, and says so with an error that adds nothing.
        await sql.script("ROLLBACK").catch(() => undefined);
        throw error;
      }
    });
  }

  close(): Promise<void> {
    return this.exclusively(async () => {
      for (const statement of this.prepared.values()) await new Promise((resolve) => statement.finalize(resolve));
      this.prepared.clear();
      await new Promise<void>((resolve, reject) =>
        this.connection.close((error) => (error ? reject(error) : resolve())),
      );
    });
  }

  private prepare(text: string): Promise<sqlite3.Statement> {
    return new Promise((resolve, reject) => {
      const statement = this.connection.prepare(text, (error) => {
        if (error) return reject(error);
        this.prepared.set(text, statement);
        resolve(statement);
      });
    });
  }
}

export function sqliteCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** Gives undefined if SQLite finds its own structure broken. A length that was altered can also pass for too big. */
export function unlessCorrupt<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error: unknown) => {
    if (["SQLITE_CORRUPT", "SQLITE_TOOBIG"].includes(sqliteCode(error) ?? "")) return undefined;
    throw error;
  });
}

/**
 * Takes the operating system's lock on a file, which ends with this program however it ends.
 * Gives the function that releases it, or undefined if another holds it.
 */
export async function lockFile(path: string): Promise<(() => Promise<void>) | undefined> {
  const database = await Database.open(path);
  try {
    await database.exclusively((sql) =>
      sql.script("PRAGMA busy_timeout = 0; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE"),
    );
    return () => database.close();
  } catch (error) {
    await database.close();
    if (sqliteCode(error) === "SQLITE_BUSY") return undefined;
    throw error;
  }
}
