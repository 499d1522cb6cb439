// The pieces that the views are built from. Text always goes in as text, never as HTML.

import { address } from "./address.js";
import { likePrinted, t } from "./wording.js";

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value) made.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

export function failure(error) {
  return element("p", { class: "message error", role: "alert" }, error.message);
}

export function warnings(texts) {
  return texts.map((text) => element("p", { class: "message suspect", lang: "en" }, text));
}

export function badge(kind, text = t(kind)) {
  return element("span", { class: `badge ${kind}` }, text);
}

/** A list of terms, without those that have no value. */
export function facts(pairs) {
  const items = pairs
    .filter(([, value]) => value && value.length !== 0)
    .flatMap(([term, value]) => [element("dt", {}, term), element("dd", {}, value)]);
  return element("dl", {}, items);
}

/** The printed cells of an answer, as links to the tables that hold them. */
export function cellLinks(cells, tables) {
  const tableOf = (cell) => cell.id.split(":").slice(0, -2).join(":");
  return [...new Set(cells.map(tableOf))].map((table) => {
    const own = cells.filter((cell) => tableOf(cell) === table);
    const href = address("tables", { table, cells: own.map((cell) => cell.id).join(" ") });
    const texts = own.flatMap(({ printed, corrected, unit }) => {
      const value = corrected === null ? printed : `${printed} → ${likePrinted(corrected, printed)}`;
      const shown = unit === "dimensionless" ? value : `${value} ${t(unit)}`;
      return ["\u00a0· ", element("span", { class: "unbroken" }, shown)];
    });
    const link = element("a", { href }, tableName(table, tables));
    return element("div", {}, link, ": ", texts.slice(1));
  });
}

export function tableName(id, tables) {
  return `${t("table")} ${tables.find((table) => table.id === id)?.number || id}`;
}

/** Options in groups by their basis. */
export function groupedOptions(items, option) {
  return ["printed", "computed"].map((basis) => {
    const options = items.filter((item) => item.basis === basis).map(option);
    return element("optgroup", { label: t(`group_${basis}`) }, options);
  });
}

/** Put values into a form, and open the folded parts that then hold one. */
export function setFields(form, values) {
  for (const [name, value = ""] of Object.entries(values)) {
    const field = form.elements.namedItem(name);
    if (field.type === "checkbox") field.checked = /^(true|1|yes|on|t|y)$/i.test(value);
    else if (field.value !== value) field.value = value;
    if (value) field.closest("details")?.setAttribute("open", "");
  }
}

export function onSubmit(form, act) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act(Object.fromEntries(new FormData(form)));
  });
}
