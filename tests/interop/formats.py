#!/usr/bin/python3
"""Gives FrbBayes the files that astropy and the spreadsheet libraries write.

FRBBAYES names the command. .ci/run lists the Debian packages that this needs.
"""
import gzip
import json
import os
import shlex
import subprocess
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import xlwt
from astropy import units as u
from astropy.io import fits, registry
from astropy.table import MaskedColumn, QTable, Table
from astropy.wcs import WCS
from odf import opendocument, style as odf_style, table as odf_table, text as odf_text

COMMAND = shlex.split(os.environ.get("FRBBAYES", "frbbayes"))
SURVEYS = "survey,time_hr,sensitivity_jy,fwhm_arcmin\nLaw 2015,9000,0.3,14\nDeep,20000,0.1,4\n"
NAMES = ["Law 2015", "Law 2015", "Deep", "Deep", "Deep"]
FLUXES_MJY = [1234.0, 450.0, 130.5, 2200.0, 310.0]
OFFSETS_ARCMIN = [3.5, None, 1.25, None, 0.5]

# The formats that need not be read, each with the words that its refusal must have.
REFUSED = {
    "ascii.html": "HTML", "html": "HTML", "jsviewer": "HTML", "pandas.html": "HTML", "pandas.json": "JSON", "hdf5": "HDF5",
    "parquet": "Parquet", "asdf": "ASDF", "ascii.no_header": "plain text", "ascii.fast_no_header": "plain text",
    "ascii.fixed_width_no_header": "plain text", "ascii.qdp": "QDP",
}

# The formats that keep units apart from the names.
WITH_UNITS = {
    "ascii.ecsv", "fits", "votable", "ascii.ipac", "ipac", "ascii.mrt", "mrt", "ascii.latex", "latex", "ascii.aastex", "aastex",
}


def bursts(with_units: bool) -> Table:
    offsets = MaskedColumn([x or 0.0 for x in OFFSETS_ARCMIN], mask=[x is None for x in OFFSETS_ARCMIN])
    if with_units:
        return Table([NAMES, FLUXES_MJY, offsets], names=["survey", "flux", "offset"], units=[None, u.mJy, u.arcmin])
    return Table([NAMES, FLUXES_MJY, offsets], names=["survey", "flux_mjy", "offset_arcmin"])


class CommandCase(unittest.TestCase):
    def setUp(self) -> None:
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings(action="ignore"))
        (self.work / "known.csv").write_text(SURVEYS)

    def run_fit(self, *words: object) -> subprocess.CompletedProcess[str]:
        command = [*COMMAND, "fit", *map(str, words), "--sampler", "none", "--json"]
        return subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=self.work)

    def fit(self, *words: object) -> Any:
        done = self.run_fit(*words)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)


class Formats(CommandCase):
    def assert_the_plain_fit(self, file: Path) -> set[str]:
        """Returns the warnings' codes."""
        if not hasattr(self, "plain"):
            rows = [f"{name},{flux / 1000},{offset or ''}" for name, flux, offset in zip(NAMES, FLUXES_MJY, OFFSETS_ARCMIN)]
            (self.work / "plain.csv").write_text("\n".join(["survey,flux_jy,offset_arcmin", *rows]))
            self.plain = self.fit("known.csv", "--bursts", "plain.csv")["mle"]
        result = self.fit("known.csv", "--bursts", file)
        self.assertAlmostEqual(result["mle"]["log_likelihood"], self.plain["log_likelihood"], places=9)
        return {warning["code"] for warning in result["warnings"]}

    def assert_refused(self, file: Path, words: str) -> None:
        done = self.run_fit("known.csv", "--bursts", file)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(words, done.stderr)

    def test_every_format_that_astropy_writes_gives_the_same_fit_or_is_refused_by_name(self) -> None:
        written = 0
        for number, row in enumerate(registry.get_formats(Table, "Write")):
            name = str(row["Format"])
            file = self.work / f"table{number}"
            try:
                bursts(name in WITH_UNITS).write(file, format=name)
            except Exception as error:
                # Some writers need a library that is not installed, and astropy lists a few that it cannot run.
                print(f"astropy cannot write {name}: {type(error).__name__}")
                continue
            written += 1
            with self.subTest(name):
                if name in REFUSED:
                    self.assert_refused(file, REFUSED[name])
                else:
                    self.assert_the_plain_fit(file)
        self.assertGreater(written, 25)

    def test_the_writers_options_and_gzip_change_nothing(self) -> None:
        booktabs = {"header_start": r"\toprule", "header_end": r"\midrule", "data_end": r"\bottomrule"}
        options: list[dict[str, Any]] = [
            {"format": "ascii.ecsv", "serialize_method": "data_mask"},
            {"format": "ascii.ecsv", "serialize_method": "data_mask", "delimiter": ","},
            {"format": "fits", "serialize_method": "data_mask"},
            {"format": "votable", "tabledata_format": "binary"},
            {"format": "votable", "tabledata_format": "binary2"},
            {"format": "ascii.latex", "latexdict": booktabs},
        ]
        for number, option in enumerate(options):
            with self.subTest(option):
                file = self.work / f"table{number}"
                bursts(True).write(file, **option)
                file.write_bytes(gzip.compress(file.read_bytes()))
                self.assert_the_plain_fit(file)

    def test_units_with_a_prefix_or_a_scale_keep_their_size(self) -> None:
        for unit in [u.MJy, u.uJy, u.Unit("1e-4 Jy"), u.nJy, u.Unit("1e-26 W / (m2 Hz)"), u.Unit("erg / (s cm2 Hz)")]:
            for name in ["ascii.ecsv", "fits", "votable", "ascii.ipac"]:
                with self.subTest(unit=unit, format=name):
                    table = bursts(True)
                    table["flux"] = table["flux"].quantity.to(unit)
                    table.write(self.work / "table", format=name, overwrite=True)
                    self.assert_the_plain_fit(self.work / "table")

    def test_a_flux_per_beam_is_a_flux_and_a_logarithm_is_refused(self) -> None:
        for name in ["ascii.ecsv", "fits", "votable", "ascii.mrt"]:
            with self.subTest(name):
                table = bursts(True)
                table["flux"].unit = u.mJy / u.beam
                table.write(self.work / "table", format=name, overwrite=True)
                self.assert_the_plain_fit(self.work / "table")
                table["flux"].unit = u.dex(u.mJy)
                table.write(self.work / "table", format=name, overwrite=True)
                self.assert_refused(self.work / "table", "logarithm")

    def test_unsigned_integers_keep_their_values(self) -> None:
        for kind in [np.uint16, np.uint32, np.uint64]:
            with self.subTest(kind):
                columns = {"survey": ["A"], "time_hr": [9.0], "sensitivity_jy": [1.0], "fwhm_arcmin": [14.0]}
                Table({**columns, "n": np.array([14], kind)}).write(self.work / "counts.fits", overwrite=True)
                self.assertEqual(self.fit("counts.fits")["data"]["bursts"], 14)

    def test_masked_quantities_and_ascii_scaled_and_ragged_fits_columns(self) -> None:
        QTable(bursts(True)).write(self.work / "quantities.ecsv", serialize_method="data_mask")
        self.assert_the_plain_fit(self.work / "quantities.ecsv")

        offsets = [-1 if x is None else int(100 * x) for x in OFFSETS_ARCMIN]
        for kind, formats in [(fits.TableHDU, ["A9", "E15.7", "I5"]), (fits.BinTableHDU, ["9A", "PE()", "I"])]:
            fluxes = FLUXES_MJY if kind is fits.TableHDU else [[flux] for flux in FLUXES_MJY]
            columns = [
                fits.Column("survey", formats[0], array=NAMES),
                fits.Column("flux", formats[1], unit="mJy", array=fluxes),
                fits.Column("offset", formats[2], unit="arcmin", array=offsets),
            ]
            file = self.work / f"{kind.__name__}.fits"
            kind.from_columns(columns).writeto(file)
            fits.setval(file, "TSCAL3", value=0.01, ext=1)
            fits.setval(file, "TNULL3", value="-1" if kind is fits.TableHDU else -1, ext=1)
            self.assert_the_plain_fit(file)

    def test_merged_and_hidden_cells_in_each_kind_of_workbook(self) -> None:
        rows = [["survey", "flux_mjy", "offset_arcmin"], *map(list, zip(NAMES, FLUXES_MJY, OFFSETS_ARCMIN))]
        rows[2][0] = None

        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.active.merge_cells("A2:A3")
        book.active.row_dimensions[5].hidden = True
        book.save(self.work / "book.xlsx")

        old = xlwt.Workbook()
        sheet = old.add_sheet("bursts", cell_overwrite_ok=True)
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
        sheet.write_merge(1, 2, 0, 0, NAMES[0])
        sheet.row(4).hidden = True
        old.save(self.work / "book.xls")

        document = opendocument.OpenDocumentSpreadsheet()
        grid = odf_table.Table(name="bursts")
        for i, row in enumerate(rows):
            line = odf_table.TableRow(visibility="filter" if i == 4 else "visible")
            for j, cell in enumerate(row):
                if isinstance(cell, str):
                    element = odf_table.TableCell(valuetype="string", numberrowsspanned=2 if i == 1 else 1)
                    element.addElement(odf_text.P(text=cell))
                elif cell is None:
                    element = odf_table.CoveredTableCell() if j == 0 else odf_table.TableCell()
                else:
                    element = odf_table.TableCell(valuetype="float", value=cell)
                line.addElement(element)
            grid.addElement(line)
        document.spreadsheet.addElement(grid)
        document.save(self.work / "book.ods")

        for extension in ["xlsx", "xls", "ods"]:
            with self.subTest(extension):
                self.assertIn("hidden-rows", self.assert_the_plain_fit(self.work / f"book.{extension}"))

        book.active["C3"] = "=B3/100"
        book.save(self.work / "book.xlsx")
        sheet.write(2, 2, xlwt.Formula("B3/100"))
        old.save(self.work / "book.xls")
        grid.childNodes[2].childNodes[2].setAttribute("formula", "of:=[.B3]/100")
        document.save(self.work / "book.ods")
        for extension in ["xlsx", "xls", "ods"]:
            with self.subTest(extension):
                self.assert_refused(self.work / f"book.{extension}", "formulas in C3")

    def test_a_line_through_a_row_and_a_limit_in_a_number_format_are_named(self) -> None:
        rows = [["survey", "flux_mjy", "offset_arcmin"], *map(list, zip(NAMES, FLUXES_MJY, OFFSETS_ARCMIN))]
        for is_marked in [False, True]:
            shown = '">"0.0' if is_marked else '0.0" mJy"'
            book = openpyxl.Workbook()
            old = xlwt.Workbook()
            sheet = old.add_sheet("bursts")
            document = opendocument.OpenDocumentSpreadsheet()
            struck = odf_style.Style(name="struck", family="table-cell")
            struck.addElement(odf_style.TextProperties(textlinethroughstyle="solid" if is_marked else "none"))
            document.automaticstyles.addElement(struck)
            grid = odf_table.Table(name="bursts")
            document.spreadsheet.addElement(grid)
            for i, row in enumerate(rows):
                book.active.append(row)
                line = odf_table.TableRow()
                grid.addElement(line)
                for j, cell in enumerate(row):
                    if (i, j) == (3, 1):
                        sheet.write(i, j, cell, xlwt.easyxf(f"font: struck_out {is_marked}", shown))
                        element = odf_table.TableCell(valuetype="float", value=cell, stylename=struck)
                        element.addElement(odf_text.P(text=f">{cell}" if is_marked else f"{cell} mJy"))
                    else:
                        sheet.write(i, j, cell)
                        element = odf_table.TableCell(valuetype="string")
                        element.addElement(odf_text.P(text=str(cell or "")))
                    line.addElement(element)
            book.active["B4"].font = openpyxl.styles.Font(strike=is_marked)
            book.active["B4"].number_format = shown
            book.save(self.work / "book.xlsx")
            old.save(self.work / "book.xls")
            document.save(self.work / "book.ods")
            for extension in ["xlsx", "xls", "ods"]:
                with self.subTest(extension, is_marked=is_marked):
                    codes = self.assert_the_plain_fit(self.work / f"book.{extension}")
                    self.assertEqual("struck-rows" in codes, is_marked)
                    self.assertEqual("number-format" in codes, is_marked)

    def test_a_second_fits_table_of_one_name_and_a_second_image_are_named(self) -> None:
        tables = [fits.BinTableHDU(bursts(True), name="BURSTS") for _ in range(2)]
        fits.HDUList([fits.PrimaryHDU(), *tables]).writeto(self.work / "two.fits")
        self.assertIn("sheet", self.assert_the_plain_fit(self.work / "two.fits"))

        fits.HDUList([fits.PrimaryHDU(np.ones((2, 2))), fits.ImageHDU(np.ones((2, 2)))]).writeto(self.work / "beam")
        (self.work / "mapped.csv").write_text("survey,time_hr,sensitivity_jy,beam,pixel_arcmin,flux_jy\nA,10,1,beam,1,2; 7\n")
        self.assertIn("holds 2 images", str(self.fit("mapped.csv")["warnings"]))

    def test_a_fits_beam_has_the_area_that_wcslib_gives_its_pixels(self) -> None:
        side = 60
        y, x = np.mgrid[:side, :side]
        gain = np.exp(-((x - 35) ** 2 + (y - 25) ** 2) / 300)
        turn = {"PC1_1": 0.8, "PC1_2": -0.6, "PC2_1": 0.6, "PC2_2": 0.8}
        cases: list[tuple[str, dict[str, Any]]] = [
            *[(code, {}) for code in "TAN SIN ARC STG ZEA NCP CAR MER SFL AIT MOL".split()],
            ("SIN", {"PV2_1": 0.2, "PV2_2": -0.1}),
            ("CEA", {"PV2_1": 0.7}),
            ("CAR", turn),
            ("TAN", {"PC2_2": 1.5}),
            ("CAR", {"PC2_1": 0.5}),
            ("CAR", {"CROTA2": 40.0}),
            ("CAR", {"CTYPE1": "GLAT-CAR", "CTYPE2": "GLON-CAR", "CRVAL1": 0.0}),
        ]
        (self.work / "mapped.csv").write_text("survey,time_hr,sensitivity_jy,beam,flux_jy\nA,10,1,beam,1.5; 2; 7\n")
        for code, cards in cases:
            with self.subTest(code=code, cards=cards):
                header = fits.Header({
                    "CTYPE1": f"RA---{code}", "CTYPE2": f"DEC--{code}", "CRPIX1": 15.0, "CRPIX2": -5.0, "CRVAL1": 40.0,
                    "CRVAL2": 70.0, "CDELT1": -0.4, "CDELT2": 0.5, **cards,
                })
                wcs = WCS(header)

                def direction(dx: float, dy: float) -> Any:
                    world = np.radians(wcs.wcs_pix2world(x + dx, y + dy, 0))
                    lon = world[wcs.wcs.lng]
                    lat = world[wcs.wcs.lat]
                    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)

                # The cross product of a pixel's diagonals on the sphere is twice its area.
                rising = direction(.5, .5) - direction(-.5, -.5)
                falling = direction(-.5, .5) - direction(.5, -.5)
                steradians = np.linalg.norm(np.cross(rising, falling), axis=-1) / 2
                fits.writeto(self.work / "beam", gain, header, overwrite=True)
                mapped = self.fit("mapped.csv")["mle"]["parameters"]
                b = mapped["b"]["estimate"]

                # Three bursts in 10 h above 1 Jy, so a is their rate over the sky that the beam's effective area stands for.
                expected = 3 / (10 / 24) * 4 * np.pi / np.sum(gain**b * steradians)
                np.testing.assert_allclose(mapped["a"]["estimate"], expected, rtol=2e-4)


if __name__ == "__main__":
    unittest.main()
