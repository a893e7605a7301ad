// @ts-check
/** Remembers which reads have failed, so that the page can say so until they work again. */

/** Longer than any regular read waits before it is tried again. One that never is, such as a click's, fades. */
const SHOWN_MILLIS = 25_000;

/** @type {Map<string, {message: string, at: number}>} */
const failures = new Map();
let changed = () => {};

/** A request that worked, but found nothing to show. Its message stands alone. */
export class NotFound extends Error {}

/**
 * @param {string} what the thing being read, in words
 * @param {() => Promise<void>} read
 * @returns {Promise<boolean>} whether it worked
 */
export async function attempt(what, read) {
  try {
    await read();
    failures.delete(what);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const message = error instanceof NotFound ? reason : `Could not load ${what}. ${reason}`;
    failures.set(what, { message, at: performance.now() });
  }
  changed();
  return !failures.has(what);
}

export const currentFailure = () =>
  [...failures.values()].findLast(({ at }) => performance.now() - at < SHOWN_MILLIS)?.message ?? null;

/** @param {() => void} listener */
export function onAttempt(listener) {
  changed = listener;
}
