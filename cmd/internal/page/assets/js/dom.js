// Finding and making elements. Text goes in only as text, so a name can never become markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks its element ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {(Node | string)[]} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const decimal = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number} value */
export function figure(value) {
  return (Math.abs(value) < 1 ? significant : decimal).format(value);
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/**
 * Calls the action for a key, and leaves the browser's shortcuts alone.
 * @param {HTMLElement} target
 * @param {Record<string, () => void>} actions
 */
export function onKeys(target, actions) {
  target.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

/**
 * Shows details beside a point of a canvas, or hides them if there is no text.
 * @param {HTMLCanvasElement} canvas
 * @param {number} x
 * @param {number} y
 * @param {string} text
 */
export function showTip(canvas, x, y, text) {
  const tip = byId("tip", HTMLElement);
  tip.hidden = text === "";
  tip.textContent = text;
  const frame = byId("player", HTMLElement).getBoundingClientRect();
  const box = canvas.getBoundingClientRect();
  tip.style.left = "0";
  tip.style.left = `${clamp(box.left - frame.left + x + 12, 0, frame.width - tip.offsetWidth)}px`;
  tip.style.top = `${box.top - frame.top + y + 16}px`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {(x: number, y: number) => string} describe
 */
export function tipOnHover(canvas, describe) {
  canvas.addEventListener("pointermove", (event) => showTip(canvas, event.offsetX, event.offsetY, describe(event.offsetX, event.offsetY)));
  for (const type of ["pointerleave", "blur"]) canvas.addEventListener(type, () => showTip(canvas, 0, 0, ""));
}
