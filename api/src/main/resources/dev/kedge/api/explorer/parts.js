/** @import {Child} from "./dom.js" */
/** @import {BlockReference, Quantities} from "./types.js" */
import { is } from "./api.js";
import { fill, h } from "./dom.js";
import * as format from "./format.js";
import { here, urlOf } from "./place.js";

const POLICY_DIGITS = 56;
const ASSETS_SHOWN = 4;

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

/** @param {BlockReference} block */
export function blockLink(block) {
  return h(
    "a",
    { href: urlOf({ view: "block", id: block.hash }) },
    block.height < 0 ? "genesis" : format.number(block.height),
  );
}

/** @param {string} hex */
export function assetName(hex) {
  const text = format.nameText(hex);
  return text?.trim()
    ? h("bdi", {}, text)
    : h("span", { class: hex ? "hex" : "quiet" }, hex ? format.short(`0x${hex}`) : "(no name)");
}

/** @param {string} asset policy and name in hex */
export function assetLink(asset) {
  const policy = asset.slice(0, POLICY_DIGITS);
  const name = asset.slice(POLICY_DIGITS);
  return h(
    "a",
    { href: urlOf({ view: "asset", id: `${policy}.${name}` }), title: `Policy ${policy}` },
    assetName(name),
  );
}

/** @param {Quantities} assets */
export function quantities(assets) {
  const entries = Object.entries(assets);
  /** @param {[string, string][]} some */
  const items = (some) =>
    h(
      "ul",
      { class: "assets" },
      some.map(([asset, quantity]) =>
        h("li", {}, h("span", { class: "amount" }, format.number(quantity)), " ", assetLink(asset)),
      ),
    );
  if (entries.length <= ASSETS_SHOWN + 1) {
    return entries.length > 0 && items(entries);
  }
  const rest = h("details", {}, h("summary", {}, `${format.number(entries.length - ASSETS_SHOWN)} more`));
  rest.addEventListener("toggle", () => rest.append(items(entries.slice(ASSETS_SHOWN))), { once: true });
  return [items(entries.slice(0, ASSETS_SHOWN)), rest];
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

/** @param {Record<string, Child>} values by title; those that are missing are left out */
export function facts(values) {
  return h(
    "dl",
    { class: "card facts" },
    Object.entries(values).map(([title, value]) => value && h("div", {}, h("dt", {}, title), h("dd", {}, value))),
  );
}

/**
 * @param {string} title
 * @param {...Child} content
 */
export function section(title, ...content) {
  return h("section", { class: "card part" }, h("h2", {}, title), content);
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
  if (is(failure, "not_indexed")) {
    return h("p", { class: "warning" }, message(failure.message));
  }
  return h(
    "div",
    { class: "failure", role: "alert" },
    h("p", {}, message(failure instanceof Error ? failure.message : String(failure))),
    h("button", { onclick: retry }, "Try again"),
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
