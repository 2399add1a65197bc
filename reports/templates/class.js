// Sorts and filters the tables of the instructor's index, and lists who did not pass a case.
"use strict";

/** @param {HTMLTableCellElement} heading */
function sortBy(heading) {
  const table = heading.closest("table");
  const ascending = heading.getAttribute("aria-sort") !== "ascending";
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  /** @type {(a: HTMLElement, b: HTMLElement) => number} */
  const compare = (a, b) =>
    "value" in a.dataset
      ? Number(a.dataset.value) - Number(b.dataset.value)
      : a.textContent.trim().localeCompare(b.textContent.trim(), undefined, { numeric: true });
  const column = heading.cellIndex;
  const rows = [...table.tBodies[0].rows];
  rows.sort((a, b) => compare(a.cells[column], b.cells[column]) * (ascending ? 1 : -1));
  table.tBodies[0].append(...rows);
}

/** @param {HTMLInputElement} box */
function filter(box) {
  const wanted = box.value.trim().toLowerCase();
  for (const row of document.querySelectorAll(`#${box.dataset.filters} tbody tr`)) {
    row.toggleAttribute("hidden", !row.textContent.toLowerCase().includes(wanted));
  }
}

// Taken before any sorting. A link for each student under each case would make the page huge.
const students = [...document.querySelectorAll("#by-student tbody a")];

/** @param {HTMLDetailsElement} list */
function fill(list) {
  for (const place of list.dataset.students.split(" ")) {
    list.appendChild(document.createElement("div")).append(students[Number(place)].cloneNode(true));
  }
}

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.closest("th")));
}
for (const box of document.querySelectorAll("input")) {
  box.addEventListener("input", () => filter(box));
}
for (const list of document.querySelectorAll("details")) {
  list.addEventListener("toggle", () => fill(list), { once: true });
}
