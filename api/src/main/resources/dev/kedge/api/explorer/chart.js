/** @import {Point} from "./balances.js" */
import { fill, h, svg } from "./dom.js";
import * as format from "./format.js";

/** Of the drawing's own units, on both axes. It is stretched to fit the page. */
const SIZE = 1000;

/**
 * A balance over time, from zero up. It is drawn in steps, since a balance holds until it moves. The pointer or the
 * arrow keys read out one point.
 *
 * @param {Point[]} points in order of time, at least two
 * @param {{place: ?number}} chosen the point that the reader is at, which outlasts this drawing. Null is the last
 */
export function chart(points, chosen) {
  const last = points.length - 1;
  const amounts = points.map((point) => BigInt(point.lovelace));
  const [highest] = [...amounts].sort((one, other) => Number(other - one));
  const [start, end] = [points[0].unreadFrom ?? points[0].block.time, points[last].block.time];
  const span = Date.parse(end) - Date.parse(start);
  /** @param {string} time */
  const xOf = (time) => (SIZE * (Date.parse(time) - Date.parse(start))) / (span || 1);
  const xs = points.map((point, i) => (i === last ? SIZE : xOf(point.block.time)));
  const ys = amounts.map((amount) => SIZE - Number((BigInt(SIZE) * amount) / (highest || 1n)));
  let [area, line, skipped] = [`M0 ${SIZE}`, `M0 ${SIZE}`, ""];
  for (const [i, { unreadFrom }] of points.entries()) {
    const step = `H${xs[i]}V${ys[i]}`;
    area += step;
    if (unreadFrom && xOf(unreadFrom) < xs[i]) {
      line += `H${xOf(unreadFrom)}M${xs[i]} ${ys[i]}`;
      skipped += `M${xOf(unreadFrom)} ${ys[i - 1] ?? SIZE}${step}`;
    } else {
      line += step;
    }
  }

  const marker = svg("path", { class: "marker" });
  const reading = h("figcaption", { "aria-live": "polite" });
  /** @param {?number} place */
  const show = (place) => {
    const shown = Math.max(0, Math.min(last, place ?? last));
    chosen.place = shown === last ? null : shown;
    marker.setAttribute("d", `M${xs[shown]} ${ys[shown]}h0`);
    fill(reading, h("strong", {}, format.ada(amounts[shown])), ` at ${format.time(points[shown].block.time)}`);
  };
  const plot = svg(
    "svg",
    {
      viewBox: `0 0 ${SIZE} ${SIZE}`,
      preserveAspectRatio: "none",
      role: "img",
      tabindex: "0",
      "aria-label": "The balance over time. The arrow keys step through it.",
    },
    svg("path", { class: "area", d: `${area}V${SIZE}Z` }),
    svg("path", { class: "line", d: line }),
    svg("path", { class: "line skipped", d: skipped }),
    marker,
  );
  /** @param {PointerEvent} event */
  const point = (event) => {
    const { left, width } = plot.getBoundingClientRect();
    const pointed = (SIZE * (event.clientX - left)) / width;
    show(xs.filter((x) => x <= pointed).length - 1);
  };
  plot.addEventListener("pointerdown", point);
  plot.addEventListener("pointermove", point);
  // A finger leaves as it is lifted, before its owner has read anything.
  plot.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || show(null));
  plot.addEventListener("keydown", ({ key }) =>
    show((chosen.place ?? last) + Number(key === "ArrowRight") - Number(key === "ArrowLeft")),
  );
  show(chosen.place);

  return h(
    "figure",
    { class: "chart" },
    reading,
    h(
      "small",
      {},
      `Highest${skipped && " shown"}: ${format.ada(highest)}`,
      skipped && ". Where the line is dashed, its steps are left out.",
    ),
    plot,
    h(
      "div",
      { class: "axis" },
      [start, end].map((time) => h("small", {}, format.time(time))),
    ),
  );
}
