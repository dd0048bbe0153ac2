// Finding and making elements.

/** @type {(root: ParentNode, query: string) => HTMLElement} */
export const find = (root, query) => root.querySelector(query);

/** @type {(root: ParentNode, query: string) => HTMLElement[]} */
export const findAll = (root, query) => Array.from(root.querySelectorAll(query));

/** @type {(root: ParentNode, query: string) => HTMLInputElement} */
export const findInput = (root, query) => root.querySelector(query);

/** @type {(root: ParentNode, query: string) => HTMLInputElement[]} */
export const findInputs = (root, query) => Array.from(root.querySelectorAll(query));

/** @type {(root: ParentNode, action: string) => HTMLButtonElement} */
export const findButton = (root, action) => root.querySelector(`[data-action=${action}]`);

/** @type {(root: ParentNode, name: string) => ChartElement} */
export const findChart = (root, name) => root.querySelector(`[data-chart=${name}]`);

/**
 * The nearest element around an event's target that fits the query, or null.
 * @type {(event: Event, query: string) => HTMLElement}
 */
export const around = ({ target }, query) => (target instanceof Element ? target.closest(query) : null);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children Strings are set as text, so they may come from a user's file.
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @type {(ms: number) => Promise<void>} */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
