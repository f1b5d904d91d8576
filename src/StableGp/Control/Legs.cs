namespace StableGp;

/// <summary>
/// The part of a run that leads to one key pose, or to the goal. Its marks are values of the progress, which no
/// placement changes.
/// </summary>
/// <param name="Key">The key pose at its end; null for the last leg.</param>
/// <param name="End">The full state there, as placed.</param>
/// <param name="Approach">
/// The progress at which the approach of the leg's end begins. From there on the run is committed to that end.
/// </param>
/// <param name="Fingerprint">Differs between placements that put this leg in different places.</param>
internal sealed record Leg(KeyPose? Key, State End, double Approach, long Fingerprint)
{
    /// <summary>A step or a setpoint has a demonstration's progress only to this round-off.</summary>
    public const double RoundOff = 1e-11;

    /// <summary>
    /// The progress at which the gripper switches. It is infinite on the last leg, which has no switch.
    /// </summary>
    public double Switch { get; } = Key?.Progress ?? double.PositiveInfinity;

    /// <summary>The progress at which the gripper begins to move.</summary>
    public double Onset { get; } = Key?.Onset ?? double.PositiveInfinity;

    /// <summary>The progress at which the retreat from the key pose ends, on the next leg.</summary>
    public double Retreat { get; init; } = double.PositiveInfinity;

    /// <summary>Whether a smooth path would miss the key pose, so that the path has a corner there.</summary>
    public bool IsCorner { get; init; }

    /// <summary>The lengths of the step that holds the key pose, and of the later ones that a tick can reach.</summary>
    public ValueList<double> StepsAhead { get; init; } = new([]);

    public bool IsMovedBy(KeyPlace place) => Key?.Is(place.Key) ?? (place.Key == KeyPose.End);

    /// <summary>
    /// How far past the key pose the setpoint can get in a tick that covers the given number of steps.
    /// </summary>
    public double WayInTick(double steps)
    {
        // The spline begins to bend towards a step while it is still on the one before.
        int reached = Math.Min(StepsAhead.Count, (int)Math.Ceiling(steps) + 1);
        return steps * Vec.MaxAbs(StepsAhead.Span[..reached]);
    }
}

/// <summary>Divides each demonstration into legs.</summary>
internal static class Legs
{
    /// <summary>An approach and a retreat are this share of the diagonal long, along the demonstration.</summary>
    private const double ApproachLength = 0.1;

    /// <summary>The legs of a run along each demonstration.</summary>
    public static ValueList<ValueList<Leg>> Of(
        StableModel model, ValueList<ValueList<KeyPose>> keys, Envelope envelope, TimeScaling scaling)
    {
        TrainingSet data = model.Data;
        long whole = Fingerprint.Of(data.Chart);
        if (!data.HasProgress)
        {
            ValueList<Leg> only = new([new(null, data.Chart.Goal, double.PositiveInfinity, whole)]);
            return new(keys.Select(_ => only));
        }

        int mostSteps = (int)Math.Min(1e6, Math.Ceiling(scaling.StepsInTick(RunSpecification.MostSpeedScale))) + 1;
        return new(keys.Select((all, demo) =>
        {
            Division division = new(model, demo, envelope.KeyPrecision, mostSteps);
            return division.Legs(all, data.Signals.HasSwitches ? null : whole);
        }));
    }

    /// <summary>The most legs that a run has.</summary>
    public static int Most(TrainingSet data) => 1 + data.Signals.Switches.Select(all => all.Count).Append(0).Max();

    /// <summary>The legs of one demonstration.</summary>
    private sealed class Division(StableModel model, int demo, double precision, int mostSteps)
    {
        private readonly TrainingSet data = model.Data;
        private readonly StateList shown = model.Data.Learned[demo], placed = model.Data.Paths[demo];

        private int LastRow => shown.Count - 1;

        /// <param name="keys">The demonstration's key poses.</param>
        /// <param name="shared">The fingerprint of a run that may change its demonstration; else null.</param>
        public ValueList<Leg> Legs(ValueList<KeyPose> keys, long? shared)
        {
            int[] firstRows = [0, .. keys.Select(key => key.Switch.Row)];
            long ofLast = shared ?? FingerprintOf(firstRows[^1], LastRow, data.Chart.Goal);
            List<Leg> legs = [new(null, data.Chart.Goal, ProgressAt(RowAway(LastRow, -1)), ofLast)];
            for (int i = keys.Count - 1; i >= 0; i--)
            {
                legs.Insert(0, To(keys[i], firstRows[i], legs[0]));
            }

            return new(legs);
        }

        private Leg To(KeyPose key, int firstRow, Leg next)
        {
            int row = key.Switch.Row;
            double approach = Math.Min(key.Onset, ProgressAt(RowAway(row, -1)));
            double retreat = Math.Min(ProgressAt(RowAway(row + 1, +1)), next.Approach);
            return new(key, key.State, approach, FingerprintOf(firstRow, row, key.State))
            {
                Retreat = Math.Max(retreat, ProgressAt(row + 1)),
                IsCorner = IsInFirstStep(key) || Miss(key) > precision,
                StepsAhead = new(Enumerable.Range(row, Math.Min(mostSteps, LastRow - row))
                    .Select(step => Distance(placed, step, step + 1))),
            };
        }

        private double ProgressAt(int row) => shown.Row(row)[^1];

        private double Distance(StateList path, int row, int other)
        {
            Span<double> way = stackalloc double[data.Dimension];
            data.Space.Difference(path.Row(other), path.Row(row), way);
            return data.Chart.Measure(way);
        }

        /// <summary>The first row, going backwards or forwards, that is the length of an approach away.</summary>
        private int RowAway(int row, int direction)
        {
            double left = ApproachLength * data.Diagonal;
            for (; left > 0 && row + direction >= 0 && row + direction <= LastRow; row += direction)
            {
                left -= Distance(shown, row, row + direction);
            }

            return row;
        }

        private long FingerprintOf(int firstRow, int lastRow, State end) => Fingerprint.Of(
            placed.Span[(firstRow * placed.Dimension)..((lastRow + 1) * placed.Dimension)], Fingerprint.Of(end.Span));

        /// <summary>
        /// Whether a gripper begins to move within the first step, while the hand is still on its way from the start.
        /// </summary>
        private bool IsInFirstStep(KeyPose key) => key.Onset <= (model.Start?.Progress() ?? 0);

        /// <summary>
        /// How far the smooth path may pass from a key pose. It leaves the chord between two steps by an eighth of the
        /// second difference, and a ball may have pushed that chord aside.
        /// </summary>
        private double Miss(KeyPose key)
        {
            int row = key.Switch.Row;
            double Turn(int at) => data.Chart.Measure((Step(at) - Step(at - 1)).Span);
            State onChord = data.Space.Moved(placed[row], key.Switch.Share, Step(row));
            return (Math.Max(Turn(row), Turn(row + 1)) / 8) + data.Chart.Distance(onChord, key.State);
        }

        private State Step(int row) => row >= 0 && row < LastRow
            ? data.Space.Difference(placed[row + 1], placed[row])
            : State.Zero(data.Dimension);
    }
}
