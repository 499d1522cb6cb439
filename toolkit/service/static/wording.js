// Every word of the page, in English and Russian. {} stands for a value.

import { parameters } from "./address.js";

const WORDING = {
  view_lookup: ["Lookup", "Расчёт"],
  view_tables: ["Tables", "Таблицы"],
  view_zeta: ["Fittings ζ", "КМС ζ"],
  view_audit: ["Audit", "Проверка"],
  title_lookup: ["Friction loss in a pipe", "Потери на трение в трубе"],
  title_tables: ["The tables as printed", "Таблицы справочников"],
  title_zeta: ["Loss coefficients of fittings", "Коэффициенты местных сопротивлений"],
  title_audit: ["Audit your own table", "Проверка вашей таблицы"],
  no_service: ["The service does not answer.", "Сервис не отвечает."],

  series: ["Series", "Сортамент"],
  size: ["Size", "Размер"],
  temp: ["Water, °C", "Вода, °C"],
  table_own: ["the table’s", "как в таблице"],
  given: ["Given", "Задано"],
  value: ["Value and unit", "Значение и единица"],
  flow: ["Flow", "Расход"],
  loss: ["Friction loss", "Удельные потери"],
  velocity: ["Velocity", "Скорость"],
  load: ["Heat load", "Нагрузка"],
  example_flow: ["500 kg/h", "500 кг/ч"],
  example_loss: ["100 Pa/m", "100 Па/м"],
  example_velocity: ["0.5 m/s", "0,5 м/с"],
  example_load: ["15 kW", "15 кВт"],
  delta_t: ["Temperature drop, K", "Перепад Δt, К"],
  more: ["Glycol, deposits and more", "Гликоль, отложения и другое"],
  glycol: ["Glycol, % by volume", "Гликоль, % по объёму"],
  deposits: ["Deposits, mm", "Отложения, мм"],
  method: ["Answer from", "Источник ответа"],
  from_table: ["the table", "таблица"],
  as_printed: ["Without errata", "Без исправлений"],
  extrapolate: ["Extrapolate", "Экстраполяция"],
  look_up: ["Look up", "Найти"],
  "Pa/m": ["Pa/m", "Па/м"],
  "kPa/m": ["kPa/m", "кПа/м"],
  "m/s": ["m/s", "м/с"],
  "kg/h": ["kg/h", "кг/ч"],
  "l/h": ["l/h", "л/ч"],
  "l/s": ["l/s", "л/с"],
  "mmH2O/m": ["mmH2O/m", "мм вод. ст./м"],
  permille: ["‰", "‰"],
  flows: ["{} kg/h = {} l/h", "{} кг/ч = {} л/ч"],
  pipe: ["Pipe", "Труба"],
  pipe_facts: ["{}, bore {} mm, water at {}\u00a0°C", "{}, внутр. ⌀ {} мм, вода {}\u00a0°C"],
  laminar: ["laminar", "ламинарный режим"],
  transitional: ["transitional", "переходный режим"],
  turbulent: ["turbulent", "турбулентный режим"],
  glycol_factor: ["Glycol factor", "Поправка на гликоль"],
  deposit_factor: ["Deposit factor", "Поправка на отложения"],
  basis: ["Basis", "Основание"],
  printed: ["printed", "напечатано"],
  interpolated: ["interpolated", "интерполяция"],
  corrected: ["corrected", "с исправлением опечатки"],
  scaled: ["scaled", "пересчитано"],
  computed: ["computed", "вычислено"],
  extrapolated: ["extrapolated", "экстраполяция"],
  by_formula: ["by the formula {}", "по формуле {}"],
  cells: ["Cells", "Ячейки"],
  computed_table: ["See also", "См. также"],

  table: ["Table", "Таблица"],
  group_printed: ["Printed", "Напечатанные"],
  group_computed: ["Computed by formula", "Вычисленные по формуле"],
  computed_note: ["by formula; these numbers were not printed", "по формуле, а не взято из книги"],
  source: ["Source", "Источник"],
  note: ["Note", "Примечание"],
  errata: ["Errata", "Опечатки"],
  errata_note: [
    "{}, marked in red. Choose one for its evidence.",
    "исправлено: {}. Нажмите на красную ячейку, чтобы увидеть обоснование.",
  ],
  download: ["Download", "Скачать"],
  some_rows: ["Showing {} of {}.", "Показано {} из {}."],
  erratum: ["A corrected cell", "Исправленная ячейка"],
  was_printed: ["Printed", "Напечатано"],
  is_corrected: ["Corrected", "Исправлено"],
  evidence: ["Evidence", "Обоснование"],
  cell: ["Cell", "Ячейка"],
  close: ["Close", "Закрыть"],

  words: ["Fitting, in English or Russian", "Название, по-русски или по-английски"],
  example_words: ["globe valve", "вентиль"],
  wall: ["GOST 3262 pipe", "Труба по ГОСТ 3262"],
  ordinary: ["ordinary", "обыкновенная"],
  light: ["light", "лёгкая"],
  more_zeta: ["Tees and convectors", "Тройники и конвекторы"],
  flow_ratio: ["Tee’s flow ratio", "Отношение расходов"],
  bore_ratio: ["Tee’s bore ratio", "Отношение диаметров"],
  length: ["Convector’s length", "Длина конвектора"],
  shortest: ["shortest", "наименьшая"],
  middle: ["middle", "средняя"],
  longest: ["longest", "наибольшая"],
  found: ["Fittings found: {}", "Найдено: {}"],
  others: ["Elsewhere", "В других таблицах"],
  velocity_in: ["in {}", "в {}"],
  "the pipe": ["the pipe", "трубе"],
  "the narrower pipe": ["the narrower pipe", "более узкой трубе"],
  "the connecting pipe": ["the connecting pipe", "подводке"],
  "the leg with the smaller flow": ["the leg with the smaller flow", "ветви с меньшим расходом"],

  drop: ["Drop a friction table here", "Перетащите сюда таблицу потерь на трение"],
  drop_forms: [
    "CSV, TSV, XLSX, Markdown or text from a PDF. Nothing is stored.",
    "CSV, TSV, XLSX, Markdown или текст из PDF. Файл не сохраняется.",
  ],
  more_audit: ["What the file does not state", "Чего нет в самом файле"],
  flow_unit: ["Unit of flow", "Единица расхода"],
  loss_unit: ["Unit of loss", "Единица потерь"],
  velocity_unit: ["Unit of velocity", "Единица скорости"],
  roughness: ["Roughness", "Шероховатость"],
  bore: ["Bore", "Внутренний диаметр"],
  layout: ["Layout", "Форма таблицы"],
  columns: ["Columns", "Столбцы"],
  decimal_mark: ["Decimal mark", "Десятичный знак"],
  encoding: ["Encoding", "Кодировка"],
  sheet: ["Worksheet", "Лист"],
  audit_again: ["Audit", "Проверить"],
  auditing: ["Auditing {}…", "Идёт проверка: {}…"],
  count_error: ["errors", "ошибок"],
  count_suspect: ["suspects", "под вопросом"],
  count_note: ["notes", "замечаний"],
  severity_error: ["error", "ошибка"],
  severity_suspect: ["suspect", "под вопросом"],
  severity_note: ["note", "замечание"],
  no_findings: ["no findings", "ошибок не найдено"],
  unchecked: ["nothing could be checked", "проверить не удалось"],
  checked: ["Checked", "Проверено"],
  checked_of: ["{} of {} cells", "ячеек: {} из {}"],
  model: ["Model", "Модель"],
  undetermined: ["Cannot tell", "Не определено"],
  understood: ["Read as", "Как прочитано"],
  report: ["Save the full report", "Сохранить полный отчёт"],
  line: ["Line", "Строка"],
  column: ["Column", "Столбец"],
  whole_table: ["the whole table", "вся таблица"],
};

export const language = /^ru\b/i.test(parameters().language ?? navigator.language) ? "ru" : "en";

export function t(key, ...values) {
  const text = WORDING[key]?.[language === "ru" ? 1 : 0] ?? key;
  return text.replaceAll("{}", () => values.shift());
}

/** A field that the service gives in both languages, such as `title` and `title_ru`. */
export function localised(item, field) {
  return (language === "ru" && item[`${field}_ru`]) || item[field];
}

/** To so many significant digits, never with fewer than its whole part has. */
export function number(value, digits = 4) {
  const whole = Math.abs(value).toFixed(0).length;
  const maximumSignificantDigits = Math.min(Math.max(digits, whole), 21);
  return value.toLocaleString(language, { maximumSignificantDigits, useGrouping: false });
}

/** A corrected value, with the decimal mark and the trailing zeros of the text that it corrects. */
export function likePrinted(value, printed) {
  const [whole, decimals] = number(value, 7).split(/[.,]/);
  const [, mark = number(0.5)[1], own = ""] = /([.,])(\d*)$/.exec(printed) ?? [];
  return decimals ? `${whole}${mark}${decimals.padEnd(own.length, "0")}` : whole;
}
