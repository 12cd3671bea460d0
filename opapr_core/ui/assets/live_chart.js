// A Plotly chart that is redrawn in place, and only once the rest of the page has been painted.
// data: { script, above, table, name, traces, layout }. `above` and `table` are HTML, with users' text escaped.

let loading = null;

function loadPlotly(src) {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = null; // the next chart tries again
      reject(new Error("Plotly could not be loaded"));
    };
    const onload = () => resolve(window.Plotly);
    document.head.append(Object.assign(document.createElement("script"), { src, onerror, onload }));
  });
  return loading;
}

const afterPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

// The page's own colour and font, so that the chart suits both themes.
function themed(layout, element) {
  const { color, fontFamily } = getComputedStyle(element);
  return {
    ...layout,
    width: element.clientWidth,
    font: { ...layout.font, color, family: fontFamily },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    xaxis: { ...layout.xaxis, showgrid: false, zeroline: false },
    yaxis: { ...layout.yaxis, gridcolor: "rgba(136,136,136,0.25)", zeroline: false },
  };
}

async function draw(root) {
  const { data } = root;
  await afterPaint();
  const Plotly = await loadPlotly(data.script);
  if (root.data !== data || !root.isConnected) return;
  const plot = root.querySelector("[role=figure]");
  await Plotly.react(plot, data.traces, themed(data.layout, plot), { displayModeBar: false });
}

function mount(parent) {
  const root = parent.appendChild(document.createElement("div"));
  root.className = "opa opa-live-chart";
  root.innerHTML = '<div></div><div role="figure"></div><div class="opa-chart-table"></div>';
  new ResizeObserver(() => draw(root)).observe(root.children[1]);
  return root;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".opa-live-chart") ?? mount(parentElement);
  const [above, plot, table] = root.children;
  root.data = data;
  above.innerHTML = data.above;
  table.innerHTML = data.table;
  plot.ariaLabel = data.name;
  plot.style.height = `${data.layout.height}px`;
  draw(root);
}
