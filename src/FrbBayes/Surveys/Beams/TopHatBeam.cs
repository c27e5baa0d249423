namespace FrbBayes;

/// <summary>Full gain over a disc.</summary>
internal sealed class TopHatBeam(double areaDeg2) : RadialBeam("tophat", areaDeg2 * SrPerDeg2, GainPattern.Point)
{
    public double AreaDeg2 => areaDeg2;

    // The slack lets a burst lie on the rim after the radius has been through an area and back.
    public override double ReachArcmin => 60 * Math.Sqrt(areaDeg2 / Math.PI) * (1 + 1e-12);

    public override IEnumerable<double> KnotsArcmin => [0, ReachArcmin];

    protected override double LogGainInside(double offsetArcmin) => 0;
}
