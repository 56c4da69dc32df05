// The colours of jobs and states. The hues are those of Okabe and Ito, which colour-blind readers can tell apart.

/** @import { Data, Job } from "./timeline.js" */

export const INK = "#1c2530";
export const MUTED = "#55616e";
export const GREY = "#8d98a4";
export const FAINT = "#eef1f4";

/** The chart of station shares has the same. */
export const STATE_COLOURS = { working: "#0072b2", setup: "#e69f00", blocked: "#cc79a7", down: INK, starved: "#dde2e8", parked: "#56b4e9", rework: "#009e73" };

/** The colours that colours.go gave the values of one trait. They hold for all policies. */
export class Palette {
  /** @param {Data} data @param {Data["palettes"][0]} given */
  constructor(data, { trait, colours, other }) {
    this.trait = trait;
    this.name = data.traits[trait];
    this.colours = colours;
    this.other = other;
    /** All fills, with that of the rarer values last. */
    this.fills = [...colours, other].map(({ fill }) => fill);
    this.ranks = new Map(colours.map(({ value }, rank) => [value, rank]));
  }

  /** A job without a model is a model of its own. @param {Job} job */
  value(job) {
    return job.traits[this.trait] || (this.name === "model" ? job.id : "");
  }

  /** Returns an index into the fills. @param {Job} job */
  rank(job) {
    return this.ranks.get(this.value(job)) ?? this.colours.length;
  }

  /** @param {Job} job */
  of(job) {
    return this.fills[this.rank(job)];
  }
}

/** Returns a colour of text that can be read on the fill. @param {string} fill */
export function inkOn(fill) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(fill.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? INK : "#ffffff";
}
