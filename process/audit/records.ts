// What the audit log holds, and how a record is shown.
import { octalEscape } from "../../store/vocabulary/text.ts";

/** Each kind has segments of its own, so that a flood of one kind never pushes out another. */
export const AUDIT_KINDS = ["login", "refused_login", "refusal", "access", "admin"] as const;
export type AuditKind = (typeof AUDIT_KINDS)[number];

export interface AuditRecord {
  readonly version: 1;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Orders the records of one millisecond. */
  readonly serial: number;
  readonly kind: AuditKind;
  /** Person.Project, "host" for the trewa command, or the name that a refused visitor gave. */
  readonly user: string;
  readonly text: string;
}

export const DEFAULT_RECORDS_READ = 50;
export const MAX_RECORDS_READ = 10_000;

export interface AuditQuery {
  kind?: AuditKind;
  /** Person or Person.Project. */
  user?: string;
  /** Plain text that the record must hold. */
  match?: string;
  since?: number;
  /** How many of the latest records. */
  last?: number;
}

export function matchesQuery({ user, text }: AuditRecord, query: AuditQuery): boolean {
  return (query.user === undefined || `${user}.`.startsWith(`${query.user}.`)) && text.includes(query.match ?? "");
}

/** Printable ASCII of a bounded length, so that no user's text can forge a line or drive a terminal. */
export function printable(text: string, most: number): string {
  const shown = text.slice(0, most + 1).replace(/[^ -~]/g, octalEscape);
  return shown.length > most ? `${shown.slice(0, most)}...` : shown;
}

export function formatRecord({ time, kind, user, text }: AuditRecord): string {
  return `${new Date(time).toISOString().slice(0, 19)}Z  ${kind.padEnd(13)}  ${user.padEnd(16)}  ${text}`;
}
