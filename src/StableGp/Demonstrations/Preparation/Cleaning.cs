namespace StableGp;

/// <summary>A recording that has passed every check, with its turns continuous and its carried columns apart.</summary>
/// <param name="Recording">The state's columns alone.</param>
/// <param name="Space">What they are.</param>
/// <param name="CarriedColumns">The names of the others.</param>
/// <param name="Carried">Their samples, for each demonstration; empty if there are none.</param>
internal sealed record Cleaning(Recording Recording, Space Space, ValueList<string> CarriedColumns, StateList[] Carried)
{
    public static Outcome<Cleaning> Of(
        Recording recording, PrepareOptions options, List<string> notes, CancellationToken cancellation) =>
        Screening.Check(recording) is { } problem ? problem
        : ColumnRoles.Of(recording, options, notes).Then<Cleaning>(roles =>
        {
            (int[] order, Space space) = roles;
            Recording sorted = Pick(recording, order);
            sorted = options.Leaps == Leaps.Keep ? sorted : Unwinding.Unblank(sorted, space);
            if ((CheckOptions(options, space) ?? Unwinding.Check(sorted, space)) is { } fault)
            {
                return fault;
            }

            int[] state = [.. Enumerable.Range(0, space.Dimension)];
            int[] carried = [.. Enumerable.Range(state.Length, order.Length - state.Length)];
            Recording timed = options.SampleInterval is null ? sorted
                : sorted with { Demonstrations = new(sorted.Demonstrations.Select(demo => demo.WithTimes([]))) };
            return Screening.Mend(Unwinding.Apply(timed, space), options.Leaps, carried, notes, space.HasProgress)
                .Then<Cleaning>(whole => new Cleaning(
                    Unwinding.Apply(Smooth(Pick(whole, state), options, notes, cancellation), space),
                    space,
                    new(carried.Select(column => whole.Columns[column])),
                    carried.Length == 0 ? [] : [.. Pick(whole, carried).Demonstrations.Select(demo => demo.States)]));
        });

    private static Problem? CheckOptions(PrepareOptions options, Space space)
    {
        if (options.SampleInterval is < 1e-30 or > 1e30)
        {
            return new("", "--dt must be 1e-30 to 1e30 s");
        }

        bool isPosition = options.Goal?.Dimension == space.Position.Count;
        return options.Goal is not { } goal ? null
            : Screening.CheckState("the goal", goal, isPosition ? goal.Dimension : space.Dimension)
                ?? (!isPosition && space.Fault(goal.Span) is { } fault ? new("the goal", fault) : null);
    }

    private static Recording Pick(Recording recording, int[] columns) =>
        columns.SequenceEqual(Enumerable.Range(0, recording.Columns.Count)) ? recording : recording with
        {
            Columns = new(columns.Select(column => recording.Columns[column])),
            Demonstrations = new(recording.Demonstrations.Select(demo =>
                demo with { States = demo.States.Map(state => State.From(columns.Select(column => state[column]))) })),
        };

    private static Recording Smooth(
        Recording recording, PrepareOptions options, List<string> notes, CancellationToken cancellation)
    {
        if (options.Noise == Noise.None)
        {
            return recording;
        }

        (Recording smooth, State deviations) = Smoothing.Smooth(recording, options, options.Noise, cancellation);
        notes.Add($"smoothed noise of deviation {string.Join(", ", deviations.Select(x => Invariant($"{x:g3}")))}");
        if (deviations.Max() > 0.1 * recording.Bounds().Diagonal)
        {
            notes.Add("warning: that noise is over 10% of the diagonal, and smoothing it changes the motion");
        }

        return smooth;
    }
}
