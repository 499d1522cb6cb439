import pytest
from iapws import IAPWS97

from refdata import OutOfRangeError
from refdata.formulas.water import caleffi_water, liquid_water


@pytest.mark.parametrize("celsius", [1, 4, *range(10, 151, 10), 105])
def test_liquid_water_agrees_with_iapws(celsius):
    reference = IAPWS97(T=celsius + 273.15, P=0.101325 if celsius < 100 else 0.5)
    assert liquid_water(celsius).density == pytest.approx(reference.rho, rel=3e-4)
    assert liquid_water(celsius).viscosity == pytest.approx(reference.nu, rel=3e-3)


@pytest.mark.parametrize("celsius", [0, 151, float("nan")])
def test_water_outside_its_range_is_refused(celsius):
    with pytest.raises(OutOfRangeError, match="1 to 150"):
        liquid_water(celsius)


@pytest.mark.parametrize(("celsius", "printed"), [(10, (999.7, 1.304)), (80, (971.7, 0.391))])
def test_caleffis_cubics_give_its_printed_water(celsius, printed):
    density, viscosity = caleffi_water(celsius)
    assert (round(density, 1), round(viscosity * 1e6, 3)) == printed
