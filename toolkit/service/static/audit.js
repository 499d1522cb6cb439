// Drop a file, and read what the audit finds in it.

import { badge, element, facts, failure, onSubmit } from "./elements.js";
import { ask, askJson, fill } from "./service.js";
import { likePrinted, t } from "./wording.js";

const SEVERITIES = ["error", "suspect", "note"];
const MOST_FINDINGS = 500;

export async function startAudit(section) {
  const form = section.querySelector("form");
  const chooser = form.elements.namedItem("file");
  const drop = section.querySelector("#drop");
  const result = section.querySelector(".result");

  async function audit() {
    const { file, ...options } = Object.fromEntries(new FormData(form));
    if (!file.name) return chooser.focus();
    const values = { ...options, name: file.name.slice(-200) };
    const post = { method: "POST", body: file };
    result.replaceChildren(element("p", {}, t("auditing", file.name)));
    await fill(result, async () => {
      const found = await askJson("audit", values, post);
      return describe(found, () => ask("audit", { ...values, format: "html" }, post));
    });
    if (result.querySelector("[role=alert]")) form.querySelector("details").open = true;
  }

  chooser.addEventListener("change", audit);
  onSubmit(form, audit);
  // Anywhere on the page, since a near miss would make the browser leave it for the file.
  addEventListener("dragover", (event) => {
    event.preventDefault();
    drop.classList.add("over");
  });
  addEventListener("dragleave", () => drop.classList.remove("over"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    chooser.files = event.dataTransfer.files;
    audit();
  });
  return () => {};
}

function describe({ tables: [table], findings }, askReport) {
  const groups = SEVERITIES.map((severity) => findings.filter((each) => each.severity === severity));
  const counts = groups.map((own, index) => {
    const severity = SEVERITIES[index];
    return own.length && badge(severity, `${t(`count_${severity}`)}: ${own.length}`);
  });
  const clean = table.checked ? badge("printed", t("no_findings")) : badge("suspect", t("unchecked"));
  const lines = (texts) => texts.map((text) => element("div", {}, text));
  const shown = groups.flat().slice(0, MOST_FINDINGS);
  return [
    element("h2", {}, table.file),
    element("p", { class: "counts" }, findings.length ? counts : clean),
    facts([
      [t("checked"), t("checked_of", table.checked, table.cells)],
      [t("model"), table.model],
      [t("undetermined"), lines(table.fit?.undetermined ?? [])],
      [t("understood"), lines(table.understood)],
    ]),
    element("button", { onclick: (event) => saveReport(event.target, table, askReport) }, t("report")),
    shown.length < findings.length && element("p", {}, t("some_rows", shown.length, findings.length)),
    element("ol", { class: "findings" }, shown.map(finding)),
  ];
}

function finding(found) {
  const place = ["line", "column", "size"]
    .filter((name) => found[name])
    .map((name) => `${t(name).toLowerCase()} ${found[name]}`);
  const change = [found.printed, found.suggested !== null && likePrinted(found.suggested, found.printed)];
  return element("li", {}, [
    badge(found.severity, t(`severity_${found.severity}`)),
    element("b", {}, `${change.filter(Boolean).join(" → ")} ${found.unit ?? ""}`),
    element("span", { class: "muted" }, place.join(", ") || t("whole_table")),
    element("div", { lang: "en" }, found.evidence),
  ]);
}

async function saveReport(button, table, askReport) {
  button.setAttribute("aria-busy", "true");
  try {
    const href = URL.createObjectURL(await (await askReport()).blob());
    element("a", { href, download: `${table.table}-audit.html` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    button.after(failure(error));
  }
  button.removeAttribute("aria-busy");
}
