namespace StableGp.Testing;

/// <summary>Makes the paths of a scenario, about one unit across and leading to the origin.</summary>
internal sealed class Motions(Scenario scenario)
{
    private readonly Random random = new(scenario.Seed);

    private int Dimension => scenario.Dimension;

    public State[][] Paths() => scenario.Kind switch
    {
        ScenarioKind.Linear => Trajectories(Linear(turn: 2), x => x),
        ScenarioKind.Nonlinear => Trajectories(Linear(turn: 2), Bend()),
        ScenarioKind.Spiral => Trajectories(Linear(turn: random.Between(6, 14)), x => x),
        ScenarioKind.Crossing => Strokes(spread: 0.3, gap: u => Math.Sin(Math.Tau * u), meetAt: scenario.Samples / 2),
        ScenarioKind.Merging => Strokes(spread: 0.8, gap: u => Math.Max(0, u - 0.5), meetAt: -1),
        ScenarioKind.NearlyCoincident =>
            Strokes(spread: Math.Pow(10, random.Between(-14, -2)), gap: u => u, meetAt: -1),
        ScenarioKind.LoosePairs => LoosePairs(),
        ScenarioKind.Laps => Laps(random.Next(2, 5)),
        ScenarioKind.Retracing => Retimed(u => Math.Min(u / 0.6, 1 - (1.8 * (u - 0.6)))),
        ScenarioKind.Pauses => Paused(from: random.Between(0.2, 0.3), share: random.Between(0.2, 0.5)),
        _ => throw new ArgumentException($"Expected a member of {nameof(ScenarioKind)}, but got {scenario.Kind}."),
    };

    /// <summary>
    /// x ↦ S R S⁻¹x, where R turns neighbouring axes and shrinks, and S stretches them. A demonstration turns by up to
    /// <paramref name="turn"/> radians and shrinks 10- to 100-fold.
    /// </summary>
    private Func<State, State> Linear(double turn)
    {
        double steps = Math.Max(4, scenario.Samples - 1), shrink = Math.Pow(10, -random.Between(1, 2) / steps);
        double[] stretch = [.. Enumerable.Range(0, Dimension).Select(_ => random.Between(0.5, 1.5))];
        double[] angles = [.. stretch.Select(_ => turn / steps * random.Between(0.5, 1))];
        return state =>
        {
            double[] x = [.. state.Zip(stretch, (value, by) => value / by)];
            for (int axis = 1; axis < x.Length; axis++)
            {
                (double sin, double cos) = Math.SinCos(angles[axis]);
                (x[axis - 1], x[axis]) = ((cos * x[axis - 1]) - (sin * x[axis]), (sin * x[axis - 1]) + (cos * x[axis]));
            }

            double sign = Dimension == 1 && scenario.Kind == ScenarioKind.Spiral ? -1 : 1;
            return State.From(x.Zip(stretch, (value, by) => sign * shrink * value * by));
        };
    }

    /// <summary>Adds to each coordinate a wave of the next. It is one-to-one, as the wave's slope is below 1.</summary>
    private Func<State, State> Bend()
    {
        double frequency = random.Between(2, 6);
        return x => State.From(
            x.Select((value, axis) => value + (0.8 / frequency * Math.Sin(frequency * x[(axis + 1) % Dimension]))));
    }

    private State Start() => random.Direction(Dimension).Times(random.Between(0.4, 1));

    private State[][] Trajectories(Func<State, State> system, Func<State, State> view) =>
    [
        .. Enumerable.Range(0, scenario.Demonstrations).Select(_ =>
        {
            State next = Start();
            return Enumerable.Range(0, scenario.Samples).Select(i => view(next = i == 0 ? next : system(next)))
                .ToArray();
        }),
    ];

    private State[][] LoosePairs()
    {
        (Func<State, State> system, Func<State, State> view) = (Linear(turn: 2), Bend());
        return [.. Enumerable.Range(0, scenario.Demonstrations * (scenario.Samples - 1))
            .Select(_ => Start().Times(random.Between(0.1, 1)))
            .Select(x => new[] { view(x), view(system(x)) })];
    }

    /// <summary>The first lap begins part of the way round, so that even two samples differ.</summary>
    private State[][] Laps(int laps)
    {
        (State across, State up) = (Start(), Start());
        State On(double angle) => across.Times(1 - Math.Cos(angle)).Plus(up, Math.Sin(angle));
        return Sampled(() =>
        {
            double size = random.Between(0.45, 0.5);
            return u => On(Math.Tau * (laps - 0.4) * u).Times(size);
        });
    }

    private State[][] Paused(double from, double share) =>
        Retimed(u => (Math.Min(u, from) + Math.Max(0, u - from - share)) / (1 - share));

    /// <summary>Bowed strokes on which the place is a function of the share of the time that is left.</summary>
    private State[][] Retimed(Func<double, double> place)
    {
        (State end, State bow) = (Start(), random.Direction(Dimension).Times(random.Between(0, 0.1)));
        return Sampled(() =>
        {
            State own = end.Plus(random.Direction(Dimension), 0.1);
            return u => own.Times(place(u)).Plus(bow, Math.Sin(Math.PI * place(u)));
        });
    }

    /// <summary>Draws a curve for each demonstration, and samples it from u = 1 down to 0.</summary>
    private State[][] Sampled(Func<Func<double, State>> draw) =>
    [
        .. Enumerable.Range(0, scenario.Demonstrations).Select(_ => draw()).Select(curve =>
            Enumerable.Range(0, scenario.Samples).Select(i => curve(1 - (i / (scenario.Samples - 1.0)))).ToArray()),
    ];

    /// <summary>
    /// One bowed stroke to the origin, each copy set aside by gap(u), where u is the share of it that is left.
    /// </summary>
    private State[][] Strokes(double spread, Func<double, double> gap, int meetAt)
    {
        (State start, State bow) = (Start(), random.Direction(Dimension).Times(random.Between(0, 0.3)));
        return
        [
            .. Enumerable.Range(0, scenario.Demonstrations).Select(_ =>
            {
                State aside = random.Direction(Dimension).Times(spread * random.Between(0.2, 1));
                return Enumerable.Range(0, scenario.Samples).Select(i =>
                {
                    double u = 1 - (i / (scenario.Samples - 1.0));
                    return start.Times(u).Plus(bow, Math.Sin(Math.PI * u)).Plus(aside, i == meetAt ? 0 : gap(u));
                }).ToArray();
            }),
        ];
    }
}
