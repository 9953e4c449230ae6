/** @typedef {Node | string | number | null | undefined | false | Child[]} Child */

/**
 * Makes an element. Strings become text nodes, so nothing that a stranger wrote is ever parsed as HTML.
 *
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | boolean | undefined | ((event: Event) => void)>} attributes `onclick` and the like take functions
 * @param {...Child} children
 */
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), value);
    } else if (value) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  return fill(element, children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {...Child} children what replaces its content
 */
export function fill(element, ...children) {
  element.replaceChildren();
  /** @param {Child} child */
  const add = (child) => {
    if (Array.isArray(child)) {
      child.forEach(add);
    } else if (child || child === 0) {
      element.append(typeof child === "number" ? String(child) : child);
    }
  };
  add(children);
  return element;
}

/**
 * Replaces content under a reader, whose focus and opened folds carry over to their like in the new content.
 *
 * @param {Element} element
 * @param {Child} content
 */
export function refill(element, content) {
  if (content && content === element.firstChild) {
    return;
  }
  const controls = () => [...element.querySelectorAll("a, button, summary, [tabindex]")];
  const folds = () => [...element.querySelectorAll("details.folded")];
  const place = controls().indexOf(/** @type {Element} */ (document.activeElement));
  const focused = controls()[place];
  const opened = folds().map((fold) => fold.hasAttribute("open"));
  fill(element, content);
  for (const [i, fold] of folds().entries()) {
    fold.toggleAttribute("open", opened[i] ?? false);
  }
  if (focused) {
    const samePlace = controls()[place];
    const heir = [samePlace, ...controls()].find((control) => control?.isEqualNode(focused)) ?? samePlace;
    /** @type {HTMLElement | undefined} */ (heir)?.focus({ preventScroll: true });
  }
}

/**
 * Leaves the same text alone, which a screen reader would otherwise read out again.
 *
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * Hides or shows a button. If it had the focus, that goes to the heir's first link, and not back to the top of the page.
 *
 * @param {HTMLElement} button
 * @param {boolean} hidden
 * @param {Element} heir
 */
export function hideButton(button, hidden, heir) {
  if (hidden && document.activeElement === button) {
    heir.querySelector("a")?.focus();
  }
  button.hidden = hidden;
}

/** @param {string} selector of an element that index.html has */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}
