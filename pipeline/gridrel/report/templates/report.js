for (const source of document.querySelectorAll("script.figure")) {
  const figure = JSON.parse(source.textContent);
  Plotly.newPlot(source.previousElementSibling, figure.data, figure.layout, { staticPlot: true });
}

// Long names and large sums can make a table wider than the paper: set it smaller until it fits.
const PAPER_WIDTH_PX = 680;
for (const table of document.querySelectorAll("table")) {
  table.style.width = "min-content";
  for (let points = 7.5; points >= 5 && table.offsetWidth > PAPER_WIDTH_PX; points -= 0.5) {
    table.style.fontSize = `${points}pt`;
  }
  table.style.width = "";
}
