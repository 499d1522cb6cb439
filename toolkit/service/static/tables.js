// A table as its handbook printed it, with the corrections and the cells that an answer used.

import { go } from "./address.js";
import { badge, element, facts, groupedOptions } from "./elements.js";
import { askJson, fill } from "./service.js";
import { likePrinted, localised, t } from "./wording.js";

const MOST_ROWS = 2000;

export async function startTables(section) {
  const tables = await askJson("tables");
  const choice = section.querySelector("select");
  const title = (table) => `${table.number} ${localised(table, "title") || table.id}`.trim();
  choice.append(...groupedOptions(tables, (table) => new Option(title(table), table.id)));
  choice.addEventListener("change", () => go("tables", { table: choice.value }));
  const result = section.querySelector(".result");
  const dialog = section.querySelector("dialog");

  return async function show({ table = tables[0].id, cells = "" }) {
    let layout;
    const isLatest = await fill(result, async () => {
      layout = await askJson("show", { table });
      return [about(layout.info), ...grid(layout, new Set(cells.split(" ")), dialog)];
    });
    if (!isLatest) return;
    choice.value = layout?.info.id ?? "";
    const last = [...result.querySelectorAll("td.used")].at(-1);
    if (!last) return;
    // To the middle of the sheet, while the page moves only as far as it must.
    last.scrollIntoView({ block: "center", inline: "center" });
    scrollTo(0, 0);
    last.scrollIntoView({ block: "nearest" });
  };
}

function about(info) {
  const download = (format) => {
    const href = `v1/tables/${encodeURIComponent(info.id)}?format=${format}`;
    return element("a", { href }, format === "csv" ? "CSV" : "Parquet");
  };
  const isComputed = info.basis === "computed";
  return facts([
    [t("basis"), [badge(info.basis), isComputed && ` ${t("computed_note")}`]],
    [t("source"), info.source || info.file],
    [t("note"), info.note],
    [t("errata"), info.errata && t("errata_note", info.errata)],
    [t("download"), [download("csv"), " · ", download("parquet")]],
  ]);
}

function grid({ info, header_rows: headerRows, rows }, used, dialog) {
  const isUsed = (field) => used.has(field.cell_id);
  const body = rows.slice(headerRows);
  const isWords = (body[0] ?? []).map((_, column) =>
    body.filter((fields) => /^\p{L}/u.test(fields[column]?.text ?? "")).length > body.length / 3,
  );
  const draw = (tag) => (fields) =>
    element("tr", {}, fields.map((field, column) => {
      const kinds = [isUsed(field) && "used", isWords[column] && "words"];
      const content = field.corrected === null ? field.text : correction(field, dialog);
      return element(tag, { class: kinds.filter(Boolean).join(" ") }, content);
    }));
  // Of a very long imported table, the part around the cells that were asked for.
  const start = Math.max(body.findIndex((fields) => fields.some(isUsed)) - MOST_ROWS / 2, 0);
  const shown = body.slice(start, start + MOST_ROWS);
  const table = element("table", {}, [
    element("thead", {}, rows.slice(0, headerRows).map(draw("th"))),
    element("tbody", {}, shown.map(draw("td"))),
  ]);
  return [
    shown.length < body.length && element("p", {}, t("some_rows", shown.length, body.length)),
    element("div", { class: "sheet", tabindex: "0", role: "region", "aria-label": info.id }, table),
  ];
}

function correction(field, dialog) {
  const corrected = likePrinted(field.corrected, field.text);
  function explain() {
    dialog.querySelector("div").replaceChildren(
      facts([
        [t("was_printed"), field.text || "–"],
        [t("is_corrected"), corrected],
        [t("evidence"), field.evidence],
        [t("cell"), field.cell_id],
      ]),
    );
    dialog.showModal();
  }
  const attributes = { class: "erratum", "aria-haspopup": "dialog", onclick: explain };
  return element("button", attributes, element("del", {}, field.text), " ", corrected);
}
