"""The words of a diagram, in English and Russian."""

from refdata.units.unit import Unit

WORDING = {
    "en": {
        "flow": "flow",
        "loss": "friction loss",
        "point": "The point that was looked up",
        "water": "{}, water at {} °C.",
        "printed": "From table {}.",
        "scaled": "Scaled from table {}.",
        "computed": "Dashed lines are computed ({}), not printed.",
        "extrapolated": "The dashed stretch is extrapolated.",
        "glycol": "With {} % glycol by volume.",
        "deposits": "With deposits of {} mm.",
        "as_printed": "Errata not applied.",
        "refused": "No line under these conditions: {}.",
    },
    "ru": {
        "flow": "расход",
        "loss": "удельные потери давления",
        "point": "Найденная точка",
        "water": "{}, вода при {} °C.",
        "printed": "По таблице {}.",
        "scaled": "Пересчитано из таблицы {}.",
        "computed": "Штриховые линии вычислены по формуле ({}), а не взяты из таблицы.",
        "extrapolated": "Штриховой участок — экстраполяция.",
        "glycol": "Гликоль: {} % по объёму.",
        "deposits": "Отложения: {} мм.",
        "as_printed": "Без исправления опечаток.",
        "refused": "При этих условиях нет линии: {}.",
    },
}

_RUSSIAN_UNITS = {"kg/h": "кг/ч", "Pa/m": "Па/м", "m/s": "м/с"}


def unit_label(unit: Unit, language: str) -> str:
    return _RUSSIAN_UNITS.get(unit.label, unit.label) if language == "ru" else unit.label
