/** @import {Parameters} from "./api.js" */
/** @import {AsOf} from "./asof.js" */
/** @import {Kind} from "./kinds.js" */
/** @import {Choice} from "./filters.js" */
/** @import {Walk} from "./walk.js" */

import { isPassing } from "./asof.js";
import { bookmark, returnTo, setBookmark } from "./bookmark.js";
import { fill, h, hideButton, write } from "./dom.js";
import { chosenFilters, filterBar } from "./filters.js";
import * as format from "./format.js";
import { Listing, PAGE_SIZE } from "./listing.js";
import { failureBox } from "./parts.js";
import { row, table } from "./table.js";

/**
 * A list with its filters. It keeps its page from moving on while that would move rows under the reader.
 *
 * @template T
 * @param {Kind<T>} kind
 * @param {Parameters} fixed what it is a list of
 * @param {AsOf} asOf
 * @param {Choice[]} choices more filters to offer
 */
export function list(kind, fixed, asOf, choices = []) {
  const body = h("tbody", {});
  const rows = table(kind.columns, body);
  const state = h("div", {});
  const [progress, remark] = [h("span", { role: "status" }), h("strong", { role: "status" })];
  const summary = h("p", { class: "summary" }, progress, ", as of block ", asOf.blockLink(), ". ", remark);
  const button = h("button", { class: "more", onclick: () => loading || more() });
  const noticeText = h("span", { role: "status" });
  const close = h("button", { onclick: closeNotice }, "Close");
  const notice = h("p", { class: "notice" }, noticeText, close);
  let closedNotice = "";
  /** @type {Map<string, HTMLElement>} By their content. */
  let drawn = new Map();
  /** @type {?Listing<T>} Null until its first page has come. */
  let listing = null;
  let query = fixed;
  let stop = new AbortController();
  let loading = false;
  /** Whether its reader must try again, since the same request would fail at the next block too. */
  let refused = false;
  /** Where the reader was, until the list is there again. */
  let place = bookmark();

  function start() {
    stop.abort();
    stop = new AbortController();
    query = { ...fixed, ...(kind.chainOrder && chosenFilters(kind.chainOrder, choices)) };
    [listing, place] = [null, bookmark()];
    more();
  }

  function closeNotice() {
    closedNotice = noticeText.textContent ?? "";
    draw();
  }

  /** @param {?EventTarget} [clicked] */
  function markPlace(clicked) {
    if (listing && !asOf.signal.aborted) {
      setBookmark(body, listing.walk.items.length, clicked);
    }
  }

  /** @param {import("./types.js").BlockReference} until */
  async function firstPage(until) {
    const first = new Listing(kind, query, until, AbortSignal.any([asOf.signal, stop.signal]));
    await first.open(place);
    return first;
  }

  async function more() {
    const { signal } = stop;
    [loading, refused] = [true, false];
    fill(state);
    draw();
    const load = asOf.load(async (until) => {
      if (signal.aborted) {
        return;
      }
      await listing?.walk.more(PAGE_SIZE);
      listing ??= await firstPage(until);
    });
    await load.catch((failure) => signal.aborted || showFailure(failure));
    if (!signal.aborted) {
      loading = false;
      draw();
      markPlace();
      // Other filters, or more rows, can change what there is to offer.
      asOf.check();
    }
  }

  /** @param {unknown} failure */
  function showFailure(failure) {
    refused = !isPassing(failure);
    fill(state, failureBox(failure, more));
  }

  /** @param {import("./asof.js").Move} move */
  async function prepare(move) {
    const { signal } = stop;
    /** @type {() => void} */
    let step = () => {};
    try {
      if (listing) {
        step = await listing.prepare(move);
      } else if (!refused && !loading) {
        const first = await firstPage(move.to);
        step = () => {
          listing = first;
          fill(state);
        };
      }
    } catch (failure) {
      if (isPassing(failure)) {
        throw failure;
      }
      step = () => {
        listing = null;
        showFailure(failure);
      };
    }
    return () => {
      if (!signal.aborted) {
        step();
        draw();
      }
    };
  }

  function draw() {
    const walk = listing?.walk;
    const rowsBefore = drawn.size;
    drawRows();
    rows.hidden = drawn.size === 0;
    summary.hidden = !walk;
    hideButton(button, Boolean(walk?.ended) || state.hasChildNodes(), body.children[rowsBefore] ?? summary);
    write(button, loading || !walk ? "Loading…" : walk.searchedUntil ? "Keep searching" : "Load more");
    button.ariaDisabled = String(loading);
    write(progress, walk ? progressOf(walk, kind.plural) : "");
    write(remark, listing ? remarkOn(listing) : "");
    const news = listing ? noticeOf(listing) : "";
    closedNotice = news === closedNotice ? closedNotice : "";
    write(noticeText, closedNotice ? "" : news);
    hideButton(close, !noticeText.textContent, body);
    if (listing && place) {
      returnTo(body, place);
      place = null;
    }
  }

  // Rows that are there already are left alone, with their focus and any selected text.
  function drawRows() {
    const before = drawn;
    drawn = new Map();
    for (const [number, { item, undone }] of (listing?.rows ?? []).entries()) {
      const content = JSON.stringify(item);
      // A transaction can have the same vote twice.
      const key = drawn.has(content) ? content + number : content;
      const element = markUndone(before.get(key) ?? row(kind.columns, item), undone);
      element.dataset.key = kind.keyOf(item);
      drawn.set(key, element);
    }
    for (const [key, element] of before) {
      if (!drawn.has(key)) {
        element.remove();
      }
    }
    let next = body.firstElementChild;
    for (const element of drawn.values()) {
      if (element === next) {
        next = element.nextElementSibling;
      } else {
        body.insertBefore(element, next);
      }
    }
  }

  asOf.add({
    prepare,
    // Any other failure comes again when the list is read, which shows it.
    objection: async (kept, tip) =>
      listing?.objection(kept, tip).catch((failure) => (isPassing(failure) ? Promise.reject(failure) : null)) ?? null,
  });
  body.addEventListener("click", ({ target }) => markPlace(target));
  addEventListener("scrollend", () => markPlace(), { signal: asOf.signal });
  start();
  return h(
    "section",
    { class: "card list" },
    kind.chainOrder && h("div", { class: "tools" }, filterBar(choices, start)),
    rows,
    state,
    h("div", { class: "foot" }, summary, button),
    notice,
  );
}

/**
 * @param {HTMLElement} element a row
 * @param {boolean} undone
 */
function markUndone(element, undone) {
  const badge = element.querySelector(".undone");
  if (!element.classList.toggle("dead", undone)) {
    badge?.remove();
  } else if (!badge) {
    element.querySelector("div")?.append(h("span", { class: "badge bad undone" }, "rolled back"));
  }
  return element;
}

/**
 * @template T
 * @param {Walk<T>} walk
 * @param {string} plural
 */
function progressOf({ items, ended, count }, plural) {
  const shown = format.number(items.length);
  if (ended) {
    return items.length === 0 ? `No ${plural}` : `All ${shown} shown`;
  }
  return count && count.atLeast > items.length ? `${shown} of ${format.count(count)}` : `${shown} so far`;
}

/**
 * @template T
 * @param {Listing<T>} listing
 */
function remarkOn({ walk, newestFirst }) {
  if (walk.searchedUntil) {
    return `Searched ${newestFirst ? "back" : "up"} to ${format.time(walk.searchedUntil)}.`;
  }
  return walk.ended && !walk.complete ? "The index does not cover all of this range." : "";
}

/**
 * @template T
 * @param {Listing<T>} listing
 */
function noticeOf({ undone, restarted }) {
  const latest = undone.at(-1);
  if (!latest) {
    return restarted
      ? "The chain rolled back to a block that this server cannot name, so the list has started again."
      : "";
  }
  const { forkPoint, rowsTaken } = latest;
  return `The chain rolled back to block ${format.number(forkPoint.height)}, which took ${format.plural(rowsTaken, "row")} of this list. A row that comes back loses its mark.`;
}
