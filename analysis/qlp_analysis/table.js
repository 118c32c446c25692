// Sorts and filters the table of networks. A cell's data-value is the number to sort it by, and its
// data-kind the choice that keeps it. Names are only ever read and written as text.
(() => {
  const table = document.getElementById("network-list");
  const headings = [...table.tHead.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  const collator = new Intl.Collator(undefined, { numeric: true });
  const status = document.createElement("p");
  const tests = [];

  function filter() {
    for (const row of rows) row.hidden = !tests.every((test) => test(row));
    status.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} networks`;
  }

  function sort(column) {
    const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    rows.sort((first, second) => {
      const [a, b] = [first.cells[column], second.cells[column]];
      if (!("value" in a.dataset)) return sign * collator.compare(a.textContent, b.textContent);
      const [x, y] = [a.dataset.value, b.dataset.value];
      // A missing value comes last in either direction.
      return x === "" || y === "" ? (x === "") - (y === "") : sign * (x - y);
    });
    table.tBodies[0].append(...rows);
  }

  function searchBox() {
    const box = Object.assign(document.createElement("input"), { type: "search" });
    box.placeholder = "Name contains";
    tests.push((row) => row.cells[0].textContent.toLowerCase().includes(box.value.toLowerCase()));
    return box;
  }

  function menu(column) {
    const kinds = [...new Set(rows.map((row) => row.cells[column].dataset.kind))];
    kinds.sort(collator.compare);
    const select = document.createElement("select");
    select.append(...["any", ...kinds].map((kind) => new Option(kind)));
    const chosen = () => kinds[select.selectedIndex - 1];
    tests.push((row) => select.selectedIndex === 0 || row.cells[column].dataset.kind === chosen());
    return select;
  }

  const controls = table.tHead.insertRow();
  headings.forEach((heading, column) => {
    heading.querySelector("button").addEventListener("click", () => sort(column));
    const cell = controls.insertCell();
    if (column > 0 && !("kind" in rows[0].cells[column].dataset)) return;
    const control = column === 0 ? searchBox() : menu(column);
    control.setAttribute("aria-label", `Filter by ${heading.textContent}`);
    control.addEventListener("input", filter);
    cell.append(control);
  });
  status.setAttribute("role", "status");
  table.parentElement.before(status);
  filter();
})();
