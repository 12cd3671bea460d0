// A Plotly chart that is redrawn in place, and only once the rest of the page has been painted.
// data: { script, above, table, name, download, traces, layout }. `above` and `table` are HTML, with users' text escaped.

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

const GRID = { gridcolor: "rgba(136,136,136,0.25)", zeroline: false };

function themed(layout, element, color, background) {
  return {
    ...layout,
    width: element.clientWidth,
    font: { ...layout.font, color, family: getComputedStyle(element).fontFamily },
    paper_bgcolor: background,
    plot_bgcolor: background,
    xaxis: { ...GRID, showgrid: false, ...layout.xaxis },
    yaxis: { ...GRID, ...layout.yaxis },
  };
}

// In the page's own colour, so that the chart suits both themes. One that has not changed is left alone.
async function draw(root) {
  const { data } = root;
  await afterPaint();
  const Plotly = await loadPlotly(data.script);
  const plot = root.querySelector("[role=figure]");
  if (root.data !== data || !plot.clientWidth) return;
  const layout = themed(data.layout, plot, getComputedStyle(plot).color, "rgba(0,0,0,0)");
  const figure = JSON.stringify({ data: data.traces, layout, config: { displayModeBar: false } });
  if (figure === root.drawn) return;
  root.drawn = figure;
  await Plotly.react(plot, JSON.parse(figure));
}

// Dark on white, for a document, whatever the page's theme.
async function save(root, format) {
  const { script, traces, layout, download } = root.data;
  const onPaper = themed(layout, root.querySelector("[role=figure]"), "#222", "white");
  const { width, height } = onPaper;
  const options = { format, width, height, filename: download, scale: format === "png" ? 3 : 1 };
  await (await loadPlotly(script)).downloadImage(structuredClone({ data: traces, layout: onPaper }), options);
}

function addDownloads(root) {
  const bar = root.appendChild(Object.assign(document.createElement("div"), { className: "opa-chart-downloads" }));
  for (const format of ["png", "svg"]) {
    const textContent = format.toUpperCase();
    const title = `Download this chart as ${textContent}`;
    const onclick = () => save(root, format);
    bar.append(Object.assign(document.createElement("button"), { textContent, title, ariaLabel: title, onclick }));
  }
}

function mount(parent, hasDownloads) {
  const root = parent.appendChild(document.createElement("div"));
  root.className = "opa opa-live-chart";
  root.innerHTML = '<div></div><div role="figure"></div><div class="opa-chart-table"></div>';
  if (hasDownloads) addDownloads(root);
  new ResizeObserver(() => draw(root)).observe(root.children[1]);
  return root;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".opa-live-chart") ?? mount(parentElement, data.download);
  const [above, plot, table] = root.children;
  if (data.above !== root.data?.above) above.innerHTML = data.above;
  if (data.table !== root.data?.table) table.innerHTML = data.table;
  root.data = data;
  plot.ariaLabel = data.name;
  plot.style.height = `${data.layout.height}px`;
  draw(root);
}
