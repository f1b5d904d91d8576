using System.Globalization;

namespace StableGp;

/// <summary>Settles the goal of a recording, and how its axes weigh against one another.</summary>
internal static class Charting
{
    /// <summary>Ends further than this share of the diagonal from their mean hardly share a goal.</summary>
    private const double WideSpread = 0.1, HopelessSpread = 0.5;

    private const double MixedUnitsRatio = 100;

    /// <summary>Paths are measured along this many chords, which leaves out most of a sensor's noise.</summary>
    private const int Chords = 100;

    /// <summary>The chart of the states alone, without progress, and the size of the data in it.</summary>
    public static (Chart Chart, double Extent) Choose(
        Recording recording, Space space, PrepareOptions options, List<Message> notes)
    {
        // A demonstration that stands still is left out later, and must not move the goal either.
        Box bounds = recording.Bounds();
        State[] ends = [.. recording.Demonstrations
            .Where(demo => Box.Around(demo.States).Diagonal >= Joining.SameExtent * bounds.Diagonal)
            .DefaultIfEmpty(recording.Demonstrations[0])
            .Select(demo => demo.States[^1])];
        State centre = Unwinding.Mean(ends, space);
        State goal = options.Goal is null ? centre : space.Aligned(space.Completed(options.Goal, centre)!, centre);
        notes.Add($"goal {Brief(goal, 9)}: {(options.Goal is null ? "the mean of the ends" : "as given")}");

        State ranges = Ranges(recording, space, bounds);
        bool hidesTurn = !space.HasProgress && Quaternions.Find(recording, [.. space.Flat]).Length > 0;
        if (options.Scaling == Scaling.Axes || !hidesTurn)
        {
            NoteRanges(ranges, recording.Columns, space, options.Scaling, notes);
        }

        State scale = options.Scaling == Scaling.Axes ? ranges : State.From(goal.Select(_ => 1.0));
        scale = space.Turns ? WithTurns(recording, space, scale, options, notes) : scale;
        Chart chart = new(space with { HasProgress = false }, new(goal, scale));

        double extent = space.HasProgress
            ? Size([.. recording.Demonstrations.Select(demo => chart.ToModel(demo.States))])
            : chart.ToModel(bounds.Low).DistanceTo(chart.ToModel(bounds.High));
        double spread = ends.Max(end => chart.ToModel(end).DistanceTo(chart.ToModel(centre))) / extent;
        if (spread > WideSpread)
        {
            notes.Add(Invariant($"warning: the ends lie up to {100 * spread:F0}% of the diagonal from their mean")
                + ", so they hardly share a goal; check with `stablegp plot` that they are one motion of one body"
                + (options.Alignment == Alignment.Bridge && spread < HopelessSpread
                    ? Message.Of($"; if they only lie apart, {Option.AlignShift} moves each to the goal")
                    : ""));
        }

        double gap = Vec.Norm(chart.ToModel(centre).Span) / extent;
        if (gap > WideSpread && options.Alignment == Alignment.Bridge)
        {
            notes.Add(Invariant($"warning: the goal is {100 * gap:F0}% of the diagonal from the mean of the ends")
                + Message.Of(
                    $", so the way there is a straight line; {Option.AlignShift} moves the demonstrations instead"));
        }

        return (chart, extent);
    }

    /// <summary>The diagonal of the box around the positions; for a motion that mostly turns, its size.</summary>
    public static double Diagonal(Recording recording, Chart chart, double extent)
    {
        (State low, State high) = recording.Bounds();
        double diagonal = chart.Space.PositionOf(low).DistanceTo(chart.Space.PositionOf(high));
        return chart.Space.Turns && 3 * diagonal < extent * chart.Units.Max() ? extent * chart.Units.Max() : diagonal;
    }

    /// <summary>
    /// Twice the greatest distance from the mean. Unlike a diagonal, it stays when the world is turned.
    /// </summary>
    public static double Size(params StateList[] paths)
    {
        IEnumerable<State> states = paths.SelectMany(path => path);
        State mean = states.Aggregate((sum, state) => sum.Plus(state)).Times(1.0 / paths.Sum(path => path.Count));
        return 2 * states.Max(mean.DistanceTo);
    }

    /// <summary>
    /// Weighs turns so that they make as long a path as the positions do. A hand that only wobbles is not magnified:
    /// a quarter turn never weighs more than the size of the motion.
    /// </summary>
    private static State WithTurns(
        Recording recording, Space space, State scale, PrepareOptions options, List<Message> notes)
    {
        // A quaternion's parts change by half the angle.
        double UnitsPerRadian(int axis) =>
            space.Angles.FirstOrDefault(angle => angle.Axis == axis) is { } found ? found.Period / Math.Tau : 0.5;
        State PerRadian(double weight) => State.From(
            scale.Select((position, axis) => space.Position.Contains(axis) ? position : UnitsPerRadian(axis) / weight));
        Chart even = new(space with { HasProgress = false }, new(State.Zero(space.Dimension), PerRadian(1)));
        StateList[] Part(bool ofPosition) => [.. recording.Demonstrations.Select(demo => even
            .ToModel(
                demo.States.Pick(Enumerable.Range(0, Chords + 1).Select(k => k * (demo.States.Count - 1) / Chords)))
            .Map(x => State.From(x.Select((value, axis) => space.Position.Contains(axis) == ofPosition ? value : 0))))];
        double Length(StateList[] paths) => paths.Sum(path => path.Zip(path.Skip(1), (a, b) => a.DistanceTo(b)).Sum());

        StateList[] moves = Part(ofPosition: true);
        double unit = even.Units.Max(), size = Size(moves), turned = Length(Part(ofPosition: false));
        double jitter = moves.Average(Rests.Jitter), place = moves.Max(path => Vec.MaxAbs(path.Span));

        double Balanced()
        {
            if (size <= 1e-12 * place)
            {
                return place > 0 ? place : 1;
            }

            // A hand that turns on the spot has a path of nothing but noise, which the turn must outweigh.
            bool isNoise = size < 10 * jitter && recording.Demonstrations.All(demo => demo.States.Count >= 30);
            return isNoise ? 30 * size : Math.Min(Length(moves) / turned, size / (Math.PI / 2));
        }

        double weight = options.TurnWeight / unit ?? Balanced();
        if (space.Position.Count > 0)
        {
            notes.Add(Invariant($"a turn of one radian weighs as much as a distance of {weight * unit:G3}")
                + (options.TurnWeight is null ? Message.Of($"; {Option.TurnWeight} sets that") : ""));
        }

        return PerRadian(weight);
    }

    private static void NoteRanges(
        State ranges, ValueList<string> names, Space space, Scaling scaling, List<Message> notes)
    {
        int[] axes = [.. space.Position.OrderBy(axis => ranges[axis])];
        if (scaling == Scaling.Axes)
        {
            notes.Add($"scaled the axes by their ranges {Brief(space.PositionOf(ranges), 6)}");
        }
        else if (axes is [int narrow, .., int wide] && ranges[wide] / ranges[narrow] is > MixedUnitsRatio and var ratio)
        {
            notes.Add(Invariant($"warning: the ranges of {names[narrow]} and {names[wide]} differ {ratio:N0}-fold")
                + Message.Of($"; unless the first just moves little, leave out what is no coordinate with "
                    + $"{Option.Columns}, or use {Option.ScaleAxes} if only their units differ"));
        }
    }

    /// <summary>
    /// Each axis's range. One that only jitters is constant, and takes the widest so as not to be magnified.
    /// </summary>
    private static State Ranges(Recording recording, Space space, Box bounds)
    {
        double widest = space.PositionOf(bounds.Ranges).Where(range => range > 0).DefaultIfEmpty(1).Max();
        bool OnlyJitters(int axis, double range)
        {
            // White noise spans about five of its median second differences; a motion spans very many.
            double Bend(StateList path, int i) =>
                path.Row(i)[axis] - (2 * path.Row(i + 1)[axis]) + path.Row(i + 2)[axis];
            double[] bends = [.. recording.Demonstrations
                .SelectMany(demo => Enumerable.Range(0, demo.States.Count - 2).Select(i => Bend(demo.States, i)))];
            return bends.Length >= 30 && range < 10.13 * Vec.Median(bends.Select(Math.Abs));
        }

        bool IsConstant(int axis, double range) =>
            range <= 1e-12 * Math.Abs(bounds.Low[axis])
                || (widest > MixedUnitsRatio * range && OnlyJitters(axis, range));
        return State.From(bounds.Ranges.Select((range, axis) => IsConstant(axis, range) ? widest : range));
    }

    private static string Brief(State state, int digits) =>
        $"({string.Join(", ", state.Select(x => x.ToString($"g{digits}", CultureInfo.InvariantCulture)))})";
}
