#!/usr/bin/python3
"""Gives FrbBayes the observing logs that astropy and the spreadsheet libraries write. FRBBAYES names the command."""
import datetime
import unittest
from typing import Any

import numpy as np
import openpyxl
from astropy import units as u
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time, TimeDelta
from astropy.utils import iers
from odf import opendocument, table as odf_table

from formats import CommandCase

# Three sessions of five hours in all, and four bursts.
STARTS_MJD = [60000.1, 60001.1, 60002.1]
HOURS = [1.0, 2.5, 1.5]
ARRIVALS_MJD = [60000.11780664, 60000.11827755, 60001.15621612, 60002.12273661]
iers.conf.auto_download = False


class Logs(CommandCase):
    def assert_the_plain_log(self, sessions: str, arrivals: str) -> set[str]:
        """Weibull waits make the likelihood depend on every time. Returns the warnings' codes."""
        if not hasattr(self, "plain_log"):
            Table({"session": list("ABC"), "start_mjd": STARTS_MJD, "duration_hr": HOURS}).write(self.work / "log.csv")
            Table({"mjd": ARRIVALS_MJD}).write(self.work / "times.csv")
            self.plain_log = self.fit("log.csv", "--bursts", "times.csv", "--prior", "shape=0.5")["mle"]
        result = self.fit(sessions, "--bursts", arrivals, "--prior", "shape=0.5")
        self.assertAlmostEqual(result["mle"]["log_likelihood"], self.plain_log["log_likelihood"], places=4)
        return {warning["code"] for warning in result["warnings"]}

    def test_astropys_times_in_each_of_their_forms(self) -> None:
        forms: list[tuple[str, dict[str, Any]]] = [
            *[(form, {"format": "ascii.ecsv"}) for form in "mjd jd isot iso fits yday unix gps cxcsec datetime64".split()],
            ("mjd", {"format": "ascii.ecsv", "serialize_method": "jd1_jd2"}),
            ("mjd", {"format": "fits"}),
        ]
        for number, (form, options) in enumerate(forms):
            with self.subTest(form=form, options=options):
                starts = Time(STARTS_MJD, format="mjd", precision=6).replicate(format=form)
                arrivals = Time(ARRIVALS_MJD, format="mjd", precision=6).replicate(format=form)
                lengths = TimeDelta(HOURS * u.h).replicate(format=["jd", "sec"][number % 2])
                Table({"session": list("ABC"), "start": starts, "duration": lengths}).write(self.work / f"s{number}", **options)
                Table({"time": arrivals}).write(self.work / f"b{number}", **options)
                codes = self.assert_the_plain_log(f"s{number}", f"b{number}")
                self.assertFalse(codes & {"time-scales", "coarse-times", "interpreted-header"})

    def test_fits_times_count_from_their_reference_and_their_scale_and_precision_are_named(self) -> None:
        Table({"session": list("ABC"), "start": Time(STARTS_MJD, format="mjd"), "duration": HOURS * u.h}).write(
            self.work / "sessions.fits"
        )
        seconds = (np.array(ARRIVALS_MJD) - 59999.5) * 86400
        events = fits.BinTableHDU.from_columns([fits.Column("TIME", "D", array=seconds - 10)])
        events.header.update(MJDREFI=59999, MJDREFF=0.5, TIMEZERO=10.0, TIMESYS="TT")
        events.writeto(self.work / "events.fits")
        self.assertIn("time-scales", self.assert_the_plain_log("sessions.fits", "events.fits"))

        for name in ["ascii.ecsv", "fits", "votable"]:
            with self.subTest(name):
                Table({"mjd": np.array(ARRIVALS_MJD, np.float32)}).write(self.work / "single", format=name, overwrite=True)
                self.assertIn("single precision", str(self.fit("sessions.fits", "--bursts", "single")["warnings"]))

    def test_a_workbooks_dates_clocks_and_durations(self) -> None:
        Table({"mjd": ARRIVALS_MJD}).write(self.work / "arrivals.csv")
        header = ["session", "date", "start", "duration"]
        days = [datetime.date(2023, 2, day) for day in (25, 26, 27)]
        for shown in ["h:mm", "[h]:mm:ss"]:
            for epoch in [datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)]:
                with self.subTest(shown=shown, epoch=epoch):
                    book = openpyxl.Workbook()
                    book.epoch = epoch
                    book.active.append(header)
                    for name, day, hours in zip("ABC", days, HOURS):
                        book.active.append([name, day, datetime.time(2, 24), hours / 24])
                        book.active.cell(book.active.max_row, 4).number_format = shown
                    book.save(self.work / "log.xlsx")
                    self.assert_the_plain_log("log.xlsx", "arrivals.csv")

        document = opendocument.OpenDocumentSpreadsheet()
        grid = odf_table.Table(name="sessions")
        document.spreadsheet.addElement(grid)
        rows = [[odf_table.TableCell(valuetype="string", stringvalue=name) for name in header]]
        for name, day, hours in zip("ABC", days, HOURS):
            rows.append([
                odf_table.TableCell(valuetype="string", stringvalue=name),
                odf_table.TableCell(valuetype="date", datevalue=day.isoformat()),
                odf_table.TableCell(valuetype="time", timevalue="PT02H24M00S"),
                odf_table.TableCell(valuetype="time", timevalue=f"PT{60 * hours:.0f}M"),
            ])
        for row in rows:
            line = odf_table.TableRow()
            grid.addElement(line)
            for cell in row:
                line.addElement(cell)
        document.save(self.work / "log.ods")
        self.assert_the_plain_log("log.ods", "arrivals.csv")


if __name__ == "__main__":
    unittest.main()
