using StableGp.IO;

namespace StableGp.Benchmarks;

/// <summary>
/// How often the search finds a run that breaks a bound which one case in a thousand breaks, beside as many random
/// runs. The cases are places and turns of a grasp, lags of the robot, and starts. The bounds come from runs that are
/// drawn here, without the search's code.
/// </summary>
internal static class RangeSearch
{
    private const int Calibration = 10_000, Breaking = Calibration / 1000, Runs = 300, Seeds = 5;
    private const double Rate = 25;

    /// <summary>The grasp's x, y and turn, the lag, and the start's x, y and z.</summary>
    private static readonly State Low = State.Of(0.4, -0.3, -45, 0, 0.28, -0.06, 0.42),
        High = State.Of(0.6, -0.1, 45, 0.05, 0.38, 0.06, 0.5);

    /// <summary>Each is at most a bound, on the rows where its premise holds.</summary>
    private static readonly (string Premise, string Term, Func<Moment, double> Value)[] Quantities =
    [
        ("", "t", row => row.Time),
        ("", "x + y", row => row.Position[0] + row.Position[1]),
        ("", "velocity_x", row => row.RobotVelocity[0]),
        ("", "-velocity_y", row => -row.RobotVelocity[1]),
        ("", "-velocity_z", row => -row.RobotVelocity[2]),
        ("", "abs(angular_velocity_z)", row => Math.Abs(row.RobotVelocity[6])),
        ("", "abs(x - setpoint_x)", row => Math.Abs(row.Position[0] - row.Setpoint.Position[0])),
        ("gripper < 0.05 implies ", "x - y + abs(qy)", row =>
            Holding(row, row.Position[0] - row.Position[1] + Math.Abs(row.Position[5]))),
        ("gripper < 0.05 implies ", "-abs(x - 0.52) - abs(y + 0.27) - z - abs(qy)", row => Holding(row,
            -Math.Abs(row.Position[0] - 0.52) - Math.Abs(row.Position[1] + 0.27) - row.Position[2]
            - Math.Abs(row.Position[5]))),
    ];

    /// <param name="recording">The file examples/expecto/pick.csv.</param>
    public static void Print(string recording)
    {
        StableModel model = Recordings.Read(recording, ReadOptions.Task).Then(read => read.Fit(FitOptions.Task)).Value;
        RunConditions conditions = RunConditions.Default
            .WithController(Rate, MotionLimits.None.WithSpeed(0.3).WithAcceleration(2))
            .WithRanges(Low, High, (others, x) => others
                .WithPlacement(Placement.Default.WithKeyPose(1, State.Of(x[0], x[1], 0.025), x[2]))
                .WithSimulatedRobot(SimulatedRobot.Lagging(x[3], 0))
                .WithStart(State.Of(x[4], x[5], x[6])));
        State first = model.Data.Demonstrations[0][0];
        Random random = new(1);
        double[] Peaks(State point)
        {
            Trial trial = conditions.At(point).Run(model, State.From(point.Skip(4).Concat(first.Skip(3)))).Value;
            return [.. Quantities.Select(quantity => trial.Moments.Max(quantity.Value))];
        }

        double[][] Draw(int count) => [.. Enumerable.Range(0, count)
            .Select(_ => State.From(Low.Zip(High, random.Between))).ToArray().AsParallel().AsOrdered().Select(Peaks)];

        double[][] calibration = Draw(Calibration);
        double[][][] plain = [.. Enumerable.Range(0, Seeds).Select(_ => Draw(Runs))];
        Console.WriteLine("| Requirement | Cases | Search | Random | Witnesses that replay |\n|---|---|---|---|---|");
        foreach ((int index, (string premise, string term, _)) in Quantities.Index())
        {
            double bound = calibration.Select(peaks => peaks[index]).OrderDescending().ElementAt(Breaking);
            string text = FormattableString.Invariant($"{premise}{term} <= {bound}");
            Law law = Law.ForFormula(text, conditions, Formula.Parse(text).Value);
            LawResult[] found = [.. Enumerable.Range(1, Seeds)
                .Select(seed => law.Check(model, VerifyOptions.Default.WithRuns(Runs).WithSeed(seed)))
                .Where(result => result.Runs!.Status == RequirementStatus.Broken)];
            int atRandom = plain.Count(runs => runs.Any(peaks => peaks[index] > bound));
            int replayed = found.Count(result => bound - Peaks(result.Runs!.Point)[index] == result.Margin);
            Console.WriteLine($"| {text} | {Seeds} | {found.Length} | {atRandom} | {replayed} |");
        }
    }

    private static double Holding(Moment row, double value) =>
        row.Setpoint.Carried[0] < 0.05 ? value : double.NegativeInfinity;
}
