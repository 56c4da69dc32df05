// The tables that say in words what the canvases show.

import { momentText } from "./clock.js";
import { byId, element, figure } from "./dom.js";
import { inLine, machineName, spanAt, spansIn, stateAt } from "./timeline.js";

/** @import { Span } from "./timeline.js" */
/** @import { Scene } from "./main.js" */
/** @typedef {{caption: string, header: string[], words: number, rows: string[][]}} Table */

const MOST_ROWS = 300;

/**
 * Fills a folded table if it is open. Closed, it costs the animation nothing.
 * @param {string} id @param {() => Table} make
 */
export function fillTable(id, make) {
  const fold = byId(id, HTMLDetailsElement);
  if (!fold.open) return;
  const { caption, header, words, rows } = make();
  /** @param {"th" | "td"} tag @param {string[]} cells */
  const row = (tag, cells) => element("tr", ...cells.map((text, k) => Object.assign(element(tag, text), { className: k < words ? "word" : "" })));
  const title = rows.length > MOST_ROWS ? `${caption} (the first ${MOST_ROWS} rows)` : caption;
  const body = element("tbody", ...rows.slice(0, MOST_ROWS).map((cells) => row("td", cells)));
  fold.lastElementChild?.replaceChildren(element("table", element("caption", title), element("thead", row("th", header)), body));
}

/** @param {Scene} scene @returns {Table} */
export function floorTable({ data, timeline, time }) {
  /** @type {string[][]} */
  const rows = [];
  /** Lists what holds any jobs. @param {string} name @param {Span[]} spans */
  const add = (name, spans) => {
    const ids = spansIn(spans, time, time).map(({ job }) => job.id);
    if (ids.length > 0) rows.push([name, `holds ${ids.length}`, ids.slice(0, 20).join(", ") + (ids.length > 20 ? ", …" : "")]);
  };
  data.stops.forEach(({ name }, k) => {
    const { machines, bays, returns, rides } = timeline.tracks[k];
    add(`way back to ${name}`, returns);
    machines.forEach((machine, m) => rows.push([machineName(data, k, m), stateAt(machine, time), spanAt(machine.visits, time)?.job.id ?? ""]));
    bays.forEach((stays, bay) => add(`${name}, bay ${bay + 1}`, stays));
    add(`conveyor after ${name}`, rides);
  });
  data.buffers.forEach(({ name, lanes }, b) => {
    timeline.places[b].forEach((stays, k) => add(`${name}, ${lanes.length > 0 ? "lane" : "place"} ${k + 1}`, stays));
  });
  return { caption: `The line at ${momentText(data, time)}, with ${figure(inLine(timeline, time))} jobs in it`, header: ["where", "state", "jobs"], words: 3, rows };
}

/** @param {Scene} scene @returns {Table} */
export function ganttTable({ data, chartRows, from, to }) {
  const bars = chartRows.flatMap(({ members }) => members).flatMap(({ name, states }) =>
    states.flatMap(([state, spans]) => spansIn(spans, from, to).slice(0, MOST_ROWS + 1).map((span) => ({ name, state, span }))),
  );
  bars.sort((a, b) => a.span.from - b.span.from);
  /** @type {((time: number, ending: boolean) => string)[]} */
  const formats = data.clock ? [figure, (time, ending) => momentText(data, time, ending)] : [figure];
  const rows = bars.slice(0, MOST_ROWS + 1).map(({ name, state, span }) => {
    return [name, state, span.job.id, ...formats.flatMap((format) => [format(span.from, false), Number.isFinite(span.to) ? format(span.to, true) : ""])];
  });
  const header = ["where", "state", "job", "from", "to", ...(data.clock ? ["from (clock)", "to (clock)"] : [])];
  return { caption: `The bars in view, by ${data.timeLabel}`, header, words: 3, rows };
}
