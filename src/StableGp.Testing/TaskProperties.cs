using FsCheck;
using FsCheck.Fluent;

namespace StableGp.Testing;

/// <summary>The promises of placement, poses and the controller, as FsCheck properties.</summary>
public static class TaskProperties
{
    /// <summary>
    /// Every generated data set can be fitted with these options, and the property holds of its model.
    /// </summary>
    public static Property OnModels(
        FitOptions options, Arbitrary<Scenario> scenarios, Func<StableModel, Property> property)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(property);
        return Prop.ForAll(Require.NotNull(scenarios), scenario =>
        {
            Outcome<StableModel> fitted = scenario.Fit(options);
            return fitted.IsSuccess ? property(fitted.Value) : false.Label($"the fit failed: {fitted.Problem}");
        });
    }

    /// <summary>The property holds of the model wherever it is placed, for a run from its first start.</summary>
    public static Property OnPlacements(StableModel model, Func<StableModel, Property> property)
    {
        ArgumentNullException.ThrowIfNull(property);
        return Prop.ForAll(Generators.Placements(model), placement =>
            property(model.Place(placement, model.Data.Demonstrations[0][0]).Value));
    }

    /// <summary>The property holds of the model's controllers: under any limits, at 0.5 to 30 ticks a step.</summary>
    public static Property OnControllers(StableModel model, Func<Controller, Property> property)
    {
        ArgumentNullException.ThrowIfNull(property);
        Arbitrary<MotionLimits> all = Generators.Limits(model);
        Gen<double> rates = Gen.Choose(-30, 148).Select(power => Math.Pow(10, power / 100.0) / model.Data.TimeStep);
        return Prop.ForAll(rates.ToArbitrary(), all, (rate, limits) =>
            property(Controller.Create(model, rate, limits).Value));
    }

    /// <summary>
    /// Whatever the robot does, no setpoint of a run from this start passes a limit or enters a ball.
    /// </summary>
    public static Property KeepsLimits(Controller controller, State start) => OnRuns(controller, start, setpoints =>
    {
        ValueList<Breach> breaches = LimitCheck.Breaches(controller, setpoints);
        return (breaches.Count == 0).Label($"limits: {breaches}");
    });

    /// <summary>
    /// A run from this start ends exactly at the goal, within its time bound after the robot's trouble.
    /// </summary>
    public static Property Arrives(Controller controller, State start) => OnRuns(controller, start, setpoints =>
    {
        (TrainingSet data, State end) = (controller.Model.Data, setpoints[^1]);
        bool isThere = data.Space.Aligned(data.Goal, end) == end;
        return isThere.Label($"arrival: after {setpoints.Count} ticks it is at {end}, but the goal is {data.Goal}");
    });

    /// <summary>
    /// Poses that are recorded in a turned world give the same μ and V, turned. The rotation acts on each orientation,
    /// and on each three positions in turn.
    /// </summary>
    public static Property TurnsWithTheWorld(Recording recording, FitOptions options)
    {
        StableModel model = recording.Fit(options).Value;
        TrainingSet data = model.Data;
        double largest = data.Pairs().Max(pair => model.Value(pair.From));
        return Prop.ForAll(Gen.Choose(0, 1_000_000).ToArbitrary(), seed =>
        {
            Random random = new(seed);
            Rotation world = Rotation.Draw(random);
            State Turned(State state) => Turn(world, data, state);
            StableModel other = (recording with
            {
                Demonstrations =
                    new(recording.Demonstrations.Select(demo => demo with { States = demo.States.Map(Turned) })),
            }).Fit(options).Value;

            Pair[] pairs = [.. data.Pairs()];
            State x = Shaking.Shake(data, pairs[random.Next(pairs.Length)].From, 0.02 * data.Diagonal, random);
            double miss = data.Chart.Distance(other.NominalStep(Turned(x)), Turned(model.NominalStep(x)));
            double gap = Math.Abs(other.Value(Turned(x)) - model.Value(x));
            return (miss <= 1e-6 * data.Diagonal && gap <= 1e-6 * largest)
                .Label(FormattableString.Invariant($"turned by {world}, at {x} μ differs by {miss} and V by {gap}"));
        });
    }

    private static Property OnRuns(Controller controller, State start, Func<StateList, Property> property)
    {
        ControllerState first = Require.NotNull(controller).Start(start).Value;
        return Prop.ForAll(Generators.Robots(), robot => property(robot.Follow(controller, first)));
    }

    private static State Turn(Rotation world, TrainingSet data, State state) => Space.Changed(state, turned =>
    {
        foreach (int[] axes in data.Positions.Chunk(3).Where(axes => axes.Length == 3))
        {
            (_, turned[axes[0]], turned[axes[1]], turned[axes[2]]) =
                world * new Rotation(0, state[axes[0]], state[axes[1]], state[axes[2]]) * world.Inverse();
        }

        foreach (ValueList<int> hand in data.Orientations)
        {
            (world * Rotation.Of(state.Span, hand)).WriteTo(turned, hand);
        }
    });
}
