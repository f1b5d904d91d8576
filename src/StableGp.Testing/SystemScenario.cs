namespace StableGp.Testing;

/// <summary>
/// The recipe of a stable nonlinear system whose true dynamics are known. In its own coordinates it is a chain of
/// damped, hardening springs: u̇ = (J − D) ∇H(u), with H = Σ uᵢ²/2 + aᵢuᵢ⁴/4, J skew and D positive. So H falls along
/// every run. Each coordinate then gets its own unit and offset, and time its own unit.
/// </summary>
/// <param name="Dimension">The number of coordinates.</param>
/// <param name="Noise">The deviation of the sensor's noise, as a share of the size of the starts.</param>
/// <param name="Seed">Decides everything else.</param>
public sealed record SystemScenario(int Dimension, double Noise, int Seed)
{
    private const int Samples = 40, SubstepsPerSample = 40;

    /// <summary>In the system's own time: the samples last until about a fifth of a start is left.</summary>
    private const double Interval = 0.1;

    /// <summary>The state at which every run ends.</summary>
    public State Equilibrium => Draw().Offsets;

    /// <summary>The true rate of change at a state.</summary>
    public State Rate(State state)
    {
        state.Require(Dimension, nameof(state));
        return Draw().Rate(state);
    }

    /// <summary>
    /// Measured runs from starts all around the equilibrium: three for each coordinate, and one more.
    /// </summary>
    public Recording ToRecording() => Runs((3 * Dimension) + 1, leastSize: 0.9, mostSize: 1.2, Noise, new(Seed + 1));

    /// <summary>Five other runs without noise, from starts that are no further out than the recorded ones.</summary>
    public Recording UnseenRuns() => Runs(5, leastSize: 0.6, mostSize: 0.9, noise: 0, new(Seed + 2));

    private Recording Runs(int count, double leastSize, double mostSize, double noise, Random random)
    {
        Springs system = Draw();

        // Runs come in pairs from opposite sides, so that even a few surround the equilibrium.
        State[] directions = [.. Enumerable.Range(0, count).Select(_ => random.Direction(Dimension))];
        Demonstration Run(int index)
        {
            State direction = (index % 2 == 0 ? 1 : -1) * directions[index / 2];
            List<State> states = [system.ToUser(random.Between(leastSize, mostSize) * direction)];
            while (states.Count < Samples)
            {
                states.Add(system.After(states[^1]));
            }

            State Measured(State state) =>
                state + State.From(system.Units.Select(unit => noise * unit * random.Gaussian()));
            return Demonstration.From(states.Select(Measured)).WithSampleInterval(Interval * system.TimeUnit);
        }

        return Recording.From(Enumerable.Range(0, count).Select(Run));
    }

    private Springs Draw()
    {
        Require.That(this, Dimension >= 1 && Noise >= 0, "a coordinate, and no negative noise", "scenario");
        Random random = new(Seed);
        State Each(Func<double> draw) => State.From(Enumerable.Range(0, Dimension).Select(_ => draw()));
        State units = Each(() => Math.Pow(10, random.Between(-3, 3)));
        return new(
            Hardening: Each(() => random.Between(1, 2)), Coupling: Each(() => random.Between(0.8, 1.6)),
            Damping: Each(() => random.Between(0.25, 0.5)), units,
            Offsets: State.From(units.Select(unit => unit * random.Between(-3, 3))),
            TimeUnit: Math.Pow(10, random.Between(-2, 2)));
    }

    private sealed record Springs(
        State Hardening, State Coupling, State Damping, State Units, State Offsets, double TimeUnit)
    {
        public State ToUser(State own) => State.From(own.Select((u, i) => Offsets[i] + (Units[i] * u)));

        public State Rate(State state)
        {
            double[] forces = [.. state.Select((x, i) => (x - Offsets[i]) / Units[i])
                .Select((u, i) => u + (Hardening[i] * u * u * u))];
            double Own(int i) => (i + 1 < forces.Length ? Coupling[i] * forces[i + 1] : 0)
                - (i > 0 ? Coupling[i - 1] * forces[i - 1] : 0) - (Damping[i] * forces[i]);
            return State.From(Units.Select((unit, i) => unit * Own(i) / TimeUnit));
        }

        /// <summary>The state one sample later, by the midpoint rule.</summary>
        public State After(State state)
        {
            double step = Interval * TimeUnit / SubstepsPerSample;
            for (int i = 0; i < SubstepsPerSample; i++)
            {
                state += step * Rate(state + (step / 2 * Rate(state)));
            }

            return state;
        }
    }
}
