// The colours of jobs and states. The hues are those of Okabe and Ito, which colour-blind readers can tell apart.

/** @import { Job } from "./timeline.js" */

export const INK = "#1c2530";
export const MUTED = "#55616e";
export const GREY = "#8d98a4";
export const FAINT = "#eef1f4";

/** The chart of station shares has the same. */
export const STATE_COLOURS = { working: "#0072b2", setup: "#e69f00", blocked: "#cc79a7", down: INK, starved: "#dde2e8", parked: "#56b4e9" };

// The hues of setup and blocking come last, so that few runs need them for jobs.
const HUES = ["#0072b2", "#009e73", "#f0e442", "#56b4e9", "#d55e00", "#b4bcc4", "#333b45", "#ffffff", "#cc79a7", "#e69f00"];

// A red body drawn in blue would mislead, so a value that names a colour gets the nearest hue.
const NAMED = new Map(Object.entries({ blue: 0, green: 1, yellow: 2, red: 4, grey: 5, gray: 5, silver: 5, black: 6, white: 7, pink: 8, purple: 8, orange: 9 }));

/** Gives each value of a trait a colour, and keeps it from one policy to the next. */
export class Palette {
  /** @param {number} trait */
  constructor(trait) {
    this.trait = trait;
    /** @type {Map<string, string>} */
    this.colours = new Map();
  }

  /** @param {Job[]} jobs */
  learn(jobs) {
    const values = [...new Set(jobs.map((job) => this.value(job)))].filter((value) => !this.colours.has(value));
    values.sort(new Intl.Collator("en", { numeric: true }).compare);
    const taken = new Set(this.colours.values());
    /** @param {string} value @param {string} hue */
    const give = (value, hue) => {
      this.colours.set(value, hue);
      taken.add(hue);
    };
    for (const value of values) {
      const named = NAMED.get(value.toLowerCase());
      if (named !== undefined && !taken.has(HUES[named])) give(value, HUES[named]);
    }
    for (const value of values) {
      if (!this.colours.has(value)) give(value, HUES.find((hue) => !taken.has(hue)) ?? HUES[this.colours.size % HUES.length]);
    }
  }

  /** A job without the trait stands for itself. @param {Job} job */
  value(job) {
    return job.traits[this.trait] || job.id;
  }

  /** @param {Job} job */
  of(job) {
    return this.colours.get(this.value(job)) ?? GREY;
  }

  /** Lists as many values as have a colour of their own. */
  listed() {
    return [...this.colours].slice(0, HUES.length);
  }
}

/** Returns a colour of text that can be read on the fill. @param {string} fill */
export function inkOn(fill) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? INK : "#ffffff";
}
