/** @import {Child} from "./dom.js" */
/** @import {BlockReference} from "./types.js" */
import { forkOf, onChange } from "./chain.js";
import { fill, h } from "./dom.js";
import * as format from "./format.js";
import { later } from "./parts.js";

/**
 * A single thing, which says so if the block that it depends on is rolled back while it is shown.
 *
 * @template T
 * @param {() => Promise<T>} load
 * @param {(thing: T) => BlockReference} blockOf
 * @param {(thing: T) => Child | Promise<Child>} draw
 * @param {AbortSignal} signal
 */
export function live(load, blockOf, draw, signal) {
  const holder = h("div", {});
  const warning = h("div", { role: "status" });
  /** @type {?BlockReference} */
  let block = null;
  /** @type {?Promise<T>} */
  let loading = null;
  const show = () => {
    fill(warning);
    fill(
      holder,
      later(async () => {
        loading = load().then((thing) => {
          block = blockOf(thing);
          return thing;
        });
        return draw(await loading);
      }),
    );
  };
  onChange(async () => {
    // An answer that is still on its way may be from the branch that has just been left.
    await loading;
    const shown = block;
    if (shown && (await forkOf(shown, signal))) {
      block = null;
      fill(
        warning,
        h(
          "p",
          { class: "warning" },
          `This is as of block ${format.number(shown.height)}, which a fork has rolled back. `,
          h("button", { onclick: show }, "Look again"),
        ),
      );
    }
  }, signal);
  show();
  return [warning, holder];
}
