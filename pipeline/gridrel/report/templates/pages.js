// Where the pages break. A browser fills each page and breaks where it must, which strands the ends of
// sections and leaves holes before charts. Here the breaks of the whole report are chosen together.
(() => {
  const HEIGHT = 992; // of A4's text in px, less a little for rounding
  const [LEAST, MOST] = [0.8, 1.35]; // how far a chart may shrink or grow to fill a page
  // What a break costs. A page that is left a third empty costs 11.
  const [IN_LONG_SECTION, IN_SECTION, IN_SHORT_SECTION, IN_TABLE] = [1, 9, 18, 16];
  const top = (element) => element.getBoundingClientRect().top;
  const bottom = (element) => element.getBoundingClientRect().bottom;
  const main = document.querySelector("main");
  // On a phone nothing has the width that it has on paper.
  if (document.querySelector("header").offsetWidth < 670) return;

  const places = [{ element: main.firstElementChild, cost: 0, repeated: 0 }];
  for (const section of main.querySelectorAll("section")) {
    const share = section.offsetHeight / HEIGHT;
    const cost = share > 1 ? IN_LONG_SECTION : share > 0.45 ? IN_SECTION : IN_SHORT_SECTION;
    if (section.id !== "summary") places.push({ element: section, cost: 0, repeated: 0 });
    for (const block of section.children) {
      const before = block.previousElementSibling;
      const isTied = !before || before.matches("h2, h3, h2 + p") || block.matches(".signatures");
      const isNote = block.matches(".note, .caveat");
      if (!isTied) places.push({ element: block, cost: cost + (isNote ? IN_TABLE : 0), repeated: 0 });
      for (const element of [...block.querySelectorAll("tbody tr")].slice(4, -3)) {
        places.push({ element, cost: cost + IN_TABLE, repeated: block.querySelector("thead").offsetHeight });
      }
    }
  }
  const ends = [...places.map((place) => top(place.element)), bottom(main.lastElementChild)];
  const charts = [...main.querySelectorAll(".chart")].map((chart) => [chart, top(chart), chart.offsetHeight]);

  function page(first, next) {
    const own = charts.filter(([, at]) => at >= ends[first] && at < ends[next]);
    const drawn = own.reduce((sum, [, , height]) => sum + height, 0);
    const spare = HEIGHT - (ends[next] - ends[first]) - places[first].repeated;
    const isLast = next === places.length;
    const scale = drawn ? Math.min(Math.max(1 + spare / drawn, LEAST), isLast ? 1 : MOST) : 1;
    const empty = (spare - drawn * (scale - 1)) / HEIGHT;
    // Only a block that is longer than a page may run over.
    const waste = empty < -0.001 ? (next === first + 1 ? 100 : Infinity) : (isLast ? 4 : 100) * empty ** 2;
    return { own, scale, cost: waste + 10 * (scale - 1) ** 2 + (isLast ? 0 : places[next].cost) };
  }

  const best = [{ cost: 0 }];
  for (let next = 1; next <= places.length; next++) {
    const ways = best.map((earlier, first) => ({ first, cost: earlier.cost + page(first, next).cost }));
    best.push(ways.reduce((one, other) => (other.cost < one.cost ? other : one)));
  }
  for (let next = places.length; next > 0; next = best[next].first) {
    const { first } = best[next];
    const { own, scale } = page(first, next);
    for (const [chart, , height] of own) Plotly.relayout(chart, { height: Math.floor(height * scale) });
    if (first) places[first].element.classList.add("new-page");
  }
  main.classList.add("paged");
})();
