import { init } from 'echarts';

const SIZE = { width: 640, height: 420 };
const TEXT_COLOR = '#222222';

function logAxis(name, nameGap) {
  const formatter = (value) => {
    const exponent = Math.round(Math.log10(value));
    return Math.abs(exponent) <= 2 ? String(10 ** exponent) : `1e${exponent}`;
  };
  return { type: 'log', name, nameGap, nameLocation: 'middle', axisLabel: { formatter }, axisLine: { onZero: false } };
}

/** An SVG document. Each of `series` is `{ name, color, dashed, points }`, with points as `[x, y]`. */
export function logLogChart({ title, xName, yName, series }) {
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...SIZE });
  chart.setOption({
    animation: false,
    // The text must stay legible on a page with a dark theme.
    backgroundColor: '#ffffff',
    textStyle: { color: TEXT_COLOR },
    title: { text: title, left: 'center', top: 10, textStyle: { fontSize: 14, color: TEXT_COLOR } },
    legend: { bottom: 8, itemGap: 20, itemWidth: 20, itemHeight: 8 },
    grid: { left: 64, right: 28, top: 48, bottom: 84 },
    xAxis: logAxis(xName, 28),
    yAxis: logAxis(yName, 42),
    series: series.map(({ name, color, dashed, points }) => ({
      type: 'line',
      name,
      color,
      data: points,
      symbol: dashed ? 'none' : 'circle',
      symbolSize: 6,
      lineStyle: { type: dashed ? 'dashed' : 'solid' },
      silent: true,
    })),
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}
