/**
 * Lets callers share one answer for as long as they ask the same. A failure is not kept.
 *
 * @template {unknown[]} A
 * @template T
 * @param {(...given: A) => Promise<T>} read
 * @returns {(...given: A) => Promise<T>}
 */
export function rememberLast(read) {
  /** @type {?{question: string, answer: Promise<T>}} */
  let last = null;
  return (...given) => {
    const question = JSON.stringify(given);
    if (last?.question !== question) {
      last = { question, answer: read(...given) };
      last.answer.catch(() => {
        last = null;
      });
    }
    return last.answer;
  };
}
