// The search for a fitting, and its ζ.

import { go, parameters, pick } from "./address.js";
import {
  badge, cellLinks, element, facts, onSubmit, setFields, tableName, warnings,
} from "./elements.js";
import { askJson, fill } from "./service.js";
import { localised, number, t } from "./wording.js";

const ARGUMENTS = ["size", "wall", "length", "flow_ratio", "bore_ratio"];

export async function startZeta(section) {
  const tables = await askJson("tables");
  const form = section.querySelector("form");
  const words = form.elements.namedItem("words");
  const [list, result] = ["#fittings", ".result"].map((name) => section.querySelector(name));
  const entered = () => Object.fromEntries(new FormData(form));
  words.placeholder = t("example_words");
  words.addEventListener("input", () => go("zeta", entered(), { replace: true }));
  form.addEventListener("input", (event) => section.classList.toggle("stale", event.target !== words));
  onSubmit(form, (values) => go("zeta", { ...values, name: parameters().name || values.words }));

  function item(fitting) {
    const choose = () => {
      go("zeta", { ...entered(), name: fitting.fitting });
      result.scrollIntoView({ block: "nearest" });
    };
    const where = fitting.tables.map((id) => tables.find((table) => table.id === id).number);
    const button = element("button", { "data-fitting": fitting.fitting, onclick: choose }, [
      localised(fitting, "name"),
      element("small", {}, [fitting.fitting, ...where].join(" · ")),
    ]);
    return element("li", {}, button);
  }

  let listed;
  return async function show(asked) {
    setFields(form, pick(asked, ["words", ...ARGUMENTS]));
    section.classList.remove("stale");
    const answered = fill(result, async () => {
      if (!asked.name) return [];
      return describe(await askJson("zeta", pick(asked, ["name", ...ARGUMENTS])), tables);
    });
    // The same list is left in place, so that the keyboard's focus stays in it.
    if (listed !== words.value) {
      listed = words.value;
      await fill(list, async () => {
        const found = await askJson("fittings", { words: listed });
        const count = element("p", { class: "muted", role: "status" }, t("found", found.length));
        return [count, element("ul", {}, found.map(item))];
      });
    }
    for (const button of list.querySelectorAll("button")) {
      button.setAttribute("aria-pressed", button.dataset.fitting === asked.name);
    }
    await answered;
  };
}

function describe(answer, tables) {
  const holdsFor = [answer.size, answer.wall && t(answer.wall), answer.length && t(answer.length)];
  const others = answer.others
    .filter((other) => other.zeta !== null)
    .map((other) => element("div", {}, `${tableName(other.table, tables)}: ${number(other.zeta, 3)}`));
  const name = element("span", {}, localised(answer, "name"));
  return [
    element("div", { class: "headline" }, [
      element("div", {}, name, element("b", {}, `ζ = ${number(answer.zeta, 3)}`)),
    ]),
    facts([
      [t("velocity"), t("velocity_in", t(answer.velocity_in))],
      [t("size"), holdsFor.filter(Boolean).join(", ")],
      [t("basis"), badge(answer.basis)],
      [t("cells"), cellLinks(answer.cells, tables)],
      [t("others"), others],
    ]),
    ...warnings(answer.warnings),
  ];
}
