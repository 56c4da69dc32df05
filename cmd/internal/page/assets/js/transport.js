// Play, pause, speed and the time slider.

import { byId, clamp, onKeys } from "./dom.js";

/** @import { Scene } from "./main.js" */

/** At normal speed a job leaves the line about this often, whatever the scenario's unit. */
const SECONDS_PER_JOB = 1.5;

/**
 * @param {Scene} scene
 * @param {(share: number) => void} moved Is told how much of its way to a new spot a job should cover.
 */
export function wireTransport(scene, moved) {
  const button = byId("play", HTMLButtonElement);
  const slider = byId("time", HTMLInputElement);
  const speed = byId("speed", HTMLSelectElement);
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  const beat = () => scene.timeline.end / Math.max(12, scene.timeline.jobs.length);
  let request = 0;
  let before = 0;

  /** @param {number} time */
  const seek = (time, share = 1) => {
    scene.time = clamp(time, 0, scene.timeline.end);
    moved(share);
  };
  const pause = () => {
    cancelAnimationFrame(request);
    request = 0;
    button.textContent = "Play";
    moved(1);
  };
  /** @param {number} now */
  const advance = (now) => {
    // A tab that was hidden resumes where it stood.
    const seconds = clamp((now - before) / 1000, 0, 0.1) * Number(speed.value);
    before = now;
    request = requestAnimationFrame(advance);
    seek(scene.time + (seconds * beat()) / SECONDS_PER_JOB, calm.matches ? 1 : 1 - Math.exp(-14 * seconds));
    if (scene.time >= scene.timeline.end) pause();
  };
  const toggle = () => {
    if (request) return pause();
    if (scene.time >= scene.timeline.end) seek(0);
    button.textContent = "Pause";
    before = performance.now();
    request = requestAnimationFrame(advance);
  };

  button.addEventListener("click", toggle);
  slider.addEventListener("input", () => seek(slider.valueAsNumber));
  for (const target of [slider, byId("floor", HTMLElement)]) {
    onKeys(target, {
      " ": toggle,
      ArrowLeft: () => seek(scene.time - beat() / 4),
      ArrowRight: () => seek(scene.time + beat() / 4),
      Home: () => seek(0),
      End: () => seek(Infinity),
    });
  }
  onKeys(byId("gantt", HTMLElement), { " ": toggle });
}
