// Unfolds a figure's parts when it is opened. All text goes in as text.
const { figures, years } = JSON.parse(document.getElementById("figures").textContent);

function figure(index, home) {
  const [name, sides, source, segment, year, parts, table] = figures[index];
  const opens = parts.length || table;
  const others = [segment !== home.segment && segment, String(year) !== home.year && year].filter(Boolean);
  const label = sides[0] === name || !name ? [] : [name + (others.length ? ` (${others.join(", ")})` : "")];
  const line = document.createElement(opens ? "summary" : "p");
  const note = document.createElement("small");
  note.textContent = source ? `  [${source}]` : "";
  line.append([...label, ...sides].join(" = "), note);
  if (!opens) return line;
  const details = document.createElement("details");
  details.append(line);
  const unfold = () => {
    if (table) details.append(tableOfYears(table, home));
    details.append(...parts.map((part) => figure(part, home)));
  };
  details.addEventListener("toggle", unfold, { once: true });
  return details;
}

function addCell(row, tag, text, isFigure) {
  const cell = row.appendChild(document.createElement(tag));
  cell.textContent = text;
  if (isFigure) cell.className = "n";
}

// Gives all percentages of a column the same number of decimals.
function align(cells) {
  const found = cells.map((cell) => [cell, cell.textContent.match(/^(-?[\d,]+)\.?(\d*)%$/)]).filter(([, match]) => match);
  const places = Math.max(0, ...found.map(([, match]) => match[2].length));
  if (!places) return;
  for (const [cell, match] of found) cell.textContent = `${match[1]}.${match[2].padEnd(places, "0")}%`;
}

// A statistic over a window. A click on a year shows the formulas and cells behind it.
function tableOfYears([windowName, name, allColumns, rows], home) {
  const columns = allColumns.filter((column) => column !== name);
  const hasNotes = rows.some((index) => years[index][2]);
  const table = document.createElement("table");
  const head = table.createTHead().insertRow();
  addCell(head, "th", windowName);
  for (const column of [...columns, name]) addCell(head, "th", column, true);
  if (hasNotes) addCell(head, "th", "note");
  const body = table.createTBody();
  for (const index of rows) {
    const [year, shown, status, why, cells, parts] = years[index];
    const row = body.insertRow();
    row.className = status === "left out" ? "year left-out" : "year";
    row.tabIndex = 0;
    addCell(row, "td", year);
    for (const column of columns) {
      addCell(row, "td", Object.hasOwn(cells, column) ? figures[cells[column]][1].at(-1) : "", true);
    }
    addCell(row, "td", shown, true);
    if (hasNotes) addCell(row, "td", why ? `${status}: ${why}` : status);
    let behind = null;
    const toggle = () => {
      if (behind) return behind.toggleAttribute("hidden");
      behind = body.insertRow(row.sectionRowIndex + 1);
      const cell = behind.insertCell();
      cell.colSpan = row.cells.length;
      cell.append(...parts.map((part) => figure(part, { ...home, year: String(year) })));
    };
    row.addEventListener("click", toggle);
    row.addEventListener("keydown", (event) => event.key === "Enter" && toggle());
  }
  for (const { cellIndex } of head.cells) align([...body.rows].map((row) => row.cells[cellIndex]));
  const frame = document.createElement("div");
  frame.className = "years";
  frame.append(table);
  return frame;
}

document.addEventListener("click", (event) => {
  let row = event.target.closest("tr.opens, tr.indented");
  while (row && !row.matches("tr.opens")) {
    row = row.matches("tr.indented, tr.why") ? row.previousElementSibling : null; // a step opens its account
  }
  if (!row) return;
  const tree = row.nextElementSibling.querySelector(".tree");
  if (!tree.children.length && tree.dataset.roots) {
    tree.append(...tree.dataset.roots.split(",").map((index) => figure(index, tree.dataset)));
  }
  if (!event.target.closest("summary")) row.querySelector("details").toggleAttribute("open");
});

// Within the workbench, a result that is drawn again keeps its place.
if (document.body.classList.contains("framed")) {
  addEventListener("message", ({ source, data }) => source === parent && scrollTo(0, data));
  addEventListener("scroll", () => parent.postMessage(scrollY, "*"));
  parent.postMessage("ready", "*");
}
