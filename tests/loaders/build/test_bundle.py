import hashlib
import json
import re
import shutil

import pandas as pd
import pint
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from loaders.build.ours import build_our_bundle
from loaders.raw import RAW_TABLES
from refdata import InputError
from refdata.bundle import Bundle
from refdata.paths import PACKAGED_DATA
from tests.conftest import ROOT
from tests.own_tables import caleffi_page

STALE = "The packaged data is stale: run `refdata build --out refdata/data`."


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    build_our_bundle(folder)
    return folder


def files(folder):
    return sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())


def leaves(document):
    if isinstance(document, dict):
        document = [item for item in document.items() if item[0] != "data_version"]
    if isinstance(document, list | tuple):
        return [leaf for item in document for leaf in leaves(item)]
    return [document]


def test_the_packaged_data_is_what_the_raw_tables_build(built):
    # Not byte for byte: another machine's logarithms may differ in their last bit.
    assert files(built) == files(PACKAGED_DATA), STALE
    for name in files(built):
        if name.suffix == ".parquet":
            fresh, shipped = (pd.read_parquet(folder / name) for folder in (built, PACKAGED_DATA))
            pd.testing.assert_frame_equal(fresh, shipped, rtol=1e-9, obj=f"{STALE} {name}")
        else:
            fresh, shipped = (
                leaves([json.loads(line) for line in (folder / name).read_bytes().split(b"\n")])
                for folder in (built, PACKAGED_DATA)
            )
            differing = [(a, b) for a, b in zip(fresh, shipped, strict=False) if a != b]
            assert len(fresh) == len(shipped), f"{STALE} {name}"
            for ours, theirs in differing:
                assert isinstance(ours, float), f"{STALE} {name}"
                assert ours == pytest.approx(theirs, rel=1e-9), f"{STALE} {name}"


def test_the_same_input_gives_the_same_bytes(built, tmp_path):
    build_our_bundle(tmp_path)
    for name in files(built):
        assert (tmp_path / name).read_bytes() == (built / name).read_bytes(), name


def test_every_measured_column_has_a_unit_that_pint_reads(built):
    units = pint.UnitRegistry()
    for path in built.glob("*.parquet"):
        schema = pq.read_schema(path)
        assert schema.metadata[b"format_version"] == b"1"
        for field in schema:
            if field.type == pa.float64() and field.name not in ("value", "corrected"):
                assert units.Unit(field.metadata[b"unit"].decode()) is not None, field.name


@pytest.fixture
def raw_copy(tmp_path):
    return shutil.copytree(RAW_TABLES, tmp_path / "raw")


def test_the_data_version_changes_with_a_value(built, raw_copy, tmp_path):
    errata = raw_copy / "errata.toml"
    errata.write_text(errata.read_text("utf-8").replace("= 77.9", "= 77.8"), "utf-8")
    build_our_bundle(tmp_path / "out", raw_copy)
    assert Bundle(tmp_path / "out").data_version != Bundle(built).data_version


def test_an_erratum_for_text_that_is_not_there_stops_the_build(raw_copy, tmp_path):
    errata = raw_copy / "errata.toml"
    errata.write_text(errata.read_text("utf-8").replace('"779"', '"778"'), "utf-8")
    with pytest.raises(InputError, match="expects '778'"):
        build_our_bundle(tmp_path / "out", raw_copy)


def test_a_real_copper_table_needs_only_the_manifest_that_the_manual_shows(raw_copy, tmp_path):
    text, flows = caleffi_page([(15, 13), (18, 16), (22, 20)], 80)
    manual = (ROOT / "docs" / "adding-a-table.md").read_text("utf-8")
    manifest = re.search("```toml\n(.*?)```", manual, re.DOTALL)[1]
    (raw_copy / "caleffi" / "copper-80c.txt").write_bytes(text.encode())
    (raw_copy / "caleffi" / "copper-80c.toml").write_text(
        manifest.replace("...", hashlib.sha256(text.encode()).hexdigest()), "utf-8"
    )
    build_our_bundle(tmp_path / "out", raw_copy)
    tables = Bundle(tmp_path / "out").tables
    assert (tables["copper-80c"].basis, tables["copper-50c"].basis) == ("printed", "computed")
    rows = pd.read_parquet(tmp_path / "out" / "friction.parquet").query("table_id == 'copper-80c'")
    assert sorted(rows["volume_flow_l_h"]) == pytest.approx(sorted(flows.values()))
