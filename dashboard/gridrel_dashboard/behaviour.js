// Sorting of tables, and links that change the page without loading the application again.
(() => {
  if (window.gridrelIsListening) return;
  window.gridrelIsListening = true;

  function follow(link) {
    // Streamlit shows whatever address the history moves to.
    history.pushState({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate"));
    document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    // On a phone the menu covers the page.
    if (innerWidth <= 640 && link.closest(".gr-menu")) {
      document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
    }
  }

  function sortBy(heading) {
    const isNumber = heading.classList.contains("gr-number");
    const before = heading.getAttribute("aria-sort");
    const isDescending = before ? before === "ascending" : isNumber;
    for (const other of heading.parentElement.children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", isDescending ? "descending" : "ascending");

    const words = new Intl.Collator(undefined, { numeric: true });
    const key = (row) => row.cells[heading.cellIndex].dataset.order ?? row.cells[heading.cellIndex].textContent;
    const body = heading.closest("table").tBodies[0];
    const rows = [...body.rows].sort((first, second) => {
      const [a, b] = [key(first), key(second)];
      if (a === "" || b === "") return (a === "") - (b === "");
      return (isNumber ? a - b : words.compare(a, b)) * (isDescending ? -1 : 1);
    });
    body.append(...rows);
  }

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a.gr-link");
    const heading = event.target.closest(".gr-table th[data-column]");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      follow(link);
    } else if (heading) sortBy(heading);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".gr-table th[data-column]")) sortBy(event.target);
  });
})();
