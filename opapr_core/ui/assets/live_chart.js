// A Plotly chart that is redrawn in place, and only once the rest of the page has been painted.
// data: { script, above, table, name, title, download, traces, layout }. `above`, `table` and `title` are HTML, with
// users' text escaped. With `script` alone, it only loads Plotly for later charts.

function runScript(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onerror, onload }));
  });
}

async function runCompressedScript(src, priority) {
  const unpack = new DecompressionStream("gzip");
  const { body } = await fetch(src, { cache: "force-cache", priority });
  const code = await new Response(body.pipeThrough(unpack), { headers: { "Content-Type": "text/javascript;charset=utf-8" } }).blob();
  await runScript(URL.createObjectURL(code));
}

// An old browser cannot unpack the script, and gets the plain one.
async function loadPlotly(src, priority = "auto") {
  window.opaprPlotly ??= runCompressedScript(`${src}.gz`, priority).catch(() => runScript(src));
  try {
    await window.opaprPlotly;
  } catch {
    window.opaprPlotly = null; // the next chart tries again
    throw new Error("Plotly could not be loaded");
  }
  return window.Plotly;
}

// Plotly's first chart is slow whatever it shows, so one is drawn where nobody sees it. The page's own parts load first.
async function preload(src) {
  await new Promise((resolve) => setTimeout(resolve, 1000));
  if (window.opaprPlotly) return;
  const Plotly = await loadPlotly(src, "low");
  const unseen = document.createElement("div");
  const traces = [{ y: [0, 1, 0], fill: "toself" }, { y: [0, 1], mode: "lines+markers" }];
  await Plotly.react(unseen, traces, { xaxis: { tickangle: -50 } }, { displayModeBar: false });
  Plotly.purge(unseen);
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

const TITLE_HEIGHT = 40;
const LEAST_SAVED_WIDTH = 700; // a phone's chart has no room for its title

// Dark on white and under its title, for a document, whatever the page's theme.
async function save(root, format) {
  const { script, traces, layout, title, download } = root.data;
  const onPaper = themed(layout, root.querySelector("[role=figure]"), "#222", "white");
  onPaper.width = Math.max(onPaper.width, LEAST_SAVED_WIDTH);
  onPaper.height += TITLE_HEIGHT;
  onPaper.margin = { ...layout.margin, t: layout.margin.t + TITLE_HEIGHT };
  onPaper.title = { text: title, font: { size: 15 }, x: 0.02, y: 1, yanchor: "top", pad: { t: 14 } };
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
  if (!data.traces) return void preload(data.script);
  const root = parentElement.querySelector(".opa-live-chart") ?? mount(parentElement, data.download);
  const [above, plot, table] = root.children;
  if (data.above !== root.data?.above) above.innerHTML = data.above;
  if (data.table !== root.data?.table) table.innerHTML = data.table;
  root.data = data;
  plot.ariaLabel = data.name;
  plot.style.height = `${data.layout.height}px`;
  draw(root);
}
