using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Λ(s) = a (s / pivot)^−b. Surveys and bursts reduce to smooth functions of b alone, which are tabulated.</summary>
internal sealed class PowerLaw(FluxShape shape, double pivot) : FluxLaw(shape, pivot)
{
    public override double LogRateAbove(ReadOnlySpan<double> theta, double logFlux) =>
        theta[LogRate] - theta[Index] * (logFlux - LogPivot);

    public override double LogRecordedRateAbove(ReadOnlySpan<double> theta, GainPattern pattern, double logFlux) =>
        LogRateAbove(theta, logFlux) + pattern.LogArea(theta[Index]).Value;

    public override double Steepness(ReadOnlySpan<double> theta) => Math.Abs(theta[Index]);

    public override IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum) =>
        new Part(this, cells, new PowerLawBursts(detections, LogPivot, spectrum), spectrum);

    /// <summary>The likelihood of this law alone, with Poisson counts.</summary>
    public CoreLikelihood BindAlone(IReadOnlyList<Survey> surveys) =>
        new(
            LogExposure(surveys.Where(survey => survey.IsTimed)),
            new PowerLawBursts(Detection.In(surveys), LogPivot, new Spectrum())
        );

    // ln Σ T A(b) (σ / pivot)^−b / 4π
    private IndexTable LogExposure(IEnumerable<Survey> surveys)
    {
        (Func<double, Jet> Response, ExponentialSum Rows)[] classes =
        [
            .. surveys
                .GroupBy(survey => (survey.Beam.Pattern, survey.Efficiency))
                .Select(rows => (Response(rows.Key), new ExponentialSum([.. rows.Select(Row)]))),
        ];
        return new IndexTable(b =>
        {
            Jet sum = Jet.LogOfZero;
            foreach ((Func<double, Jet> response, ExponentialSum rows) in classes)
                sum = Jet.LogAdd(sum, response(b) + rows.Log(b));
            return sum;
        });
    }

    private Node Row(Survey survey) => new(Math.Log(survey.Threshold) - LogPivot, Math.Exp(survey.LogExposure));

    private static Func<double, Jet> Response((GainPattern Pattern, Efficiency Efficiency) receiver)
    {
        if (receiver.Efficiency == Efficiency.Constant)
            return receiver.Pattern.LogArea;
        var thresholds = new ExponentialSum(receiver.Efficiency.Thresholds);
        return b => receiver.Pattern.LogArea(b) + thresholds.Log(b);
    }

    /// <summary>
    /// A cell's log rate is ln a + weight − b (x − α ℓ) + table(b). Cells of one survey share the table of their beam
    /// pattern; a cell of several surveys has its own, and no weight or x.
    /// </summary>
    private sealed class Part : IRatePart
    {
        private readonly PowerLawBursts bursts;
        private readonly Spectrum spectrum;
        private readonly double[] logWeights;
        private readonly double[] logThresholds;
        private readonly double[] logFrequencies;
        private readonly (IndexTable Table, int[] Cells)[] tables;

        public Part(PowerLaw law, Cells cells, PowerLawBursts bursts, Spectrum spectrum)
        {
            this.bursts = bursts;
            this.spectrum = spectrum;
            logWeights = cells.Column(surveys => surveys is [var only] ? only.LogExposure : 0);
            logThresholds = cells.Column(surveys => surveys is [var only] ? law.Row(only).X : 0);
            logFrequencies = cells.Column(surveys => spectrum.LogFrequency(surveys[0]));

            ILookup<bool, int> isSingle = Enumerable.Range(0, cells.Count).ToLookup(cell => cells[cell].Count == 1);
            tables =
            [
                .. isSingle[true]
                    .GroupBy(cell => (cells[cell][0].Beam.Pattern, cells[cell][0].Efficiency))
                    .Select(shared => (new IndexTable(Response(shared.Key)), shared.ToArray())),
                .. isSingle[false].Select(cell => (law.LogExposure(cells[cell]), new[] { cell })),
            ];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            double logRate = theta[LogRate];
            double b = theta[Index];
            double alpha = spectrum.Exponent(theta);
            double value = 0;
            double slope = 0;
            if (tables is [var shared])
                value = shared.Table.Evaluate(b, out slope);
            Fill(rates, logRate + value, b, alpha, slope);
            if (tables.Length > 1)
                AddTables(rates, b);

            double product = bursts.Table.Evaluate(b, out double productSlope);
            double shift = alpha * bursts.SumLogFrequency;
            gradient[LogRate] += bursts.Count;
            gradient[Index] += productSlope + shift;
            spectrum.RecordSlopes(rates, b, logFrequencies, gradient, b * bursts.SumLogFrequency);
            return bursts.Count * logRate + product + b * shift;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Fill(CellRates rates, double logScale, double b, double alpha, double slope)
        {
            Span<Vector<double>> logs = rates.Log.Vectors();
            Span<Vector<double>> byRate = rates.Slope(LogRate).Vectors();
            Span<Vector<double>> byIndex = rates.Slope(Index).Vectors();
            Span<Vector<double>> weights = logWeights.AsSpan().Vectors();
            Span<Vector<double>> xs = logThresholds.AsSpan().Vectors();
            Span<Vector<double>> frequencies = logFrequencies.AsSpan().Vectors();
            for (int i = 0; i < logs.Length; i++)
            {
                Vector<double> x = xs[i] - alpha * frequencies[i];
                logs[i] = weights[i] - b * x + new Vector<double>(logScale);
                byRate[i] = Vector<double>.One;
                byIndex[i] = new Vector<double>(slope) - x;
            }
        }

        private void AddTables(CellRates rates, double b)
        {
            Span<double> logs = rates.Log;
            Span<double> byIndex = rates.Slope(Index);
            foreach ((IndexTable table, int[] cells) in tables)
            {
                double value = table.Evaluate(b, out double slope);
                foreach (int cell in cells)
                {
                    logs[cell] += value;
                    byIndex[cell] += slope;
                }
            }
        }
    }
}
