using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Reporting.Population;

/// <summary>The rate of bursts above each energy, in the nearby universe.</summary>
internal static class EnergiesFigure
{
    private const int Draws = 1000;
    private const float Height = 220;

    // The axes start a decade below the rate's reference energy, and end a decade past the cut-off.
    private const double LeastLogErg = EnergyLaw.LogReferenceErg - 1;
    private const double DecadesPast = 1;

    public static Figure Of(FittedPopulation fitted, double level)
    {
        bool hasRate = fitted.Model.Parameters.HasRate;
        double mostErg = double.Exp10(Math.Max(fitted.Universe.LogEMax, EnergyLaw.LogReferenceErg) + DecadesPast);
        var x = new Axis("Energy " + Formula.Symbol("E"), double.Exp10(LeastLogErg), mostErg, Scale.Log) { Unit = "erg" };
        double[] ergs = x.Steps();
        double[] RatesAt(double[] theta, double[] at)
        {
            var law = new EnergyLaw(PopulationTerms.UniverseAt(theta));
            double logRate = hasRate ? theta[PopulationTerms.LogRate] : 0;
            return Array.ConvertAll(at, erg => Math.Exp(logRate + law.LogAbove(Math.Log(erg) - law.LogCutOffErg)));
        }

        double[][] curves = Array.ConvertAll(fitted.Posterior?.Thetas(Draws) ?? [fitted.Theta], theta => RatesAt(theta, ergs));
        SortedDraws[] rates = [.. ergs.Select((_, i) => new SortedDraws([.. curves.Select(curve => curve[i])]))];
        Interval[] bands = Array.ConvertAll(rates, sorted => Interval.EqualTailed(sorted.Quantile, level));

        double atCutOff = RatesAt(fitted.Theta, [double.Exp10(fitted.Universe.LogEMax)])[0];
        Formula label = (hasRate ? "Rate above " : "Relative rate above ") + Formula.Symbol("E");
        var y = new Axis(label, Math.Min(atCutOff, bands[0].Low) / 100, 2 * bands[0].High, Scale.Log)
        {
            Unit = hasRate ? "Gpc⁻³ yr⁻¹" : "",
        };
        var panel = new Panel("energies", x, y, Height);
        if (fitted.Posterior is not null)
            panel.Band($"{level.Percent()} interval", ergs, bands, fitted.Look.Shaded);
        panel.Line(fitted.Label, new Curve(ergs, Array.ConvertAll(rates, sorted => sorted.Median)), fitted.Look);
        return Figure.Of(
            "energies",
            "The rate of bursts above each energy at redshift 0 and 1400 MHz"
                + (hasRate ? "" : ", over that above 10³⁹ erg")
                + ". Energies are isotropic, over 1 GHz. Below those that the surveys reach, the curve is an extrapolation.",
            panel
        );
    }
}
