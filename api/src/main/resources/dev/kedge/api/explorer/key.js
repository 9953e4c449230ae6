import { find } from "./dom.js";

const STORED = "kedge-key";

/** @type {?Promise<void>} */
let asking = null;

/** It is kept for this tab alone, and never in the URL. */
export function storedKey() {
  return sessionStorage.getItem(STORED);
}

/**
 * Resolves once there is another key than the one refused. Requests that are refused together share one dialog.
 *
 * @param {?string} refused
 */
export async function askForKey(refused) {
  if (storedKey() === refused) {
    asking ??= ask(refused);
    await asking;
  }
}

/** @param {?string} refused */
async function ask(refused) {
  const dialog = /** @type {HTMLDialogElement} */ (find("#key"));
  const input = /** @type {HTMLInputElement} */ (find("#key input"));
  find("#key-reason").textContent = refused
    ? "That key is not known here. Try another."
    : "Its operator makes one with “kedge key”.";
  input.value = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  if (input.validity.valid) {
    sessionStorage.setItem(STORED, input.value.trim());
  } else {
    // The server may let callers without a key in.
    sessionStorage.removeItem(STORED);
  }
  asking = null;
}
