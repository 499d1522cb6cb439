// The lookup: its form, its answer, and the point on the series' diagram.

import { address, go, pick } from "./address.js";
import {
  badge, cellLinks, element, facts, groupedOptions, onSubmit, setFields, tableName, warnings,
} from "./elements.js";
import { ask, askJson, fill } from "./service.js";
import { language, localised, number, t } from "./wording.js";

const QUESTIONS = ["flow", "loss", "velocity", "load"];
const CONDITIONS = ["temp", "glycol", "deposits", "method", "as_printed", "extrapolate"];
const ARGUMENTS = ["series", "size", ...QUESTIONS, "delta_t", ...CONDITIONS];

export async function startLookup(section) {
  const [series, pipes, tables] = await Promise.all(
    ["series", "pipes", "tables"].map((route) => askJson(route)),
  );
  const form = section.querySelector("form");
  const field = (name) => form.elements.namedItem(name);
  const label = (each) => `${each.name} · ${localised(each, "title")}`;
  field("series").append(...groupedOptions(series, (each) => new Option(label(each), each.name)));
  field("temp").placeholder = t("table_own");

  function choosePipe(name, size) {
    field("series").value = name;
    const sizes = pipes.filter((pipe) => pipe.series === name).map((pipe) => pipe.size);
    field("size").replaceChildren(...sizes.map((each) => new Option(each, each)));
    field("size").value = size;
  }

  function followQuestion() {
    field("value").placeholder = t(`example_${field("given").value}`);
    field("delta_t").closest("label").hidden = field("given").value !== "load";
  }

  field("series").addEventListener("change", () => {
    choosePipe(field("series").value, field("size").value);
    if (!field("size").value) field("size").selectedIndex = 0;
  });
  field("given").addEventListener("change", () => {
    field("value").value = "";
    followQuestion();
  });
  onSubmit(form, ({ given, value, delta_t, ...others }) => {
    const question = { [given]: value, delta_t: given === "load" ? delta_t : "" };
    go("lookup", { ...pick(others, ["series", "size"]), ...question, ...pick(others, CONDITIONS) });
  });
  const result = section.querySelector(".result");
  // An answer must not seem to belong to a form that has changed since.
  form.addEventListener("input", () => section.classList.add("stale"));

  return async function show(parameters) {
    const first = { series: "gost3262-ordinary", size: "20", flow: t("example_flow") };
    const asked = pick(parameters.series ? parameters : { ...first, ...parameters }, ARGUMENTS);
    const given = QUESTIONS.find((name) => asked[name]) ?? field("given").value;
    const named = series.find((each) => [each.name, ...each.aliases].includes(asked.series));
    choosePipe(named?.name ?? "", asked.size);
    setFields(form, { given, value: asked[given], ...pick(asked, ["delta_t", ...CONDITIONS]) });
    followQuestion();
    let answer;
    const isLatest = await fill(result, async () => {
      [answer] = [await askJson("lookup", asked)].flat();
      return describe(answer, tables);
    });
    if (!isLatest) return;
    section.classList.remove("stale");
    const refusal = result.querySelector("[role=alert]");
    if (refusal?.textContent.includes("--extrapolate")) {
      // The command line's option is a box here, which may be folded away.
      refusal.textContent = refusal.textContent.replace("--extrapolate", `“${t("extrapolate")}”`);
      field("extrapolate").closest("details").open = true;
    }
    if (answer) choosePipe(answer.series, answer.size);
    await drawChart(section.querySelector("#chart"), asked, answer);
  };
}

function describe(answer, tables) {
  const headline = (name, value, unit) =>
    element("div", {}, element("span", {}, t(name)), element("b", {}, value), ` ${t(unit)}`);
  const wholeTable = address("tables", { table: answer.table });
  const computed = answer.basis === "computed";
  return [
    element("div", { class: "headline" }, [
      headline("loss", number(answer.loss_pa_m), "Pa/m"),
      headline("velocity", number(answer.velocity_m_s, 3), "m/s"),
    ]),
    facts([
      [t("flow"), t("flows", number(answer.mass_flow_kg_h), number(answer.volume_flow_l_h))],
      [t("pipe"), t("pipe_facts", answer.size, number(answer.bore_mm), number(answer.temperature_c))],
      ["Re", `${number(Math.round(answer.reynolds))}, ${t(answer.regime)}`],
      [t("glycol_factor"), answer.glycol_factor && number(answer.glycol_factor)],
      [t("deposit_factor"), answer.deposit_factor && number(answer.deposit_factor)],
      [t("basis"), [badge(answer.basis), answer.method && ` ${t("by_formula", answer.method)}`]],
      [t("cells"), cellLinks(answer.cells, tables)],
      [
        t("computed_table"),
        computed && answer.table && element("a", { href: wholeTable }, tableName(answer.table, tables)),
      ],
    ]),
    ...warnings(answer.warnings),
  ];
}

function drawChart(box, asked, answer) {
  const point = answer && { size: answer.size, flow: `${answer.mass_flow_kg_h} kg/h` };
  const width = Math.min(Math.max(Math.floor(box.clientWidth), 280), 2400);
  const values = { ...pick(asked, ["series", ...CONDITIONS]), ...point, language, width };
  return fill(box, async () => {
    // Whatever the chart refuses, the lookup has refused already, in the same words.
    const response = await ask("plot", values).catch(() => null);
    if (!response) return [];
    return [new DOMParser().parseFromString(await response.text(), "image/svg+xml").documentElement];
  });
}
