namespace StableGp;

/// <summary>The runs of an identified system at one time step: what μ and V are exact on.</summary>
/// <param name="States">A path for each run that lasts a step, in the user's coordinates.</param>
/// <param name="Stride">The median sample intervals in a step.</param>
/// <param name="TimeStep">Its seconds.</param>
/// <param name="AreRecorded">Whether every step ends on a sample.</param>
internal sealed record SystemPaths(StateList[] States, int Stride, double TimeStep, bool AreRecorded)
{
    /// <summary>A step turns the fastest mode by at most this angle, so a period has a dozen steps.</summary>
    private const double StepAngle = 0.5;

    /// <summary>The longest run has at least this many steps.</summary>
    private const int LeastSteps = 20;

    /// <summary>
    /// A sample within this share of an interval of a step's time is that step's. Clocks round and jitter.
    /// </summary>
    private const double Jitter = 0.05;

    /// <summary>A path ends before an estimated state with a shorter step, since later ones would coincide.</summary>
    private const double Stopped = 1e-9;

    /// <summary>Estimated states of two runs are the same state within this many standard deviations.</summary>
    private const double Same = 1e-7;

    /// <param name="runs">The measurements, in the user's coordinates.</param>
    /// <param name="found">The system.</param>
    /// <param name="stride">The user's; null for the longest that is accurate.</param>
    /// <param name="isExact">Whether the measured cells are the states, where a step ends on a sample.</param>
    public static SystemPaths Of(Readings[] runs, Identified found, int? stride, bool isExact)
    {
        VectorField field = found.System.Posterior.Field;
        double interval = found.System.Interval;
        double longest = Math.Min(
            field.LongestSubstep * StepAngle / FirstFit.SubstepAngle, runs.Max(run => run.Times[^1]) / LeastSteps);
        int every = stride ?? (isExact ? 1 : (int)Math.Max(1, longest / interval));
        double timeStep = Readings.Rounded(every * interval);
        bool areRecorded = true;

        StateList Path(Readings run, Estimate estimate)
        {
            List<State> path = [];
            foreach ((double time, int sample, bool isOnSample) in Steps(run, timeStep, Jitter * interval))
            {
                double[] state = [.. estimate.States.Row(sample)];
                field.Advance(state, time - run.Times[sample]);
                bool isMeasured = isExact && isOnSample;
                if (!isMeasured && path.Count > 0 && Vec.Norm(field.Linearise(state).Rates) * timeStep < Stopped)
                {
                    break;
                }

                found.Axes.Outward(state);
                areRecorded &= isOnSample;
                path.Add(isMeasured ? Measured(state, run.Values[sample]) : State.Own(state));
            }

            // A run that has come to rest ends there, since V cannot fall from a state to itself.
            bool IsOver(int step) => isExact
                ? path[step] == path[step - 1]
                : Space.Changed(path[step - 1], found.Axes.Inward).Norm < LearnedSystem.SettledRadius;
            int count = path.Count;
            while (count > 1 && IsOver(count - 1))
            {
                count--;
            }

            return StateList.From(path.Take(count));
        }

        IEnumerable<StateList> all = runs.Zip(found.Runs, Path);
        StateList[] paths = [.. (isExact ? all : Merged(all, found.Axes)).Where(path => path.Count > 1)];
        return new(paths, every, timeStep, areRecorded);
    }

    /// <summary>
    /// Ends each path where it meets an earlier one, on the earlier one's state. Two estimates of one state differ by
    /// round-off, and a V that passed through both would be too steep there to survive the round-off of a step.
    /// </summary>
    private static IEnumerable<StateList> Merged(IEnumerable<StateList> paths, ScaledAxes axes)
    {
        // States are filed by the mean of their coordinates, so the same state is in the same bin or the next.
        Dictionary<double, List<State>> earlier = [];
        State InModel(State state) => Space.Changed(state, axes.Inward);
        double Bin(State state) => Math.Floor(InModel(state).Average() / Same);
        State? Twin(State state) => Enumerable.Range(-1, 3)
            .SelectMany(offset => earlier.GetValueOrDefault(Bin(state) + offset, []))
            .FirstOrDefault(other => InModel(other).DistanceTo(InModel(state)) < Same);

        foreach (StateList path in paths)
        {
            State[] own = [.. path.TakeWhile(state => Twin(state) is null)];
            yield return own.Length == path.Count ? path : StateList.From([.. own, Twin(path[own.Length])!]);
            foreach (State state in own)
            {
                earlier.TryAdd(Bin(state), []);
                earlier[Bin(state)].Add(state);
            }
        }
    }

    private static State Measured(double[] estimated, State sample) => State.From(
        estimated.Select((x, axis) => axis < sample.Dimension && !double.IsNaN(sample[axis]) ? sample[axis] : x));

    /// <summary>Each step's time, and the latest sample by then.</summary>
    private static IEnumerable<(double Time, int Sample, bool IsOnSample)> Steps(
        Readings run, double step, double jitter)
    {
        int sample = 0, count = 0;
        for (double time = 0; time <= run.Times[^1] + jitter && count++ <= TrainingSet.MaxPairs + 1; time += step)
        {
            while (sample + 1 < run.Count && run.Times[sample + 1] <= time + jitter)
            {
                sample++;
            }

            bool isOnSample = run.Times[sample] >= time - jitter;
            time = isOnSample ? run.Times[sample] : time;
            yield return (time, sample, isOnSample);
        }
    }
}
