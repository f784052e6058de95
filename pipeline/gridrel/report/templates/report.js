const isPhone = matchMedia("screen and (max-width: 700px)").matches;
for (const source of document.querySelectorAll("script.figure")) {
  const figure = JSON.parse(source.textContent);
  const chart = source.previousElementSibling;
  // At the paper's width, a phone would hide the latest months.
  if (isPhone) figure.layout.width = chart.clientWidth;
  Plotly.newPlot(chart, figure.data, figure.layout, { staticPlot: true });
}

// Long names and large sums can make a table wider than the paper: set it smaller until it fits.
const PAPER_WIDTH_PX = 680;
for (const table of document.querySelectorAll("table")) {
  table.style.width = "min-content";
  for (let points = 7; points >= 5 && table.offsetWidth > PAPER_WIDTH_PX; points -= 0.5) {
    table.style.fontSize = `${points}pt`;
  }
  table.style.width = "";
}

// The summary is set smaller if that keeps it to one page.
const PAPER_HEIGHT_PX = 985;
const header = document.querySelector("header");
const summary = document.getElementById("summary");
const firstPageHeight = () => summary.getBoundingClientRect().bottom - header.getBoundingClientRect().top;
for (let points = 9.25; points >= 7.5 && firstPageHeight() > PAPER_HEIGHT_PX; points -= 0.25) {
  summary.style.fontSize = `${points}pt`;
}
if (firstPageHeight() > PAPER_HEIGHT_PX) summary.style.fontSize = "";
