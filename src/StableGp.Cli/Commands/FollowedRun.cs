namespace StableGp.Cli;

/// <summary>The run of follow, which begins with the first measurement.</summary>
/// <param name="specification">What is run.</param>
/// <param name="progress">The progress to begin at, if that is given.</param>
internal sealed class FollowedRun(RunSpecification specification, double? progress)
{
    /// <summary>A run that is held up again within so many seconds has never really gone on.</summary>
    private const double SameFor = 1;

    private readonly HashSet<string> saidLate = [];
    private RunSpecification specification = specification;
    private LiveRun? steps;
    private (Controller Controller, ControllerState State)? ticks;
    private (ControlStatus Status, double Time) latestHoldUp = (ControlStatus.Moving, 0);
    private bool hasGoneOn;

    public static string WordFor(ControlStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>The answer to the next measurement.</summary>
    public (Setpoint Setpoint, ControlStatus Status) Answer(State measured)
    {
        if (specification.Rate is null)
        {
            steps = steps?.Next(measured) ?? FirstStep(Start(measured));
            return (steps.Setpoint, steps.Setpoint.IsDone ? ControlStatus.Done : ControlStatus.Moving);
        }

        (Controller controller, ControllerState state) = ticks ?? BeforeFirstTick(Start(measured));
        state = controller.Tick(state, measured);
        ticks = (controller, state);
        SayNewHoldUp(state);
        return (state.Setpoint, state.Status);
    }

    /// <summary>Applies a line of options. It returns what is wrong with that, or null.</summary>
    public string? Change(string line)
    {
        try
        {
            (Placement moves, double? scale) = specification.Rate is null
                ? throw new UsageException("only a run with --rate can take a line of options")
                : RunFlags.ParseChange(line, specification.Model);
            if (ticks is var (controller, state))
            {
                controller = controller.WithChange(state, moves).OrExit();
                ticks = (controller, scale is null ? state : controller.WithSpeedScale(state, scale.Value));
                Notices.Say([.. controller.Ignored.Where(saidLate.Add)
                    .Select(late => $"late at t = {state.Setpoint.Time:G6}: {late}")]);
            }
            else
            {
                specification = specification.WithChange(moves)
                    .If(scale, (run, given) => run.WithSpeedScale(given)).Check().OrExit();
            }

            return null;
        }
        catch (UsageException refusal)
        {
            return refusal.Message;
        }
    }

    private State Start(State measured)
    {
        State start = specification.WarnedOfPose(measured);
        return progress is double given ? State.From(start.Append(given)) : start;
    }

    private LiveRun FirstStep(State start)
    {
        StableModel placed = specification.Place(start).OrExit();
        Notices.Say(Engines.LiveRun);
        return LiveRun.Start(placed, start);
    }

    private (Controller, ControllerState) BeforeFirstTick(State start)
    {
        StartedRun run = specification.Start(start).OrExit();
        Notices.Say(Engines.Controller(specification));
        return (run.Controller, run.State);
    }

    /// <summary>Says why the run waits or is blocked, once each time.</summary>
    private void SayNewHoldUp(ControllerState state)
    {
        if (state.Status is not (ControlStatus.Waiting or ControlStatus.Blocked))
        {
            hasGoneOn = true;
            return;
        }

        double time = state.Setpoint.Time;
        if (state.Status != latestHoldUp.Status || (hasGoneOn && time - latestHoldUp.Time > SameFor))
        {
            Notices.Say($"{WordFor(state.Status)} at t = {time:G6}: {state.Reason}");
        }

        (latestHoldUp, hasGoneOn) = ((state.Status, time), false);
    }
}
