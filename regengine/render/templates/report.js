// Unfolds a figure's parts when it is opened. All text goes in as text.
const figures = JSON.parse(document.getElementById("figures").textContent);

function figure(index, home) {
  const [name, sides, source, segment, year, parts] = figures[index];
  const others = [segment !== home.segment && segment, String(year) !== home.year && year].filter(Boolean);
  const label = sides[0] === name || !name ? [] : [name + (others.length ? ` (${others.join(", ")})` : "")];
  const line = document.createElement(parts.length ? "summary" : "p");
  const note = document.createElement("small");
  note.textContent = source ? `  [${source}]` : "";
  line.append([...label, ...sides].join(" = "), note);
  if (!parts.length) return line;
  const details = document.createElement("details");
  details.append(line);
  details.addEventListener("toggle", () => details.append(...parts.map((part) => figure(part, home))), { once: true });
  return details;
}

document.addEventListener("click", (event) => {
  const row = event.target.closest("tr.opens");
  if (!row) return;
  const tree = row.nextElementSibling.querySelector(".tree");
  if (!tree.children.length && tree.dataset.roots) {
    tree.append(...tree.dataset.roots.split(",").map((index) => figure(index, tree.dataset)));
  }
  if (!event.target.closest("summary")) row.querySelector("details").toggleAttribute("open");
});
