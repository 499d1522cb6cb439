"""The units that we know, by their pint names, and how people spell them.

Spellings are matched in lower case, without spaces and points. A ratio such as kg/h is any
numerator over any denominator that `RATIOS` allows.
"""

# Dimension: (the unit that factors lead to, {pint name: spellings}).
SIMPLE: dict[str, tuple[str, dict[str, str]]] = {
    "mass": (
        "kg",
        {"kg": "kg кг", "g": "g г", "t": "t т tonne tonnes", "lb": "lb lbs lbm"},
    ),
    "volume": (
        "l",
        {
            "l": "l л lt ltr litre litres liter liters литр литров dm3 дм3",
            "ml": "ml мл cm3 см3",
            "m**3": "m3 м3 кубм мкуб cum mc",
            "gallon": "gal gallon gallons usgal",
            "imperial_gallon": "impgal ukgal igal",
            "ft**3": "ft3 cuft",
        },
    ),
    "time": (
        "h",
        {
            "s": "s sec second с сек c",
            "min": "min minute мин",
            "h": "h hr hour ч час",
            "day": "d day сут сутки",
        },
    ),
    "length": (
        "m",
        {
            "m": "m м metre metres meter meters метр пм погм мп",
            "mm": "mm мм",
            "cm": "cm см",
            "um": "um μm мкм",
            "km": "km км",
            "inch": 'in inch inches " дюйм дюйма дюймов',
            "ft": "ft foot feet фут",
        },
    ),
    "run": (
        "m",
        {
            "hectometer": "100m 100м",
            "km": "1000m 1000м",
            "m": "1m 1м",
            "hectofoot": "100ft 100feet 100'",
            "kilofoot": "1000ft 1000feet",
        },
    ),
    "pressure": (
        "Pa",
        {
            "Pa": "pa па n/m2 н/м2",
            "daPa": "dapa дапа",
            "hPa": "hpa гпа",
            "kPa": "kpa кпа",
            "MPa": "MPa",
            "mPa": "mPa",
            "bar": "bar бар",
            "mbar": "mbar мбар",
            "psi": "psi",
            "atm": "atm атм",
            "kgf/cm**2": "kgf/cm2 кгс/см2",
            "kgf/m**2": "kgf/m2 кгс/м2",
            "mmH2O": "mmh2o mmwc mmwg mmca mmws mmwater ммводст ммвст ммh2o",
            "mH2O": "mh2o mwc mwg mca mws mwater мводст мвст",
            "inH2O": "inh2o inwc inwg inwater",
            "ftH2O": "fth2o ftwc ftwg ftwater feetwater fthd fthead",
        },
    ),
    "energy": (
        "W*h",
        {
            "kcal_it": "kcal ккал",
            "Mcal_it": "mcal мкал",
            "Gcal_it": "gcal гкал",
            "kJ": "kj кдж",
            "MJ": "mj мдж",
            "GJ": "gj гдж",
            "Btu_it": "btu",
            "kBtu_it": "kbtu",
        },
    ),
    "power": (
        "W",
        {
            "W": "w вт watt watts",
            "kW": "kw квт",
            "MW": "MW",
            "mW": "mW",
            "Btu_it/h": "btuh",
            "kBtu_it/h": "mbh",
        },
    ),
    "volume_flow": (
        "l/h",
        {
            "gallon/min": "gpm usgpm",
            "gallon/h": "gph",
            "imperial_gallon/min": "igpm ukgpm impgpm",
            "ft**3/s": "cfs",
            "ft**3/min": "cfm",
            "l/s": "lps",
            "l/min": "lpm",
            "l/h": "lph",
            "m**3/h": "cmh m3h",
        },
    ),
    "velocity": ("m/s", {"ft/s": "fps", "ft/min": "fpm", "m/s": "mps"}),
    "loss": ("Pa/m", {"mmH2O/m": "‰", "mH2O/hectometer": "%"}),
    "temperature": (
        "degC",
        {
            "degC": "°c c °с с degc celsius ° град",
            "degF": "°f f degf fahrenheit",
            "K": "k к °k kelvin",
        },
    ),
    "density": ("kg/m**3", {"kg/m**3": "kg/m3 кг/м3", "lb/ft**3": "lb/ft3"}),
    "viscosity": (
        "mm**2/s",
        {
            "mm**2/s": "mm2/s мм2/с cst сст",
            "m**2/s": "m2/s м2/с",
            "ft**2/s": "ft2/s",
        },
    ),
    "area": ("mm**2", {"mm**2": "mm2 мм2", "m**2": "m2 м2"}),
    "area_per_length": ("m**2/m", {"m**2/m": "m2/m м2/м"}),
    "volume_per_length": ("l/m", {"l/m": "l/m л/м"}),
    "mass_per_length": ("kg/m", {"kg/m": "kg/m кг/м"}),
    "per_length": ("1/m", {"1/m": "1/м"}),
    # Handbooks print these two in units of 10⁻⁴, which is per (100 kg/h)².
    "resistance": (
        "Pa/(kg/h)**2",
        {"Pa/(kg/h)**2": "па/кг/ч2", "Pa/(decitonne/h)**2": "pa/100kg/h2 1e-4pa/kg/h2"},
    ),
    "resistance_per_length": (
        "Pa/m/(kg/h)**2",
        {"Pa/m/(kg/h)**2": "па/м/кг/ч2", "Pa/m/(decitonne/h)**2": "pa/m/100kg/h2 1e-4pa/m/kg/h2"},
    ),
    "number": (
        "dimensionless",
        {"dimensionless": "1 dimensionless", "percent": "percent", "permille": "1e-3"},
    ),
}

# Dimension: (the unit that factors lead to, the numerators and denominators that make it).
RATIOS: dict[str, tuple[str, list[tuple[str, str]]]] = {
    "mass_flow": ("kg/h", [("mass", "time")]),
    "volume_flow": ("l/h", [("volume", "time")]),
    "velocity": ("m/s", [("length", "time")]),
    "power": ("W", [("energy", "time")]),
    "loss": ("Pa/m", [("pressure", "length"), ("pressure", "run")]),
}

# A length given for a pressure is a head of water, as in "ft/100 ft".
HEADS = {"mm": "mmH2O", "m": "mH2O", "inch": "inH2O", "ft": "ftH2O"}

# The only spellings whose letter case matters: milli against mega.
CASED = {
    "MPa": "MPa", "Mpa": "MPa", "MPA": "MPa", "МПа": "MPa", "МПА": "MPa", "Мпа": "MPa",
    "mPa": "mPa", "мПа": "mPa",
    "MW": "MW", "МВт": "MW", "МВТ": "MW",
    "mW": "mW", "мВт": "mW",
}  # fmt: skip

EXAMPLES = {
    "mass_flow": "kg/h, t/h",
    "volume_flow": "l/s, m3/h, gpm",
    "loss": "Pa/m, mbar/m, mmH2O/m, psi/100ft",
    "velocity": "m/s, ft/s",
    "power": "W, kW, Gcal/h, Btu/h",
    "length": "m, mm, inch",
    "pressure": "Pa, kPa, bar, mH2O, psi",
    "temperature": "°C, °F, K",
    "density": "kg/m3",
    "viscosity": "mm2/s, m2/s",
}
