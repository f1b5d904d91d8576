namespace StableGp;

/// <summary>Disturbs a run with Gaussian noise, to show how robust its model is.</summary>
internal static class Shaking
{
    /// <summary>Noise stops this many diagonals from the goal, so that the run can end.</summary>
    private const double Calm = 0.05;

    /// <summary>The noise on turns, in radians, for each diagonal of noise on positions: one degree for 1%.</summary>
    private const double RadiansPerDiagonal = 100 * Math.PI / 180;

    /// <summary>A state with noise, unless it is near the goal. A ball is solid, so noise does not enter it.</summary>
    public static State Shake(TrainingSet data, State state, double deviation, Random random)
    {
        Space space = data.Space;
        if (IsCalm(data, state))
        {
            return state;
        }

        double turn = space.Position.Count > 0 ? RadiansPerDiagonal * deviation / data.Diagonal : deviation;
        State noise = State.From(Enumerable.Range(0, space.Dimension).Select(axis => random.Gaussian()
            * (space.Position.Contains(axis) ? deviation
                : turn * (space.Angles.FirstOrDefault(angle => angle.Axis == axis)?.Period / Math.Tau ?? 1))));
        return Space.Changed(space.Moved(state, 1, noise), shaken => data.Chart.Obstacles?.Expel(shaken));
    }

    /// <summary>
    /// What is measured of a robot. Each joint of an arm gets the noise that would move the hand by the
    /// deviation at the arm's full length.
    /// </summary>
    public static State Shake(Setting setting, State robot, double deviation, Random random)
    {
        TrainingSet data = setting.Model.Data;
        if (setting.Drive is not { } drive)
        {
            return Shake(data, robot, deviation, random);
        }

        State noise = State.From(drive.Mounting.Columns.Units.Select(unit => unit * random.Gaussian()));
        double radians = IsCalm(data, setting.StateOf(robot)) ? 0 : deviation / Math.Max(drive.Lever, deviation);
        return robot.Plus(noise, radians);
    }

    /// <summary>The states of a run that is shaken after each step, lazily and without the start.</summary>
    public static IEnumerable<Waypoint> Waypoints(StableModel model, State start, RunOptions options)
    {
        Random random = new(options.Seed);
        (Space space, State state, LiveRun? run, double delay) = (model.Data.Space, start, null, 0);
        for (int step = 1; step <= options.MaxSteps && !options.HasArrived(model, state); step++)
        {
            run = run?.Next(space.WithoutProgress(state)) ?? LiveRun.Start(model, start);
            Setpoint sent = run.Setpoint;
            double least = Follower.LeastTime(space, state, sent.Position, options.MaxSpeed);
            delay += Math.Max(0, least - model.Data.TimeStep);
            State shaken = Shake(model.Data, sent.Position, options.Disturbance, random);
            state = space.WithProgress(shaken, sent.Progress);
            yield return new(step, sent.Time + delay, shaken, model.Value(state), sent.Corrected)
            {
                Progress = space.ProgressOf(state.Span),
                Carried = sent.Carried,
            };
        }
    }

    private static bool IsCalm(TrainingSet data, State state) =>
        data.Chart.Distance(state, data.Goal) <= Calm * data.Diagonal;
}
