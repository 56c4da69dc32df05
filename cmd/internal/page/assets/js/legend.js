// The legends of the animation and the Gantt chart.

import { HATCHED, box, freshPen, overtakenMark } from "./canvas.js";
import { MUTED, STATE_COLOURS } from "./colours.js";
import { byId, element } from "./dom.js";

/** @import { Scene } from "./main.js" */

const percent = new Intl.NumberFormat("en", { style: "percent" });

/** @param {string | CanvasPattern} fill @param {string} label @param {boolean} [overtaken] */
function legendEntry(fill, label, overtaken = false) {
  const canvas = element("canvas");
  const pen = freshPen(canvas, 14, 14);
  box(pen, 7, 7, 13, 13, fill, MUTED, 0.75);
  if (overtaken) overtakenMark(pen, 10.5, 3.5);
  return element("li", canvas, label);
}

/** @param {Scene} scene @param {boolean} crowded */
export function drawLegend({ palette, chartRows, timeline }, crowded) {
  const colours = palette.other.share > 0 ? [...palette.colours, { ...palette.other, value: "other, rarer values" }] : palette.colours;
  const entries = colours.map(({ value, fill, share }) => {
    const entry = legendEntry(fill, value || "none");
    entry.append(element("small", `(${share < 0.005 ? "<1%" : percent.format(share)})`));
    return entry;
  });
  byId("legend", HTMLElement).replaceChildren(element("li", element("strong", `Jobs by ${palette.name}:`)), ...entries);

  /** @param {string} state */
  const occurs = (state) => chartRows.some(({ members }) => members.some(({ states }) => states.some(([kind, spans]) => kind === state && spans.length > 0)));
  const marks = crowded
    ? [element("li", element("strong", "Shares of time, until you zoom in:")), ...Object.entries(STATE_COLOURS).flatMap(([state, fill]) => (occurs(state) ? [legendEntry(fill, state)] : []))]
    : Object.entries(HATCHED).flatMap(([state, fill]) => (occurs(state) ? [legendEntry(fill, state)] : []));
  if (timeline.tracks.some(({ departures }) => departures.some(({ stay }) => stay?.overtaken !== undefined))) marks.push(legendEntry("#ffffff", "overtaken in a buffer", true));
  byId("states", HTMLElement).replaceChildren(...marks);
}
