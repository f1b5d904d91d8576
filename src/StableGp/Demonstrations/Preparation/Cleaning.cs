namespace StableGp;

/// <summary>A recording that has passed every check, with its turns continuous and its carried columns apart.</summary>
/// <param name="Recording">The state's columns alone.</param>
/// <param name="Space">What they are.</param>
/// <param name="CarriedColumns">The names of the others.</param>
/// <param name="Carried">Their samples, for each demonstration; empty if there are none.</param>
internal sealed record Cleaning(Recording Recording, Space Space, ValueList<string> CarriedColumns, StateList[] Carried)
{
    /// <summary>Null unless the options name it.</summary>
    public GivenGripper? Gripper { get; private init; }

    /// <summary>Cleans every sample of a recording, for a caller who only looks at it.</summary>
    public static Outcome<Cleaning> Of(Recording recording, PrepareOptions options, List<Message> notes) =>
        Of(WithAllColumns(recording, options, notes), options, new Findings(notes), CancellationToken.None);

    /// <summary>A task also uses the orientation and the gripper that a recording may not show.</summary>
    public static Recording WithAllColumns(Recording recording, PrepareOptions options, List<Message> notes) =>
        options.HasProgress ? TaskColumns.AddTo(recording, notes) : recording;

    public static Outcome<Cleaning> Of(
        Recording recording, PrepareOptions options, Findings findings, CancellationToken cancellation)
    {
        // The reader does not know the option for leaps, which answers some of its guesses.
        findings.Guesses.AddRange(recording.Provenance?.Guesses
            .Where(guess => guess.Option != Option.LeapsMend || options.Leaps == Leaps.Detect) ?? []);
        if (DataChecks.Check(recording) is { } problem)
        {
            return problem;
        }

        return ColumnRoles.Of(recording, options, findings).Then(roles =>
        {
            findings.Roles = roles;
            return Screen(Pick(recording, roles.Order), roles.Space, options, findings).Then<Cleaning>(whole =>
            {
                Space space = WithWrappedAngles(roles.Space, findings);
                findings.Notes.AddRange(Constants.Warnings(whole, space, recording));
                return CheckOptions(options, space) is { } misfit
                    ? misfit
                    : Separate(whole, space, options, findings.Notes, cancellation) with { Gripper = roles.Gripper };
            });
        });
    }

    /// <summary>Mends a recording whose carried columns come last.</summary>
    private static Outcome<Recording> Screen(
        Recording recording, Space space, PrepareOptions options, Findings findings)
    {
        if (options.Leaps != Leaps.Keep)
        {
            recording = Unwinding.Unblank(recording, space);
        }

        if ((CheckOptions(options, space) ?? Unwinding.Check(recording, space)) is { } fault)
        {
            return fault;
        }

        if (options.SampleInterval is not null)
        {
            recording =
                recording with { Demonstrations = new(recording.Demonstrations.Select(demo => demo.WithTimes([]))) };
        }

        Outcome<Recording> mended = Mending.Mend(
            Unwinding.Apply(recording, space), options.Leaps, CarriedOf(recording, space), findings, space.HasProgress);
        return mended.IsSuccess && options.IsStrict && findings.Guesses.Count > 0
            ? Guess.Forbidden(findings.Guesses)
            : mended;
    }

    /// <summary>A robot that wraps a column in its recordings will wrap it in its measurements too.</summary>
    private static Space WithWrappedAngles(Space space, Findings findings)
    {
        IEnumerable<Angle> found = findings.WrappedAngles.Where(angle => space.Position.Contains(angle.Axis));
        ValueList<Angle> angles = new(space.Angles.Concat(found).OrderBy(angle => angle.Axis));
        return new(space.Dimension, space.HasProgress, space.Orientations, angles);
    }

    private static int[] CarriedOf(Recording recording, Space space) =>
        [.. Enumerable.Range(space.Dimension, recording.Columns.Count - space.Dimension)];

    private static Cleaning Separate(
        Recording whole, Space space, PrepareOptions options, List<Message> notes, CancellationToken cancellation)
    {
        int[] carried = CarriedOf(whole, space);
        Recording state = Pick(whole, [.. Enumerable.Range(0, space.Dimension)]);
        return new(
            Unwinding.Apply(Smooth(state, options, notes, cancellation), space),
            space,
            new(carried.Select(column => whole.Columns[column])),
            carried.Length == 0 ? [] : [.. Pick(whole, carried).Demonstrations.Select(demo => demo.States)]);
    }

    private static Problem? CheckOptions(PrepareOptions options, Space space)
    {
        if (options.SampleInterval is < 1e-30 or > 1e30)
        {
            return new("", Message.Of($"{Option.Dt} must be 1e-30 to 1e30 s"));
        }

        if (options.Goal is not { } goal)
        {
            return null;
        }

        // A goal may be a position alone.
        if (goal.Dimension == space.Position.Count)
        {
            return DataChecks.CheckState("the goal", goal, goal.Dimension);
        }

        return DataChecks.CheckState("the goal", goal, space.Dimension)
            ?? (space.Fault(goal.Span) is { } fault ? new("the goal", fault) : null);
    }

    private static Recording Pick(Recording recording, int[] columns)
    {
        if (columns.SequenceEqual(Enumerable.Range(0, recording.Columns.Count)))
        {
            return recording;
        }

        State Picked(State state) => State.From(columns.Select(column => state[column]));
        return recording with
        {
            Columns = new(columns.Select(column => recording.Columns[column])),
            Demonstrations =
                new(recording.Demonstrations.Select(demo => demo with { States = demo.States.Map(Picked) })),
        };
    }

    private static Recording Smooth(
        Recording recording, PrepareOptions options, List<Message> notes, CancellationToken cancellation)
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
