namespace FrbBayes.Inference.Fitting;

/// <summary>Arithmetic for a circular parameter, whose values repeat after one turn.</summary>
internal static class Circle
{
    /// <summary>The same place on the circle, within <paramref name="turn"/>.</summary>
    public static double Wrap(double value, Interval turn) =>
        turn.Contains(value) ? value : value - turn.Width * Math.Floor((value - turn.Low) / turn.Width);

    /// <summary>The turn that is centred on the values' circular mean, which lies within <paramref name="turn"/>.</summary>
    public static Interval TurnAbout(Interval turn, IEnumerable<(double Value, double Weight)> values)
    {
        double sine = 0;
        double cosine = 0;
        foreach ((double value, double weight) in values)
        {
            sine += weight * Math.Sin(Math.Tau * value / turn.Width);
            cosine += weight * Math.Cos(Math.Tau * value / turn.Width);
        }

        double mean = Wrap(turn.Width * Math.Atan2(sine, cosine) / Math.Tau, turn);
        return new Interval(mean - turn.Width / 2, mean + turn.Width / 2);
    }
}
