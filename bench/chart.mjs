import { init } from 'echarts';

const SIZE = { width: 640, height: 420 };
const MOST_TICKS = 8;
const TEXT_COLOR = '#222222';

function powerOfTen(value) {
  const exponent = Math.round(Math.log10(value));
  return Math.abs(exponent) <= 2 ? String(10 ** exponent) : `1e${exponent}`;
}

function logAxis(name, nameGap, values) {
  const lowest = Math.floor(Math.log10(Math.min(...values)));
  const highest = Math.ceil(Math.log10(Math.max(...values)));
  // Left to itself, ECharts jumps from one decade a tick to ten.
  const decadesPerTick = Math.max(1, Math.ceil((highest - lowest) / MOST_TICKS));
  return {
    type: 'log',
    name,
    nameGap,
    nameLocation: 'middle',
    min: 10 ** (decadesPerTick * Math.floor(lowest / decadesPerTick)),
    max: 10 ** (decadesPerTick * Math.ceil(highest / decadesPerTick)),
    interval: decadesPerTick,
    axisLabel: { formatter: powerOfTen },
    axisLine: { onZero: false },
  };
}

/** An SVG document. Each of `series` is `{ name, color, dashed, points }`, with points as `[x, y]`. */
export function logLogChart({ title, xName, yName, series }) {
  const coordinates = (axis) => series.flatMap(({ points }) => points.map((point) => point[axis]));
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...SIZE });
  chart.setOption({
    animation: false,
    // The text must stay legible on a page with a dark theme.
    backgroundColor: '#ffffff',
    textStyle: { color: TEXT_COLOR },
    title: { text: title, left: 'center', top: 10, textStyle: { fontSize: 14, color: TEXT_COLOR } },
    legend: { bottom: 8, itemGap: 20, itemWidth: 20, itemHeight: 8 },
    grid: { left: 64, right: 28, top: 48, bottom: 84 },
    xAxis: logAxis(xName, 28, coordinates(0)),
    yAxis: logAxis(yName, 42, coordinates(1)),
    series: series.map(({ name, color, dashed, points }) => ({
      type: 'line',
      name,
      color,
      data: points,
      symbol: dashed ? 'emptyCircle' : 'circle',
      symbolSize: 6,
      lineStyle: { type: dashed ? 'dashed' : 'solid' },
      silent: true,
    })),
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}
