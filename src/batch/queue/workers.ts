// Who is listening. Each release has a BullMQ queue of its own, since another may give the same job another meaning.
import { randomUUID } from "node:crypto";
import { SubspaceError } from "../../core/errors.js";
import { sum } from "../../core/views.js";
import { VERSION } from "../../version.js";

export interface Workers {
  /** How many jobs the workers of this release can do at once. */
  readonly slots: number;
  /** Present if there are workers, but all of other releases. */
  readonly mismatch?: SubspaceError;
}

export const announcementOf = (slots: number) => `${VERSION} ${slots} ${randomUUID()}`;

export function workersOf(announcements: readonly string[]): Workers {
  const listening = announcements.flatMap((text) => {
    const [, version, slots] = /^([\w.+-]{1,40}) ([1-9]\d{0,3}) /.exec(text) ?? [];
    return version === undefined ? [] : [{ version, slots: Number(slots) }];
  });
  const slots = sum(listening.filter(({ version }) => version === VERSION).map((worker) => worker.slots));
  if (slots > 0 || listening.length === 0) return { slots };
  const theirs = [...new Set(listening.map(({ version }) => version))].join(" and ");
  const message = `This is subspace-learn ${VERSION}, but the queue's workers run ${theirs}. Start a worker of the same version.`;
  return { slots, mismatch: new SubspaceError("UNSUPPORTED", message) };
}
