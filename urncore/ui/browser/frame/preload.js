// Starts loading plotly.js. If that fails, the charts will say so.

import { loadPlotly } from "../shared/plotly.js";

/** @param {Component<string>} component */
export default ({ data }) => void loadPlotly(data).catch(() => {});
