// Starts loading plotly.js. If that fails, the charts will say so.

export default ({ data }) => void loadPlotly(data).catch(() => {});
