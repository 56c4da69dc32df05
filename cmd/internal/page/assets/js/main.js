// Holds what is on show, and keeps the views in step with it.

import { box, freshPen, loss } from "./canvas.js";
import { MUTED, Palette, STATE_COLOURS } from "./colours.js";
import { byId, element, figure } from "./dom.js";
import { chartRowsOf } from "./timeline.js";
import { loadTimeline } from "./eventlog.js";
import { Floor } from "./floor.js";
import { Gantt } from "./gantt.js";
import { Orders } from "./order.js";
import { fillTable, floorTable, ganttTable } from "./tables.js";
import { wireTransport } from "./transport.js";
import { frame, wireZoom } from "./zoom.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Data, Timeline, ChartRow } from "./timeline.js" */

/**
 * @typedef {object} Scene
 * @property {Data} data
 * @property {Timeline} timeline
 * @property {ChartRow[]} chartRows
 * @property {Palette} palette
 * @property {number} width In pixels.
 * @property {number} time The moment that the animation shows.
 * @property {number} from The start of what the Gantt chart shows.
 * @property {number} to
 */

const player = byId("player", HTMLElement);
const policyMenu = byId("policy", HTMLSelectElement);
const traitMenu = byId("trait", HTMLSelectElement);

/** @param {Scene} scene @param {boolean} crowded */
function drawLegend({ palette, chartRows }, crowded) {
  /** @param {string} label @param {(pen: Pen) => void} paint */
  const entry = (label, paint) => {
    const canvas = element("canvas");
    paint(freshPen(canvas, 14, 14));
    return element("li", canvas, label);
  };
  /** @param {string} label @param {string} colour */
  const plain = (label, colour) => entry(label, (pen) => box(pen, 7, 7, 13, 13, colour, MUTED, 0.75));
  const listed = palette.listed();
  const entries = listed.map(([value, colour]) => plain(value, colour));
  if (listed.length < palette.colours.size) entries.push(element("li", `and ${figure(palette.colours.size - listed.length)} more in the same colours`));
  /** @param {string} state */
  const occurs = (state) => chartRows.some((chartRow) => chartRow.states.some(([kind, spans]) => kind === state && spans.length > 0));
  if (crowded) {
    entries.push(element("li", element("strong", "Shares of time, until you zoom in:")));
    for (const state of /** @type {const} */ (["working", "setup", "blocked", "down", "parked"]).filter(occurs)) entries.push(plain(state, STATE_COLOURS[state]));
  } else {
    for (const state of /** @type {const} */ (["setup", "blocked", "down"]).filter(occurs)) entries.push(entry(state, (pen) => loss(pen, state, 0, 7, 14, 14)));
  }
  byId("legend", HTMLElement).replaceChildren(...entries);
}

/** @param {Scene} scene */
function showClock({ data, timeline, time }) {
  const slider = byId("time", HTMLInputElement);
  const decimals = timeline.end < 10 ? 3 : 1;
  const text = `${time.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals })} ${data.unit}`;
  slider.max = String(timeline.end);
  slider.value = String(time);
  slider.setAttribute("aria-valuetext", text);
  byId("clock", HTMLElement).textContent = text;
  byId("shown", HTMLElement).textContent = `Under ${policyMenu.value} at time ${text}, coloured by ${traitMenu.value}.`;
}

/** Opens on a line that has filled up, with few enough jobs in view to read their names. @param {Scene} scene */
function chooseOpening(scene) {
  const { exits, end } = scene.timeline;
  frame(scene, 0, exits[26] ?? end);
  scene.time = Math.min(exits[9] ?? end, end / 2);
}

/** @param {Scene} scene */
function wireViews(scene) {
  const [floor, gantt, orders] = [new Floor(scene), new Gantt(scene), new Orders(scene)];
  const showMoment = (share = 1) => {
    floor.draw(share);
    gantt.drawCursor();
    showClock(scene);
    fillTable("floor-table", () => floorTable(scene));
  };
  const showStretch = () => {
    gantt.drawBars();
    drawLegend(scene, gantt.crowded);
    fillTable("gantt-table", () => ganttTable(scene));
    showMoment();
  };
  const showOrders = () => {
    orders.draw();
    fillTable("order-table", () => orders.table());
  };
  const showAll = () => {
    showStretch();
    showOrders();
  };
  wireZoom(scene, gantt, showStretch);
  wireTransport(scene, (share) => {
    const length = scene.to - scene.from;
    if (scene.from <= scene.time && scene.time <= scene.to) return showMoment(share);
    frame(scene, scene.time - length / 10, length);
    showStretch();
  });
  orders.slider.addEventListener("input", showOrders);
  for (const fold of player.querySelectorAll("details")) fold.addEventListener("toggle", showAll);
  addEventListener("resize", () => {
    scene.width = roomOnPage();
    showAll();
  });
  return showAll;
}

function roomOnPage() {
  return Math.max(260, player.clientWidth);
}

async function start() {
  /** @type {Data} */
  const data = JSON.parse(byId("data", HTMLElement).textContent ?? "");
  policyMenu.append(...data.runs.map((run) => new Option(run.policy)));
  policyMenu.selectedIndex = data.first;
  traitMenu.append(...data.traits.map((trait) => new Option(trait)));
  const palettes = data.traits.map((_, trait) => new Palette(trait));
  const timeline = await loadTimeline(data, data.first);
  /** @type {Scene} */
  const scene = { data, timeline, chartRows: chartRowsOf(data, timeline), palette: palettes[0], width: roomOnPage(), time: 0, from: 0, to: 0 };
  chooseOpening(scene);
  const showAll = wireViews(scene);
  const recolour = () => {
    scene.palette = palettes[traitMenu.selectedIndex];
    scene.palette.learn(scene.timeline.jobs);
    showAll();
  };
  traitMenu.addEventListener("change", recolour);
  policyMenu.addEventListener("change", async () => {
    const run = policyMenu.selectedIndex;
    player.setAttribute("aria-busy", "true");
    const chosen = await loadTimeline(data, run);
    // A later choice may have overtaken this one.
    if (run !== policyMenu.selectedIndex) return;
    [scene.timeline, scene.chartRows, scene.time] = [chosen, chartRowsOf(data, chosen), Math.min(scene.time, chosen.end)];
    frame(scene, scene.from, scene.to - scene.from);
    recolour();
    player.setAttribute("aria-busy", "false");
  });
  recolour();
  player.setAttribute("aria-busy", "false");
}

start().catch((error) => {
  const failure = byId("failure", HTMLElement);
  failure.textContent = `This browser cannot show the animation (${error}). Try a current Chrome, Edge, Firefox or Safari.`;
  [failure.hidden, player.hidden] = [false, true];
  throw error;
});
