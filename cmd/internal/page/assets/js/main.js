// Holds what is on show, and keeps the views in step with it.

import { momentText } from "./clock.js";
import { Palette } from "./colours.js";
import { byId } from "./dom.js";
import { loadTimeline } from "./eventlog.js";
import { Floor } from "./floor.js";
import { Gantt } from "./gantt.js";
import { drawLegend } from "./legend.js";
import { chooseOpening } from "./opening.js";
import { Orders } from "./order.js";
import { chartRowsOf } from "./rows.js";
import { fillTable, floorTable, ganttTable } from "./tables.js";
import { wireTransport } from "./transport.js";
import { frame, wireZoom } from "./zoom.js";

/** @import { ChartRow } from "./rows.js" */
/** @import { Data, Timeline } from "./timeline.js" */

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
const unfoldBox = byId("unfold", HTMLInputElement);

/** @param {Scene} scene */
function showClock({ data, timeline, time }) {
  const slider = byId("time", HTMLInputElement);
  const text = (data.seconds ? "" : "time ") + momentText(data, time, time >= timeline.end);
  slider.max = String(timeline.end);
  slider.value = String(time);
  slider.setAttribute("aria-valuetext", text);
  byId("clock", HTMLElement).textContent = text;
  byId("shown", HTMLElement).textContent = `Under ${policyMenu.value} at ${text}.`;
}

/** @param {Scene} scene */
function wireViews(scene) {
  const [floor, gantt, orders] = [new Floor(scene), new Gantt(scene), new Orders(scene)];
  orders.centre(chooseOpening(scene));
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
  const palettes = data.palettes.map((given) => new Palette(data, given));
  traitMenu.append(...palettes.map(({ name }) => new Option(name)));
  const timeline = await loadTimeline(data, data.first);
  /** @type {Scene} */
  const scene = { data, timeline, chartRows: [], palette: palettes[0], width: roomOnPage(), time: 0, from: 0, to: 0 };
  const showAll = wireViews(scene);
  const showChoices = () => {
    scene.palette = palettes[traitMenu.selectedIndex];
    scene.chartRows = chartRowsOf(data, scene.timeline, unfoldBox.checked);
    byId("folded", HTMLElement).hidden = !scene.chartRows.some(({ level }) => level);
    byId("unfolding", HTMLElement).hidden = !unfoldBox.checked && scene.chartRows.every(({ members }) => members.length < 2);
    showAll();
  };
  for (const control of [traitMenu, unfoldBox]) control.addEventListener("change", showChoices);
  policyMenu.addEventListener("change", async () => {
    const run = policyMenu.selectedIndex;
    player.setAttribute("aria-busy", "true");
    const chosen = await loadTimeline(data, run);
    // A later choice may have overtaken this one.
    if (run !== policyMenu.selectedIndex) return;
    [scene.timeline, scene.time] = [chosen, Math.min(scene.time, chosen.end)];
    frame(scene, scene.from, scene.to - scene.from);
    showChoices();
    player.setAttribute("aria-busy", "false");
  });
  showChoices();
  player.setAttribute("aria-busy", "false");
}

start().catch((error) => {
  const failure = byId("failure", HTMLElement);
  failure.textContent = `This browser cannot show the animation (${error}). Try a current Chrome, Edge, Firefox or Safari.`;
  [failure.hidden, player.hidden] = [false, true];
  throw error;
});
