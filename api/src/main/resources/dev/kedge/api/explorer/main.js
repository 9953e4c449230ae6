/** @import {Child} from "./dom.js" */

import { AsOf } from "./asof.js";
import { AsOfBar } from "./bar.js";
import { watchChain } from "./chain.js";
import { fill, find, h } from "./dom.js";
import { failureBox, heading } from "./parts.js";
import { pending } from "./pending.js";
import { go, here, urlOf } from "./place.js";
import { forgetUnits } from "./units.js";
import { address } from "./views/address.js";
import { asset, assets, policy } from "./views/assets.js";
import { block, blocks } from "./views/blocks.js";
import { epoch, epochs } from "./views/epochs.js";
import { home } from "./views/home.js";
import { proposal, proposals } from "./views/proposals.js";
import { dreps, pools } from "./views/registers.js";
import { search } from "./views/search.js";
import { transaction, transactions } from "./views/transactions.js";

/** @type {Map<string, (id: string, asOf: AsOf) => Child | Promise<Child>>} */
const VIEWS = new Map(
  Object.entries({
    home,
    search,
    address,
    policy,
    asset,
    assets,
    block,
    blocks,
    transaction,
    transactions,
    pending,
    epoch,
    epochs,
    pools,
    dreps,
    proposal,
    proposals,
  }),
);

const main = find("#view");
const form = /** @type {HTMLFormElement} */ (find("#search"));
const box = /** @type {HTMLInputElement} */ (find("#search input"));
const bar = new AsOfBar();
let leaving = new AbortController();
let shown = "";

async function show() {
  leaving.abort();
  leaving = new AbortController();
  forgetUnits();
  const signal = leaving.signal;
  const asOf = new AsOf(signal, () => bar.draw());
  const { view = "home", id = "" } = here();
  const [before, now] = [shown, `${view} ${id}`];
  shown = now;
  box.value = view === "search" ? id : "";
  if (before !== now) {
    bar.describe(null);
    fill(main, bar.element, h("p", { class: "loading" }, "Loading…"));
  }
  /** @type {Child} */
  let content;
  let failed = false;
  try {
    content = await (VIEWS.get(view) ?? (() => heading("", "There is no such view")))(id.trim(), asOf);
  } catch (failure) {
    content = [heading("", "This cannot be shown"), failureBox(failure, show)];
    failed = true;
  }
  if (!signal.aborted) {
    bar.describe(asOf);
    fill(main, bar.element, content);
    const [kind, title] = [".kind", "h1"].map((part) => main.querySelector(part)?.textContent);
    document.title = view === "home" ? "Kedge" : [title, kind, "Kedge"].filter(Boolean).join(" · ");
    moveFocus(before, now);
    if (!failed) {
      asOf.open();
    }
  }
}

/**
 * The link that led here is gone, and the keyboard must not be sent back to the top.
 *
 * @param {string} before
 * @param {string} now
 */
function moveFocus(before, now) {
  if (before) {
    const tab = /** @type {?HTMLElement} */ (main.querySelector(".tabs [aria-current]"));
    (before === now && tab ? tab : main).focus({ preventScroll: true });
  }
}

document.addEventListener("click", (event) => {
  const href = event.target instanceof Element ? event.target.closest("a")?.getAttribute("href") : null;
  if (!href || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) {
    return;
  }
  if (href === "#view") {
    event.preventDefault();
    main.focus();
  } else if (href.startsWith("?") || href === "./") {
    event.preventDefault();
    go(href);
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
    event.preventDefault();
    box.focus();
  }
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  go(urlOf({ view: "search", id: box.value.trim() }));
});
addEventListener("popstate", show);
show();
watchChain();
