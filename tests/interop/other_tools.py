#!/usr/bin/python3
"""Opens FrbBayes' files in the tools that they are written for: xarray, R, LaTeX and a browser.

FRBBAYES names the command. .ci/run lists the Debian packages that this needs.
"""
import csv
import html.parser
import json
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import xarray

COMMAND = shlex.split(os.environ.get("FRBBAYES", "frbbayes"))
NAMES = ["<script>document.title='run'</script>", "[x] & 5% $_{a}^\\b~#", "<img src=x onerror=alert(1)>", "*Denéva"]
SAMPLERS = ["nuts", "hmc", "metropolis"]

# Each report's folder, and the number of its figures.
REPORTS = {"nuts": 7, "check": 1, "compare": 1, "calibrate": 1, "plan": 1, "wide": 1}

# Prints each parameter's mean as rstan reads it, and its diagnostics as posterior computes them from draws.csv.
R_SCRIPT = """
suppressMessages({ library(rstan); library(posterior) })
fit <- as.array(read_stan_csv(Sys.glob("stan/chain-*.csv")))
draws <- as_draws_df(read.csv("draws.csv"))
for (name in variables(draws)) {
  x <- extract_variable_matrix(draws, name)
  cat(name, sprintf("%.15g", c(mean(fit[, , name]), rhat(x), ess_bulk(x), ess_tail(x), mcse_mean(x))), "\n")
}
"""


def run(*command: object, **options: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


class Page(html.parser.HTMLParser):
    """The tags and the text of a page."""

    def __init__(self, markup: str):
        super().__init__()
        self.tags: list[tuple[str, dict]] = []
        self.text: list[str] = []
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text.append(data)


class OtherTools(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        with (cls.work / "surveys.csv").open("w", newline="", encoding="utf-8") as file:
            rows = [[name, 9000 * (i + 1), 0.3, 14, "0.4; 1.1; 0.7"] for i, name in enumerate(NAMES)]
            csv.writer(file).writerows([["survey", "time_hr", "sensitivity_jy", "fwhm_arcmin", "flux_jy"], *rows])
        for sampler in SAMPLERS:
            options = ["--overdispersion", "--sampler", sampler, "--draws", 1501, "--seed", 1]
            run(*COMMAND, "fit", cls.work, *options, "--out", cls.work / sampler)
        for command in ["check", "compare", "calibrate"]:
            run(*COMMAND, command, cls.work, "--seed", 1, "--out", cls.work / command)
        planned = ["--time-hr", 1000, "--sensitivity-jy", 0.12, "--fwhm-arcmin", 30]
        run(*COMMAND, "plan", cls.work, *planned, "--seed", 1, "--out", cls.work / "plan")
        models = ["default", "broken", "overdispersed", "euclidean"]
        run(*COMMAND, "compare", "lawrence2017", *models, "--seed", 1, "--out", cls.work / "wide")

    def parameters(self, sampler: str) -> dict:
        return json.loads((self.work / sampler / "summary.json").read_text())["posterior"]["parameters"]

    def test_xarray_reads_the_same_means_with_both_engines(self):
        for engine in ["netcdf4", "h5netcdf"]:
            def group(name: str) -> xarray.Dataset:
                return xarray.load_dataset(self.work / "nuts/posterior.nc", group=name, engine=engine)

            for name, summary in self.parameters("nuts").items():
                self.assertEqual(group("posterior")[name].dims, ("chain", "draw"))
                np.testing.assert_allclose(group("posterior")[name].mean(), summary["mean"], rtol=1e-12)
            self.assertEqual(group("sample_stats").diverging.dtype, bool)
            self.assertEqual(dict(group("log_likelihood").bursts.sizes), {"chain": 4, "draw": 1501, "group": len(NAMES)})

    def test_rstan_reads_the_same_means_and_posterior_agrees_on_the_diagnostics(self):
        for sampler in SAMPLERS:
            lines = run("Rscript", "-e", R_SCRIPT, cwd=self.work / sampler).splitlines()
            found = {name: [float(x) for x in numbers] for name, *numbers in map(str.split, lines)}
            for name, ours in self.parameters(sampler).items():
                np.testing.assert_allclose(ours["mean"], found[name][0], rtol=1e-12)
                diagnostics = [ours[key] for key in ["r_hat", "ess_bulk", "ess_tail", "mcse_mean"]]
                np.testing.assert_allclose(diagnostics, found[name][1:], rtol=0.01)

    def test_latex_sets_the_tables_with_the_names_as_text(self):
        fixed = [f"--prior={prior}" for prior in "gamma=-1.1 log_e_max=41.6 evolution=1 host_mean=2.1 host_sd=0.5".split()]
        run(*COMMAND, "fit", "synthetic-population", "--prior=population", *fixed, "--seed", 1, "--out", self.work / "dms")
        run(*COMMAND, "fit", "synthetic-periodic", "--prior=periodic", "--seed", 1, "--out", self.work / "cycle")
        folders = [*REPORTS, "dms", "cycle"]
        inputs = "".join(rf"\input{{{folder}/results}}\clearpage " for folder in folders)
        for folder in folders:
            report = (self.work / folder / "report.html").read_text()
            inputs += html.unescape(report.split('<pre class="methods">')[1].split("<")[0]) + r"\par "
        (self.work / "paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}")
        run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex", cwd=self.work)
        self.assertIn("<img src=x onerror=alert(1)>", run("pdftotext", "-layout", "paper.pdf", "-", cwd=self.work))

    def browse(self, path: Path) -> str:
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
                 "--allow-file-access-from-files", f"--user-data-dir={self.work}/browser"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        return run("chromium", *flags, "--dump-dom", path.as_uri())

    def measure(self, folder: str, expression: str, width: int = 1280) -> str:
        """The value of some JavaScript, in a frame around a report whose details are all unfolded."""
        unfold = "contentDocument.querySelectorAll(`details`).forEach(details => details.open = true)"
        frame = f"<iframe src='{folder}/report.html' width={width} onload='{unfold}; document.title = {expression}'></iframe>"
        (self.work / "frame.html").write_text(frame)
        return self.browse(self.work / "frame.html").split("<title>")[1].split("</title>")[0]

    def test_a_browser_shows_each_report_offline_with_the_names_as_text(self):
        for folder, figures in REPORTS.items():
            page = Page(self.browse(self.work / folder / "report.html"))
            self.assertLessEqual(set() if folder == "wide" else set(NAMES), set(page.text))
            self.assertFalse({"script", "link", "iframe"} & {tag for tag, _ in page.tags})

            decoded = "[...contentDocument.images].filter(i => i.naturalWidth > 900).length"
            self.assertEqual(self.measure(folder, decoded), str(figures))

    def test_no_column_is_off_the_screen_of_a_phone_or_a_laptop(self):
        boxes = "[...contentDocument.querySelectorAll(`html, .scroll`)]"
        clipped = f"{boxes}.filter(box => box.scrollWidth > box.clientWidth).map(box => box.innerText.slice(0, 80)) + `;`"
        for folder in REPORTS:
            for width in [400, 1280]:
                self.assertEqual(self.measure(folder, clipped, width), ";", f"{folder} at {width} px")

    def test_each_pdf_has_its_fonts_inside_and_no_bitmap(self):
        for pdf in self.work.glob("nuts/figures/*.pdf"):
            fonts = [line.split() for line in run("pdffonts", pdf).splitlines()[2:]]
            self.assertEqual({("DejaVuSans" in font[0], font[-5]) for font in fonts}, {(True, "yes")})
            self.assertEqual(run("pdfimages", "-list", pdf).splitlines()[2:], [])

    def test_figures_are_the_same_without_any_fonts(self):
        # A private mount namespace hides the font folders from this one run.
        folders = "/usr/share/fonts /usr/local/share/fonts /etc/fonts"
        hide = f'for folder in {folders}; do [ ! -d $folder ] || mount -t tmpfs none $folder; done; exec "$@"'
        without_fonts = ["unshare", "--mount", "--map-root-user", "sh", "-ec", hide, "sh"]
        run(*without_fonts, *COMMAND, "check", self.work, "--seed", 1, "--out", self.work / "bare")
        for name in ["counts.png", "counts.svg", "counts.pdf"]:
            self.assertEqual((self.work / "bare/figures" / name).read_bytes(), (self.work / "check/figures" / name).read_bytes())


if __name__ == "__main__":
    unittest.main()
