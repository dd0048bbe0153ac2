// Starts loading plotly.js. If that fails, the charts will say so.

import { loadPlotly } from "../shared/plotly.js";

export default ({ data }) => void loadPlotly(data).catch(() => {});
