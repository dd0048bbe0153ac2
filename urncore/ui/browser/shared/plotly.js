// Loads plotly.js from this server: once for the page, and once for each version in the browser's cache.

import { element } from "./dom.js";

/** @type {Promise<any> | null} */
let loading = null;

/** @param {string} url */
export function loadPlotly(url) {
  loading ??= load(url).catch((error) => {
    loading = null;
    throw error;
  });
  return loading;
}

// Streamlit sends no expiry date, so a script tag would fetch the file on every visit. The URL holds its version.
async function load(url) {
  let response = await fetch(url, { cache: "force-cache" });
  if (!response.ok) response = await fetch(url, { cache: "reload" }); // a failure can be cached too
  if (!response.ok) throw new Error("plotly.js did not load");
  const src = URL.createObjectURL(await response.blob());
  await new Promise((onload, onerror) => document.head.append(element("script", { src, onload, onerror })));
  URL.revokeObjectURL(src);
  return window.Plotly;
}
