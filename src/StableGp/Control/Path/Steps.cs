using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// A step of a run. Its state is kept beside it, in the model's coordinates, which no placement changes.
/// </summary>
/// <param name="Progress">For a model without progress, the share of the first V that is spent.</param>
/// <param name="FirstValue">V at the start; 0 before the first step.</param>
/// <param name="Number">The step's number. The start is 0.</param>
/// <param name="Deadline">The number from which the run takes a demonstration's steps instead of the model's.</param>
/// <param name="Demonstration">The demonstration that gives the carried values.</param>
/// <param name="Row">After the deadline, the row of that demonstration that the step repeats.</param>
/// <param name="IsCorrected">Whether μ was set aside.</param>
/// <param name="IsGoal">Whether the step is the last.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PlannedStep(
    double Progress,
    double FirstValue,
    int Number,
    int Deadline,
    int Demonstration,
    int Row,
    bool IsCorrected,
    bool IsGoal);

/// <summary>
/// The steps of a run. Until a deadline they are the model's steps, at each of which V falls, but perhaps very slowly.
/// A run that has not arrived by the deadline joins a demonstration and repeats the rest of it.
/// </summary>
internal static class Steps
{
    /// <summary>The deadline allows this multiple of a demonstration's steps, and this many spare steps.</summary>
    private const double Patience = 1.5, Spare = 20;

    /// <summary>
    /// The steps that the deadline adds for each mean step between the start and the data. A run closes that gap by
    /// half a mean step in each of its steps.
    /// </summary>
    private const double Joining = 4;

    private const double LatestDeadline = 1e9;

    /// <summary>The first step to head for, from a full state.</summary>
    public static PlannedStep First(StableModel model, State start, Span<double> point)
    {
        TrainingSet data = model.Data;
        (int demo, State from) =
            FollowedDemonstration.Entry(model, start) ?? (model.Demonstration(start.Span, 0), start);
        PlannedStep step = new() { Progress = data.Space.ProgressOf(from.Span), Demonstration = demo };
        step = From(model, step, from.Span, point);
        return data.Chart.Distance(from, start) > Strides.Gentle(data) / 2 ? step : Next(model, step, point);
    }

    /// <summary>Makes a full state the step from which the model goes on, with a new deadline.</summary>
    public static PlannedStep From(StableModel model, PlannedStep step, ReadOnlySpan<double> state, Span<double> point)
    {
        TrainingSet data = model.Data;
        data.Chart.ToModel(state, point);
        double away = Nearest(data, state).Distance / data.MeanStep;
        double allowed = (Patience * LongestRun(data)) + Spare + (Joining * away);
        return step with { Deadline = (int)double.MinNumber(step.Number + allowed, LatestDeadline), IsGoal = false };
    }

    /// <summary>
    /// The step that follows a step at this point, in the model's coordinates. The point is overwritten.
    /// </summary>
    public static PlannedStep Next(StableModel model, PlannedStep step, Span<double> point)
    {
        (Chart chart, int size) = (model.Data.Chart, point.Length);
        Span<double> from = stackalloc double[size], to = stackalloc double[size];
        chart.ToUser(point, from);
        step = step.Number < step.Deadline
            ? OfModel(model, step, from, to)
            : OfDemonstration(model.Data, step, from, to);
        chart.ToModel(to, point);
        bool isGoal = Vec.Norm(point) <= model.GoalRadius;
        if (isGoal)
        {
            point.Clear();
        }

        return step with
        {
            Number = step.Number + 1,
            Progress = chart.Space.HasProgress ? to[^1] : step.Progress,
            IsGoal = isGoal,
        };
    }

    private static PlannedStep OfModel(StableModel model, PlannedStep step, ReadOnlySpan<double> from, Span<double> to)
    {
        (double value, double nextValue, bool corrected) =
            Stabilizer.Advance(model, from, to, stackalloc double[from.Length]);
        double first = step.Number == 0 ? value : step.FirstValue;
        return step with
        {
            Progress = first is > 0 and < double.PositiveInfinity ? Math.Max(0, 1 - (nextValue / first)) : 0,
            FirstValue = first,
            Demonstration = KeepsToOne(model.Data) ? step.Demonstration : model.Demonstration(to, step.Demonstration),
            IsCorrected = corrected,
        };
    }

    private static PlannedStep OfDemonstration(
        TrainingSet data, PlannedStep step, ReadOnlySpan<double> from, Span<double> to)
    {
        (int demo, int row) = (step.Demonstration, step.Row);
        if (step.Number == step.Deadline && data.Chart.Routes is { } routes)
        {
            demo = KeepsToOne(data) ? demo : Followed(data, from, demo);
            row = routes.Find(demo, from[^1]).Step;
        }
        else if (step.Number == step.Deadline)
        {
            (demo, row, _) = Nearest(data, from);
        }

        StateList path = data.Paths[demo];
        (row + 1 < path.Count ? path.Row(row + 1) : data.Chart.Goal.Span).CopyTo(to);
        return step with { Demonstration = demo, Row = row + 1, IsCorrected = true };
    }

    /// <summary>
    /// Whether a run keeps to the demonstration that it began on, as it must to meet that demonstration's key poses.
    /// </summary>
    private static bool KeepsToOne(TrainingSet data) => data.Signals.HasSwitches;

    private static int Followed(TrainingSet data, ReadOnlySpan<double> state, int preferred)
    {
        Span<double> own = stackalloc double[state.Length];
        state.CopyTo(own);
        data.Chart.Unplace(own);
        return data.Chart.Routes!.Nearest(own, preferred);
    }

    /// <summary>
    /// The most steps that a run along the data takes. Loose pairs and cut demonstrations may all follow one another.
    /// </summary>
    private static int LongestRun(TrainingSet data)
    {
        int longest = 0;
        foreach (StateList path in data.Learned.Span)
        {
            bool endsAtGoal = path.Row(path.Count - 1).SequenceEqual(data.Chart.Axes.Goal.Span);
            longest = Math.Max(longest, endsAtGoal ? path.Count : data.PairCount);
        }

        return longest;
    }

    /// <summary>The demonstrated step that passes nearest a state.</summary>
    private static (int Demonstration, int Row, double Distance) Nearest(TrainingSet data, ReadOnlySpan<double> state)
    {
        (int Demonstration, int Row, double Distance) best = (0, 0, double.PositiveInfinity);
        for (int demo = 0; demo < data.Paths.Count; demo++)
        {
            StateList path = data.Paths[demo];
            for (int row = 0; row + 1 < path.Count; row++)
            {
                double distance = Locating.Beside(data.Chart, state, path.Row(row), path.Row(row + 1)).Distance;
                best = distance < best.Distance ? (demo, row, distance) : best;
            }
        }

        return best;
    }
}
