/** @import {Child} from "./dom.js" */
/** @import {BlockReference} from "./types.js" */

import { is } from "./api.js";
import { encode } from "./bech32.js";
import { fill, h } from "./dom.js";
import { inPlainWords, mayPass } from "./failures.js";
import * as format from "./format.js";
import { here, urlOf } from "./place.js";

/** @param {string} text */
export function copyButton(text) {
  const button = h("button", { class: "copy", title: "Copy", "aria-label": `Copy ${format.short(text)}` });
  button.addEventListener("click", async () => {
    // The clipboard is there only on https and localhost.
    await (navigator.clipboard?.writeText(text) ?? Promise.reject()).catch(() => prompt("Copy this:", text));
    button.classList.add("done");
    setTimeout(() => button.classList.remove("done"), 1200);
  });
  return button;
}

/**
 * A shortened hash or address that leads to its view.
 *
 * @param {string} view
 * @param {string} id
 * @param {string} suffix
 */
export function link(view, id, suffix = "") {
  return h(
    "span",
    { class: "id" },
    h("a", { href: urlOf({ view, id }), title: id }, format.short(id) + suffix),
    copyButton(id + suffix),
  );
}

/**
 * It leads to the script alone. The bare hash would also stand for a key.
 *
 * @param {string} hash
 */
export function scriptLink(hash) {
  const url = urlOf({ view: "address", id: encode("script", hash.toLowerCase()) });
  const element = link("address", hash);
  element.querySelector("a")?.setAttribute("href", url);
  return element;
}

/** @param {BlockReference} block */
export function blockLink(block) {
  return h(
    "a",
    { href: urlOf({ view: "block", id: block.hash }) },
    block.height < 0 ? "genesis" : format.number(block.height),
  );
}

/** @param {number} epoch */
export function epochLink(epoch) {
  return h("a", { href: urlOf({ view: "epoch", id: String(epoch) }) }, format.number(epoch));
}

/**
 * Where a stranger says that a document is. It is text to copy, and no link.
 *
 * @param {?{url: string}} [document]
 */
export function anchor(document) {
  return document?.url && [h("bdi", {}, document.url), copyButton(document.url)];
}

/**
 * A part that is made when the reader first opens it.
 *
 * @param {string} title
 * @param {() => Child} make
 */
export function folded(title, make) {
  const part = h("details", { class: "folded" }, h("summary", {}, title));
  part.addEventListener("toggle", () => part.append(h("div", {}, make())), { once: true });
  return part;
}

/**
 * @param {string} kind
 * @param {Child} title
 * @param {string} [id] shown in full
 */
export function heading(kind, title, id) {
  return h(
    "header",
    { class: "heading" },
    kind && h("p", { class: "kind" }, kind),
    h("h1", {}, title),
    id && h("p", { class: "full" }, id, copyButton(id)),
  );
}

/**
 * @param {Record<string, Child>} values by title; those that are missing or empty are left out
 * @param {string} style
 */
export function facts(values, style = "card") {
  const given = Object.entries(values).filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value));
  const items = given.map(([title, value]) => h("div", {}, h("dt", {}, title), h("dd", {}, value)));
  return items.length > 0 && h("dl", { class: `${style} facts` }, items);
}

/**
 * @param {string} title
 * @param {...Child} content
 */
export function section(title, ...content) {
  return h("section", { class: "card part" }, h("h2", {}, title), content);
}

/**
 * A section of rows, or nothing if there are none.
 *
 * @param {string} title
 * @param {Child[]} rows
 */
export function lines(title, rows) {
  const items = rows.map((row) => h("li", {}, row));
  return items.length > 0 && section(title, h("ul", { class: "lines" }, items));
}

/** @param {Record<string, () => Child>} panels by title; only the one that the URL names is made */
export function tabs(panels) {
  const titles = Object.keys(panels);
  const place = here();
  const open = titles.find((title) => title.toLowerCase() === place.tab) ?? titles[0];
  const links = titles.map((title) =>
    h(
      "a",
      {
        href: urlOf({ view: place.view, id: place.id, tab: title.toLowerCase() }),
        "aria-current": title === open && "page",
      },
      title,
    ),
  );
  return [h("nav", { class: "tabs", "aria-label": "Parts" }, links), panels[open]()];
}

/** @param {string} text of the server's, which puts names between backticks */
export function message(text) {
  return text.split("`").map((part, i) => (i % 2 ? h("code", {}, part) : part));
}

/**
 * @param {unknown} failure
 * @param {() => void} retry
 */
export function failureBox(failure, retry) {
  if (is(failure, "not_indexed", "pruned")) {
    return h("p", { class: "warning" }, message(failure.message));
  }
  return h(
    "div",
    { class: "failure", role: "alert" },
    h("p", {}, message(inPlainWords(failure))),
    mayPass(failure) && h("button", { onclick: retry }, "Try again"),
  );
}

/**
 * A part that loads by itself, so that the rest of its view need not wait.
 *
 * @param {() => Promise<Child>} load
 */
export function later(load) {
  const holder = h("div", {});
  const run = () => {
    fill(holder, h("p", { class: "loading" }, "Loading…"));
    load().then(
      (content) => fill(holder, content),
      (failure) => fill(holder, failureBox(failure, run)),
    );
  };
  run();
  return holder;
}
